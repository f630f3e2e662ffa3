package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.internal.ChainValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * What an operation's dependencies point at: the chains and addresses that they are, or hold in a
 * record, collection, lambda or generated class. Only final fields count, since a step's identity
 * must be the same in every run.
 */
public record Dependencies(List<Chain> chains, Set<String> addresses) {
  private interface Items {
    List<@Nullable Object> of(Collection<?> collection);
  }

  private static final int MAX_DEPTH = 5;

  /** Returns the chains that are in plain sight in a handler. */
  public static List<Chain> capturedBy(Object handler) {
    return chainsIn(handler, Fields::itemsOf);
  }

  private static List<Chain> chainsIn(@Nullable Object holder, Items items) {
    return reachable(holder, value -> true, items)
        .filter(Chain.class::isInstance)
        .map(Chain.class::cast)
        .toList();
  }

  public static Dependencies in(@Nullable Object dependencies) {
    Set<String> addresses = new TreeSet<>();
    reachable(dependencies, Dependencies::cannotChange, Dependencies::all)
        .forEach(value -> asAddress(value).ifPresent(addresses::add));
    return new Dependencies(chainsIn(dependencies, Dependencies::all), addresses);
  }

  private static List<@Nullable Object> all(Collection<?> collection) {
    return Arrays.asList(collection.toArray());
  }

  static Optional<String> asAddress(Object value) {
    return value instanceof AddressRef ref
        ? Optional.of(ref.address())
        : Optional.of(value).filter(ChainValue.Account.class::isInstance).map(Object::toString);
  }

  /** Handlers may fill a collection, which after a replay would hold less. */
  static boolean cannotChange(Object value) {
    return !(value instanceof Collection || value instanceof Map || value instanceof Object[])
        || value.getClass().getName().startsWith("java.util.ImmutableCollections");
  }

  private static Stream<Object> reachable(
      @Nullable Object root, Predicate<Object> mayOpen, Items items) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<@Nullable Object> level = Collections.singletonList(root);
    for (int depth = 0; depth <= MAX_DEPTH; depth++) {
      List<@Nullable Object> next = new ArrayList<>();
      for (Object value : level) {
        boolean isEnd =
            value instanceof Chain
                || value instanceof Bundle
                || value instanceof Logger
                || value instanceof Opaque;
        if (value != null && seen.add(value) && !isEnd && mayOpen.test(value)) {
          addParts(value, items, next);
        }
      }
      level = next;
    }
    return seen.stream();
  }

  /** Stored in journals through its hash, so it may never change. */
  public String identity() {
    return chains.stream()
            .map(chain -> chain.selector() + "/" + chain.account())
            .distinct()
            .sorted()
            .toList()
        + " "
        + addresses;
  }

  private static void addParts(Object value, Items items, List<@Nullable Object> parts) {
    if (value instanceof Collection<?> collection) {
      parts.addAll(items.of(collection));
    } else if (value instanceof Map<?, ?> map) {
      parts.addAll(items.of(map.keySet()));
      parts.addAll(items.of(map.values()));
    } else if (value instanceof Optional<?> optional) {
      optional.ifPresent(parts::add);
    } else if (value instanceof Object[] array) {
      parts.addAll(items.of(Arrays.asList(array)));
    } else {
      Fields.of(value).stream()
          .filter(Fields.Field::isFinal)
          .forEach(field -> parts.add(field.in(value)));
    }
  }
}
