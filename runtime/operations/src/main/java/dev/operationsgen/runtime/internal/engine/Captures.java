package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.internal.ChainValue;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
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
 * <p>Its first half covers the chains and addresses that cannot change, and its second the rest.
 * Handlers keep counts and logs, so of what can change, it leaves out small numbers and the text in
 * collections. A point in time differs in every run, and is left out too.
 */
public final class Captures {
  /** The digest of a {@link SelfContained} handler, which fits every record. */
  static final String NONE = "";

  private static final int HALF = 4;
  private static final int MAX_DEPTH = 6;
  private static final int MAX_OBJECTS = 4_096;
  private static final String LIBRARY = "dev.operationsgen.runtime.";
  private static final List<String> STORES =
      Stream.of("Environment", "StoredEnvironment", "DataStore", "AddressBook")
          .map(name -> LIBRARY + "deployment." + name)
          .toList();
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
          TemporalAmount.class);

  /** How far a value may differ from what it was when it was captured. */
  private enum Hold {
    FIXED,
    IN_ROW,
    IN_VARIABLE,
    IN_COLLECTION
  }

  private record Part(Object value, String path, int depth, Hold hold) {}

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
    Part root = new Part(handler, "", 0, Hold.FIXED);
    captures.queue.add(root);
    captures.add(root, "dependencies", dependencies, Hold.FIXED);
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
    Optional<String> place = asPlace(value);
    if (place.isPresent()) {
      (part.hold() == Hold.FIXED ? places : values).add(part.path() + place.get());
    } else if (isPlain(value)) {
      if (isData(value, part.hold())) {
        values.add(part.path() + value);
      }
    } else if (part.depth() < MAX_DEPTH && opened.size() < MAX_OBJECTS && opened.add(value)) {
      open(part);
    }
  }

  private static Optional<String> asPlace(Object value) {
    if (value instanceof Chain chain) {
      return Optional.of(chain.selector() + "/" + chain.account());
    }
    return value instanceof Executable<?> step && isCall(step)
        ? Optional.of(Action.of(step).identity())
        : Dependencies.asAddress(value);
  }

  private static boolean isData(Object value, Hold hold) {
    return hold.compareTo(Hold.IN_ROW) <= 0
        || value instanceof BigInteger
        || value instanceof BigDecimal
        || (value instanceof String text && (hold == Hold.IN_VARIABLE || text.startsWith("0x")));
  }

  /** A step of a module above this one has no handler, and its identity says all of it. */
  private static boolean isCall(Executable<?> step) {
    return step.getClass().getPackageName().startsWith(LIBRARY);
  }

  private static boolean isPlain(Object value) {
    return PLAIN.stream().anyMatch(type -> type.isInstance(value)) || value instanceof ChainValue;
  }

  private void open(Part part) {
    Object value = part.value();
    Hold items = Dependencies.cannotChange(value) ? Hold.FIXED : Hold.IN_COLLECTION;
    if (value instanceof Map.Entry<?, ?> entry) {
      add(part, "key", entry.getKey(), Hold.FIXED);
      add(part, "value", entry.getValue(), Hold.FIXED);
    } else if (value instanceof Optional<?> optional) {
      add(part, "", optional.orElse(null), Hold.FIXED);
    } else if (value instanceof AtomicReference<?> reference) {
      add(part, "", reference.get(), Hold.IN_VARIABLE);
    } else if (value instanceof Map<?, ?> map) {
      addItems(part, map.entrySet(), items);
    } else if (value instanceof Collection<?> collection) {
      addItems(part, collection, items);
    } else if (value instanceof Object[] array) {
      addItems(part, Arrays.asList(array), Hold.IN_VARIABLE);
    } else if (!isOpaque(value)) {
      Hold variable = isRow(value) ? Hold.IN_ROW : Hold.IN_VARIABLE;
      for (Fields.Field field : Fields.of(value)) {
        Hold hold = field.isFinal() ? Hold.FIXED : variable;
        add(part, field.declared().getName(), field.in(value), hold);
      }
    }
  }

  /** Returns whether an object holds nothing but data, as a bean that was read from a file does. */
  private static boolean isRow(Object value) {
    return Fields.of(value).stream()
        .map(field -> field.in(value))
        .allMatch(
            part -> part == null || isPlain(part) || Dependencies.asAddress(part).isPresent());
  }

  /** An environment's stores grow with every changeset, and tell no two operations apart. */
  private static boolean isOpaque(Object value) {
    return value instanceof Bundle
        || value instanceof Logger
        || value instanceof Opaque
        || StoredValues.isSecret(value.getClass())
        || STORES.contains(value.getClass().getName());
  }

  private void addItems(Part part, Collection<?> items, Hold hold) {
    Fields.itemsOf(items).forEach(item -> add(part, "[]", item, hold));
  }

  private void add(Part holder, String name, @Nullable Object value, Hold hold) {
    if (value != null) {
      Hold looser = hold.compareTo(holder.hold()) > 0 ? hold : holder.hold();
      queue.add(new Part(value, holder.path() + name + ":", holder.depth() + 1, looser));
    }
  }
}
