package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.internal.Deadline;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Fetches all logs of a range of blocks, in order and in parts, or throws. */
public final class LogSearch {
  /**
   * A node that lags may cut a range short in silence, but cannot answer for a hash that it lacks.
   * So this many blocks below the head are asked for by their hashes.
   */
  private static final int NEWEST = 16;

  private static final int SUCCESSES_BEFORE_WIDENING = 8;
  private static final Duration LAG = Duration.ofSeconds(20);
  private static final Duration REORG = Duration.ofSeconds(2);

  /** Takes the logs up to and including a block. */
  public interface Sink {
    void accept(List<Log> logs, long lastBlock);
  }

  private final Node node;
  private final Address emitter;
  private final List<@Nullable List<String>> topics;

  public LogSearch(Node node, Address emitter, List<@Nullable List<String>> topics) {
    this.node = node;
    this.emitter = emitter;
    this.topics = topics;
  }

  public void scan(long from, long to, long head, Sink sink) {
    long firstOfNewest = Math.max(from, head - NEWEST + 1);
    byRanges(from, Math.min(to, firstOfNewest - 1), sink);
    if (firstOfNewest <= to) {
      byHashes(firstOfNewest, to, head, sink);
    }
  }

  private void byRanges(long from, long to, Sink sink) {
    long width = to - from + 1;
    int successes = 0;
    int failures = 0;
    for (long start = from; start <= to; ) {
      long end = Math.min(to, start + width - 1);
      Query<List<Log>> query = byRange(start, end);
      Answer<List<Log>> answer = start == end ? node.ask(query) : askOnce(query);
      requireUnpruned(answer, start);
      Reply reply = answer.reply().get();
      if (start == end || (reply instanceof Reply.Result && !mayBeCut(answer.require()))) {
        sink.accept(inOrder(answer.require(), start, end), end);
        start = end + 1;
        failures = 0;
        width *= ++successes % SUCCESSES_BEFORE_WIDENING == 0 ? 2 : 1;
      } else {
        // Providers say "too large" in too many ways, silence included, to tell it from other
        // errors.
        width = Math.max(1, (end - start + 1) / (reply instanceof Reply.None ? 4 : 2));
        if (!(reply instanceof Reply.Result) && !Rpc.asFailure(reply).isPermanent()) {
          Deadline.after(Rpc.PATIENCE).sleep(node.rpc().pauseAfter(Math.min(++failures, 4), reply));
        }
      }
    }
  }

  /** Narrowing does not help a node that lacks the blocks, but waiting or another node may. */
  private Answer<List<Log>> askOnce(Query<List<Log>> query) {
    Reply reply = node.rpc().once(query.call());
    boolean waits =
        reply instanceof Reply.Refusal refusal
            && (refusal.error().means(Meaning.BEHIND) || refusal.error().means(Meaning.PRUNED));
    return waits ? node.ask(query) : new Answer<>(query, () -> reply);
  }

  /** Some providers stop at a round number of logs without saying so. */
  private static boolean mayBeCut(List<Log> logs) {
    return !logs.isEmpty() && logs.size() % 1_000 == 0;
  }

  private static void requireUnpruned(Answer<?> answer, long block) {
    Optional<NodeError> pruned = answer.error().filter(error -> error.means(Meaning.PRUNED));
    if (pruned.isPresent()) {
      throw new RpcException(
          "the node no longer has block "
              + block
              + ": "
              + pruned.get().getMessage()
              + ". Start the query later, with fromBlock(...), or ask an archive node.",
          pruned.get());
    }
  }

  public static boolean isPruned(RpcException failure) {
    return failure.getCause() instanceof NodeError error && error.means(Meaning.PRUNED);
  }

  private void byHashes(long from, long to, long head, Sink sink) {
    Questions questions = node.questions();
    List<Answer<List<Log>>> answers =
        headers(from, head).stream()
            .limit(to - from + 1)
            .map(block -> questions.add(byHash(block.hash())))
            .toList();
    for (int i = 0; i < answers.size(); i++) {
      Answer<List<Log>> answer = answers.get(i);
      long block = from + i;
      requireUnpruned(answer, block);
      List<Log> logs;
      try {
        logs = awaited(answer);
      } catch (RpcException e) {
        if (!knowsOnlyRanges(Math.max(0, head - 4L * NEWEST))) {
          throw e;
        }
        byRanges(block, to, sink);
        return;
      }
      sink.accept(inOrder(logs, block, block), block);
    }
  }

  /** Tells that from lag and from an outage, by a block that every back end has. */
  private boolean knowsOnlyRanges(long oldBlock) {
    Optional<Query<List<Log>>> byHash = node.blockHash(oldBlock).map(this::byHash);
    return byHash.isPresent()
        && !isAnswered(byHash.get())
        && isAnswered(byRange(oldBlock, oldBlock))
        && !isAnswered(byHash.get());
  }

  private boolean isAnswered(Query<List<Log>> query) {
    return node.until(Deadline.after(REORG)).ask(query).reply().get() instanceof Reply.Result;
  }

  private Query<List<Log>> byRange(long from, long to) {
    return query(Map.of("fromBlock", Json.hex(from), "toBlock", Json.hex(to)));
  }

  private Query<List<Log>> byHash(Bytes hash) {
    return query(Map.of("blockHash", hash.toHex())).optional();
  }

  /** Nodes have many words for a hash that they do not know yet. */
  private List<Log> awaited(Answer<List<Log>> first) {
    Answer<List<Log>> answer = first;
    for (Deadline end = Deadline.after(REORG); answer.error().isPresent() && !end.hasPassed(); ) {
      end.sleep(200);
      answer = node.ask(first.query());
    }
    return answer.require();
  }

  /** Returns blocks that lead to the head, so that none is from a node which has missed a reorg. */
  private List<Block> headers(long from, long head) {
    Deadline lag = Deadline.after(LAG);
    // On some chains a parent's hash never matches.
    Deadline reorg = Deadline.after(REORG);
    while (true) {
      Questions questions = node.questions();
      List<Answer<Optional<Block>>> answers =
          LongStream.rangeClosed(from, head)
              .mapToObj(number -> questions.add(Eth.header(Json.hex(number))))
              .toList();
      answers.forEach(answer -> requireUnpruned(answer, from));
      List<Block> blocks = answers.stream().flatMap(answer -> answer.require().stream()).toList();
      if (blocks.size() == answers.size() && (reorg.hasPassed() || Block.areLinked(blocks))) {
        return blocks;
      }
      if (lag.hasPassed()) {
        throw new RpcException(
            "the node does not show all blocks from " + from + " to " + head, null);
      }
      lag.sleep(200);
    }
  }

  private Query<List<Log>> query(Map<String, Object> blocks) {
    Map<String, Object> filter = new TreeMap<>(blocks);
    filter.put("address", emitter.toBytes().toHex());
    filter.put("topics", topics);
    return Eth.logs(filter);
  }

  private static List<Log> inOrder(List<Log> logs, long from, long to) {
    return logs.stream()
        .filter(log -> log.blockNumber() >= from && log.blockNumber() <= to)
        .sorted(Comparator.comparingLong(Log::blockNumber).thenComparingLong(Log::logIndex))
        .toList();
  }
}
