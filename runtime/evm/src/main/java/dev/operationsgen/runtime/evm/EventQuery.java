package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.evm.internal.rpc.LogSearch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A search for one contract's events of one kind, by default over the whole chain. Immutable.
 *
 * @param <E> the event's record
 */
public final class EventQuery<E> {
  private static final long LATEST = -1;

  private final BoundContract contract;
  private final ContractEvent<E> event;
  private final Map<Integer, List<String>> topics;
  private final long from;
  private final long to;
  private final @Nullable Consumer<? super Log> undecodable;

  EventQuery(BoundContract contract, ContractEvent<E> event) {
    this(
        contract,
        event,
        event.isAnonymous() ? Map.of() : Map.of(0, List.of(event.topic().toHex())),
        0,
        LATEST,
        null);
  }

  private EventQuery(
      BoundContract contract,
      ContractEvent<E> event,
      Map<Integer, List<String>> topics,
      long from,
      long to,
      @Nullable Consumer<? super Log> undecodable) {
    this.contract = contract;
    this.event = event;
    this.topics = topics;
    this.from = from;
    this.to = to;
    this.undecodable = undecodable;
  }

  /** Starts at this block. */
  public EventQuery<E> fromBlock(long first) {
    return new EventQuery<>(contract, event, topics, checkBlock(first), to, undecodable);
  }

  /** Ends with this block. */
  public EventQuery<E> toBlock(long last) {
    return new EventQuery<>(contract, event, topics, from, checkBlock(last), undecodable);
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
    return new EventQuery<>(contract, event, Map.copyOf(narrowed), from, to, undecodable);
  }

  /**
   * Hands each log that has this event's topics and cannot be decoded to a handler, and goes on
   * with the rest. Without this, such a log is an {@link AbiDecodingException}.
   */
  public EventQuery<E> onUndecodable(Consumer<? super Log> handler) {
    return new EventQuery<>(contract, event, topics, from, to, requireNonNull(handler, "handler"));
  }

  /**
   * Returns the events up to the latest block, in chain order. A range that the node does not
   * answer is narrowed until it does.
   *
   * @throws RpcException if any part cannot be had, such as blocks that the node has pruned
   * @throws AbiDecodingException if a log cannot be decoded; see {@link #onUndecodable}
   */
  public List<EventLog<E>> list() {
    List<EventLog<E>> found = new ArrayList<>();
    long head = contract.chain.node.head();
    scan(
        from,
        to == LATEST ? head : Math.min(to, head),
        head,
        (logs, lastBlock) -> logs.forEach(log -> decode(log).ifPresent(found::add)));
    return List.copyOf(found);
  }

  /**
   * Hands each event from {@link #fromBlock} on to a handler, once and in chain order, as soon as
   * its block has the confirmations of the chain's {@link SendOptions}. It does so on a thread of
   * its own, through any outage of the node, until it is closed or has passed {@link #toBlock}.
   */
  public EventWatch follow(Consumer<? super EventLog<E>> handler) {
    requireNonNull(handler, "handler");
    return EventWatch.start(
        contract.chain,
        from,
        to == LATEST ? Long.MAX_VALUE : to,
        this::scan,
        log -> decode(log).ifPresent(handler));
  }

  private void scan(long first, long last, long head, LogSearch.Sink sink) {
    // A node reads an empty list of values as "any".
    if (!topics.containsValue(List.<String>of())) {
      List<@Nullable List<String>> filter = new ArrayList<>();
      IntStream.range(0, event.topicCount()).forEach(index -> filter.add(topics.get(index)));
      new LogSearch(contract.chain.node, contract.address(), filter).scan(first, last, head, sink);
    }
  }

  private Optional<EventLog<E>> decode(Log log) {
    if (!log.address().equals(contract.address())
        || (event.isAnonymous() && contract.type.hasNamedEventFor(log))) {
      return Optional.empty();
    }
    try {
      return event.decode(log).map(decoded -> new EventLog<>(decoded, log));
    } catch (AbiDecodingException e) {
      if (undecodable == null) {
        throw new AbiDecodingException(
            e.getMessage() + ". To get the others, use onUndecodable(...).");
      }
      undecodable.accept(log);
      return Optional.empty();
    }
  }

  private static long checkBlock(long block) {
    if (block < 0) {
      throw new IllegalArgumentException("a block number cannot be negative");
    }
    return block;
  }
}
