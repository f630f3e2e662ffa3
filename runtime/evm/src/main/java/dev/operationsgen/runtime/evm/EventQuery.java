package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.evm.internal.Node;
import dev.operationsgen.runtime.evm.internal.NodeError;
import dev.operationsgen.runtime.evm.internal.Rpc;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A search for one contract's events of one kind, by default over the whole chain. Immutable.
 *
 * @param <E> the event's record
 */
public final class EventQuery<E> {
  private static final long LATEST = -1;
  private static final int SUCCESSES_BEFORE_WIDENING = 8;

  private final BoundContract contract;
  private final ContractEvent<E> event;
  private final Map<Integer, List<String>> topics;
  private final long from;
  private final long to;

  EventQuery(BoundContract contract, ContractEvent<E> event) {
    this(
        contract,
        event,
        event.isAnonymous() ? Map.of() : Map.of(0, List.of(event.topic().toHex())),
        0,
        LATEST);
  }

  private EventQuery(
      BoundContract contract,
      ContractEvent<E> event,
      Map<Integer, List<String>> topics,
      long from,
      long to) {
    this.contract = contract;
    this.event = event;
    this.topics = topics;
    this.from = from;
    this.to = to;
  }

  /** Starts at this block. */
  public EventQuery<E> fromBlock(long first) {
    return new EventQuery<>(contract, event, topics, checkBlock(first), to);
  }

  /** Ends with this block. */
  public EventQuery<E> toBlock(long last) {
    return new EventQuery<>(contract, event, topics, from, checkBlock(last));
  }

  /** Keeps the events in which a field has this value. */
  public <V> EventQuery<E> where(IndexedField<E, V> field, V value) {
    return whereAny(field, Collections.singletonList(value));
  }

  /** Keeps the events in which a field has any of these values. */
  public <V> EventQuery<E> whereAny(IndexedField<E, V> field, Collection<? extends V> values) {
    Map<Integer, List<String>> narrowed = new HashMap<>(topics);
    narrowed.merge(
        event.topicIndex(field.position),
        values.stream().map(value -> field.topicOf(value).toHex()).toList(),
        (before, now) -> before.stream().filter(now::contains).toList());
    return new EventQuery<>(contract, event, Map.copyOf(narrowed), from, to);
  }

  /** Returns the events in chain order. A range that the node refuses is split until it answers. */
  public List<EventLog<E>> list() {
    // A node reads an empty list of values as "any".
    if (topics.containsValue(List.<String>of())) {
      return List.of();
    }
    Node node = contract.chain.node;
    long last = to == LATEST ? node.blockNumber() : Math.min(to, node.blockNumber());
    List<@Nullable List<String>> filter = new ArrayList<>();
    IntStream.range(0, event.topicCount()).forEach(index -> filter.add(topics.get(index)));
    List<EventLog<E>> found = new ArrayList<>();
    long width = last - from + 1;
    int successes = 0;
    for (long start = from; start <= last; ) {
      long end = Math.min(last, start + width - 1);
      try {
        node.logs(contract.address(), filter, start, end)
            .forEach(log -> decode(log).ifPresent(found::add));
        start = end + 1;
        width *= ++successes % SUCCESSES_BEFORE_WIDENING == 0 ? 2 : 1;
      } catch (NodeError e) {
        // Providers word "too large" in too many ways to tell it from other errors.
        if (start == end) {
          throw Rpc.failed("eth_getLogs", e);
        }
        width = (end - start + 1) / 2;
      }
    }
    return List.copyOf(found);
  }

  private Optional<EventLog<E>> decode(Log log) {
    if (!log.address().equals(contract.address())
        || (event.isAnonymous() && contract.type.hasNamedEventFor(log))) {
      return Optional.empty();
    }
    return event.decode(log).map(decoded -> new EventLog<>(decoded, log));
  }

  private static long checkBlock(long block) {
    if (block < 0) {
      throw new IllegalArgumentException("a block number cannot be negative");
    }
    return block;
  }
}
