package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.LogSearch;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Seen;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds batches among the calls that one Safe has made. No call counts for two batches. */
public final class SafeHistory {
  private static final Bytes SUCCESS = Bytes.utf8("ExecutionSuccess(bytes32,uint256)").keccak256();
  private static final int MOST_BLOCKS = 2_000;
  private static final int MOST_NONCES = 20_000;

  /**
   * A batch to look for.
   *
   * @param fromBlock the first that can have executed it
   * @param hashes the transactions that are said to have, if any
   */
  public record Wanted(List<Transaction> calls, long fromBlock, List<String> hashes) {}

  /** One of the Safe's own transactions, of which one of the chain's can hold several. */
  private record Execution(String hash, long block, long log, List<Transaction> calls) {
    Stream<Made> made() {
      return IntStream.range(0, calls.size())
          .mapToObj(index -> new Made(hash, block, log, index, calls.get(index)));
    }
  }

  /** One call of one. */
  private record Made(String hash, long block, long log, int index, Transaction call) {}

  /** How far a batch is, and the transactions that have made its calls. */
  public record Found(Standing standing, List<String> hashes) {}

  private final Node node;
  private final Address safe;
  private final Set<Made> claimed = new HashSet<>();
  private final Map<String, List<Execution>> byHash = new HashMap<>();
  private @Nullable Function<SafeTransaction, Stream<Bytes>> hashes;

  public SafeHistory(EvmChain chain, Address safe) {
    this.node = Connections.node(chain);
    this.safe = safe;
  }

  /** Returns how far each is. Of equal batches, the first in the list is the first to be done. */
  public List<Found> find(List<Wanted> batches) {
    List<Map<Integer, Made>> done = new ArrayList<>();
    batches.forEach(batch -> done.add(claimAll(batch, madeBy(batch.hashes().stream()))));
    List<Integer> open =
        IntStream.range(0, batches.size()).filter(i -> done.get(i).isEmpty()).boxed().toList();
    List<Execution> all =
        open.stream()
            .map(i -> batches.get(i).fromBlock())
            .min(Comparator.naturalOrder())
            .map(this::madeSince)
            .orElse(List.of());
    // The surest first, so that no batch that is still to run takes a call of one that has.
    List<Function<Wanted, Map<Integer, Made>>> ways =
        List.of(
            batch -> claimExecution(batch, all),
            batch -> claimAll(batch, all),
            batch -> claim(match(batch, all)));
    for (Function<Wanted, Map<Integer, Made>> way : ways) {
      open.stream()
          .filter(i -> done.get(i).isEmpty())
          .toList()
          .forEach(i -> done.set(i, way.apply(batches.get(i))));
    }
    return IntStream.range(0, batches.size())
        .mapToObj(i -> found(batches.get(i), done.get(i)))
        .toList();
  }

  /**
   * Returns whether the transactions that a batch names have made its calls, for no other batch.
   */
  public boolean claimNamed(Wanted batch) {
    return !claimAll(batch, madeBy(batch.hashes().stream())).isEmpty();
  }

  private static Found found(Wanted batch, Map<Integer, Made> calls) {
    boolean isWhole = calls.size() == batch.calls().size();
    return new Found(
        Standing.of(
            isWhole ? Standing.Stage.EXECUTED : Standing.Stage.WAITING, Set.copyOf(calls.keySet())),
        calls.values().stream().map(Made::hash).distinct().toList());
  }

  /** Takes a transaction of the Safe's that is just this batch. */
  private Map<Integer, Made> claimExecution(Wanted batch, List<Execution> history) {
    return history.stream()
        .filter(each -> each.calls().equals(batch.calls()))
        .map(each -> match(batch, List.of(each)))
        .filter(calls -> calls.size() == batch.calls().size())
        .findFirst()
        .map(this::claim)
        .orElse(Map.of());
  }

  private Map<Integer, Made> claimAll(Wanted batch, List<Execution> history) {
    Map<Integer, Made> calls = match(batch, history);
    return calls.size() == batch.calls().size() ? claim(calls) : Map.of();
  }

  private Map<Integer, Made> claim(Map<Integer, Made> calls) {
    claimed.addAll(calls.values());
    return calls;
  }

  /** Pairs a batch's calls, by their indexes, with made ones that no other batch has. */
  private Map<Integer, Made> match(Wanted batch, List<Execution> history) {
    Map<Transaction, Deque<Integer>> wanted = new HashMap<>();
    for (int i = 0; i < batch.calls().size(); i++) {
      wanted.computeIfAbsent(batch.calls().get(i), unused -> new ArrayDeque<>()).add(i);
    }
    Map<Integer, Made> calls = new TreeMap<>();
    history.stream()
        .filter(each -> each.block() >= batch.fromBlock())
        .flatMap(Execution::made)
        .filter(made -> !claimed.contains(made))
        .forEach(
            made ->
                Optional.ofNullable(wanted.get(made.call()))
                    .map(Deque::poll)
                    .ifPresent(index -> calls.put(index, made)));
    return calls;
  }

  private List<Execution> madeSince(long block) {
    long head = node.head();
    if (!hasCode(safe) && node.isLocal()) {
      return madeBy(sentByAccount(block, head));
    }
    List<Log> logs = new ArrayList<>();
    new LogSearch(node, safe, List.of(List.of(SUCCESS.toHex())))
        .scan(block, head, head, (found, lastBlock) -> logs.addAll(found));
    return madeBy(logs.stream().map(log -> log.transactionHash().toHex()));
  }

  /** A plain account that stands in for a Safe on a local node logs nothing. */
  private Stream<String> sentByAccount(long first, long head) {
    return LongStream.rangeClosed(Math.max(first, head - MOST_BLOCKS), head)
        .mapToObj(number -> node.ask(Eth.wholeBlock(number)).require())
        .flatMap(Optional::stream)
        .flatMap(block -> StoredValues.items(block.json().path("transactions")))
        .filter(transaction -> transaction.path("from").asText().equalsIgnoreCase(safe.toString()))
        .map(transaction -> transaction.path("hash").asText());
  }

  private List<Execution> madeBy(Stream<String> transactions) {
    return transactions
        .distinct()
        .flatMap(hash -> byHash.computeIfAbsent(hash, this::madeBy).stream())
        .toList();
  }

  private List<Execution> madeBy(String hash) {
    Mined receipt = node.ask(Eth.receipt(hash)).require().filter(Mined::succeeded).orElse(null);
    Seen seen = node.ask(Eth.transaction(hash)).require().orElse(null);
    if (receipt == null || seen == null) {
      return List.of();
    }
    Message message = seen.message();
    if (safe.equals(message.from()) && message.to() != null) {
      // A plain account in a Safe's place, as on a local chain, makes its calls itself.
      Transaction call = new Transaction(message.to(), message.data(), message.value());
      return List.of(new Execution(hash, receipt.blockNumber(), 0, List.of(call)));
    }
    List<SafeTransaction> candidates = SafeTransaction.foundIn(message.data());
    List<Execution> made = new ArrayList<>();
    for (Log log : receipt.logs()) {
      if (log.address().equals(safe) && log.topics().indexOf(SUCCESS) == 0) {
        // The hash is indexed from 1.4.1 on.
        Bytes logged = log.topics().size() > 1 ? log.topics().get(1) : log.data().slice(0, 32);
        candidates.stream()
            .filter(each -> hashesOf(each).anyMatch(logged::equals))
            .filter(each -> !each.isDelegated() || hasCode(each.call().to()))
            .limit(1)
            .forEach(
                each ->
                    made.add(new Execution(hash, log.blockNumber(), log.logIndex(), each.calls())));
      }
    }
    return made;
  }

  private boolean hasCode(Address account) {
    return node.ask(Eth.code(account, Eth.LATEST)).require().size() > 0;
  }

  /** Calldata can say anything, so only what hashes to the Safe's own log is believed. */
  private Stream<Bytes> hashesOf(SafeTransaction transaction) {
    if (hashes == null) {
      Bytes domain = ask("domainSeparator()");
      long used = SafeTransaction.UINT256.decode(ask("nonce()")).longValueExact();
      hashes =
          each ->
              LongStream.iterate(used - 1, nonce -> nonce >= 0, nonce -> nonce - 1)
                  .limit(MOST_NONCES)
                  .mapToObj(nonce -> each.hash(domain, nonce));
    }
    return hashes.apply(transaction);
  }

  private Bytes ask(String signature) {
    Bytes selector = Bytes.utf8(signature).keccak256().slice(0, 4);
    return node.ask(Eth.call(new Message(null, safe, selector, BigInteger.ZERO), Eth.LATEST))
        .require();
  }
}
