package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * A digest of what a handler works on besides its input: a loop's variable, say. It is no part of a
 * step's identity. It picks among the records of equal operations, and where it differs the handler
 * runs again, so that its steps show whether it is the recorded one.
 *
 * <p>Its first half covers chains and addresses. Its second covers other values, and only those
 * that cannot change, since handlers keep counts and logs. It is too short to give a secret away.
 */
public final class Captures {
  /** The digest of a {@link SelfContained} handler, which fits every record. */
  static final String NONE = "";

  private static final int HALF = 4;
  private static final int MAX_DEPTH = 6;
  private static final int MAX_ITEMS = 256;
  private static final int MAX_OBJECTS = 4_096;
  private static final String LIBRARY = "dev.operationsgen.runtime.";
  private static final List<Class<?>> PLAIN =
      List.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          Enum.class,
          UUID.class,
          Path.class,
          TemporalAccessor.class,
          TemporalAmount.class);

  private record Part(Object value, String path, int depth, boolean fixed) {}

  private final List<String> places = new ArrayList<>();
  private final List<String> values = new ArrayList<>();
  private final Deque<Part> queue = new ArrayDeque<>();
  private final Set<Object> opened = Collections.newSetFromMap(new IdentityHashMap<>());

  private Captures() {}

  public static String of(Operation.Handler<?, ?, ?> handler, @Nullable Object dependencies) {
    if (handler instanceof SelfContained) {
      return NONE;
    }
    Captures captures = new Captures();
    Part root = new Part(handler, "", 0, true);
    captures.queue.add(root);
    captures.add(root, "dependencies", dependencies, true);
    while (!captures.queue.isEmpty()) {
      captures.visit(captures.queue.remove());
    }
    return digest(captures.places) + digest(captures.values);
  }

  static boolean haveSamePlaces(String first, String second) {
    return first.regionMatches(0, second, 0, 2 * HALF);
  }

  private static String digest(List<String> facts) {
    Collections.sort(facts);
    return StepKeys.hash(facts.toString(), HALF);
  }

  private void visit(Part part) {
    Object value = part.value();
    Optional<String> address = Dependencies.asAddress(value);
    if (value instanceof Chain chain) {
      places.add(part.path() + chain.selector() + "/" + chain.account());
    } else if (address.isPresent()) {
      places.add(part.path() + address.get());
    } else if (value instanceof Executable<?> step && isCall(step)) {
      places.add(part.path() + Action.of(step).identity());
    } else if (isPlain(value)) {
      if (part.fixed()) {
        values.add(part.path() + value);
      }
    } else if (part.depth() < MAX_DEPTH && opened.size() < MAX_OBJECTS && opened.add(value)) {
      open(part);
    }
  }

  private static boolean isCall(Executable<?> step) {
    return step.getClass().getName().startsWith(LIBRARY + "evm.");
  }

  private static boolean isPlain(Object value) {
    return PLAIN.stream().anyMatch(type -> type.isInstance(value))
        || value.getClass().getName().equals(LIBRARY + "evm.Bytes");
  }

  private void open(Part part) {
    Object value = part.value();
    if (value instanceof Map.Entry<?, ?> entry) {
      add(part, "key", entry.getKey(), true);
      add(part, "value", entry.getValue(), true);
    } else if (value instanceof Optional<?> optional) {
      add(part, "", optional.orElse(null), true);
    } else if (value instanceof AtomicReference<?> reference) {
      add(part, "", reference.get(), false);
    } else if (value instanceof Map<?, ?> map) {
      addItems(part, map.entrySet());
    } else if (value instanceof Collection<?> items) {
      addItems(part, items);
    } else if (value instanceof Object[] array) {
      addItems(part, Arrays.asList(array));
    } else if (!(value instanceof Bundle
        || value instanceof Logger
        || StoredValues.isSecret(value.getClass()))) {
      Fields.of(value)
          .forEach(
              field -> add(part, field.declared().getName(), field.in(value), field.isFinal()));
    }
  }

  private void addItems(Part part, Collection<?> items) {
    if (items.size() <= MAX_ITEMS) {
      boolean fixed = Dependencies.cannotChange(part.value());
      Stream.of(items.toArray()).forEach(item -> add(part, "[]", item, fixed));
    }
  }

  private void add(Part holder, String name, @Nullable Object value, boolean fixed) {
    if (value != null) {
      queue.add(
          new Part(value, holder.path() + name + ":", holder.depth() + 1, holder.fixed() && fixed));
    }
  }
}
