package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.LogSearch;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Seen;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.time.Duration;
import java.time.Instant;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds batches among the calls that one Safe has made. No call counts for two batches. */
public final class SafeHistory {
  private static final Bytes SUCCESS = Bytes.utf8("ExecutionSuccess(bytes32,uint256)").keccak256();
  private static final Bytes FAILURE = Bytes.utf8("ExecutionFailure(bytes32,uint256)").keccak256();
  private static final Duration CLOCK_ERROR = Duration.ofHours(1);
  private static final int MOST_BLOCKS = 2_000;
  private static final int MOST_NONCES = 20_000;

  /**
   * A batch to look for.
   *
   * @param fromBlock the first that can have executed it
   * @param hashes the transactions that are said to have, if any
   * @param claim null until it has a nonce
   */
  public record Wanted(
      List<Transaction> calls, long fromBlock, List<String> hashes, @Nullable Claim claim) {}

  /**
   * The nonce of a batch, and the hash that it has under that.
   *
   * @param block the last one before it got the nonce
   * @param nonceThen the Safe's, in that block
   */
  public record Claim(long nonce, Bytes hash, long block, long nonceThen) {}

  /** One of the Safe's own transactions, of which one of the chain's can hold several. */
  private record Execution(
      String hash, Bytes signed, long block, long log, List<Transaction> calls) {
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
  private final SafeContract contract;
  private final long head;
  private final Address safe;
  private final Set<Made> claimed = new HashSet<>();
  private final Map<String, List<Execution>> byHash = new HashMap<>();
  private long nextNonce = -1;
  private @Nullable Function<SafeTransaction, Stream<Bytes>> hashes;

  public SafeHistory(EvmChain chain, Address safe) {
    this.node = Connections.node(chain);
    this.contract = new SafeContract(chain, safe);
    this.safe = safe;
    this.head = node.head();
  }

  /** Returns a block from which on a file of this age can have been executed. */
  public static long firstBlockAfter(Instant written, EvmChain chain) {
    Node node = Connections.node(chain);
    long early = 0;
    for (long late = node.head() + 1; early < late; ) {
      long middle = (early + late) / 2;
      if (node.ask(Eth.header(Json.hex(middle)))
          .require()
          .filter(block -> block.time().isBefore(written.minus(CLOCK_ERROR)))
          .isPresent()) {
        early = middle + 1;
      } else {
        late = middle;
      }
    }
    return early;
  }

  /**
   * Returns whether the Safe has run a transaction whose nonce it has used.
   *
   * @throws OperationException if the node's logs do not account for every nonce since
   */
  public boolean hasRun(Claim claim) {
    List<Log> logs = logs(claim.block() + 1, SUCCESS, FAILURE);
    if (logs.stream().anyMatch(log -> isSuccessOf(claim.hash(), log))) {
      return true;
    } else if (logs.size() < contract.nonceAt(head) - claim.nonceThen()
        || contract.nonceAt(head) <= claim.nonce()) {
      throw new OperationException(
          "the node's logs do not show what has used nonce "
              + claim.nonce()
              + " of Safe "
              + safe
              + "; ask another node");
    }
    return false;
  }

  public static boolean isSuccessOf(Bytes hash, Log log) {
    return log.topics().indexOf(SUCCESS) == 0 && signedHashIn(log).equals(hash);
  }

  /** The hash is indexed from 1.4.1 on. */
  private static Bytes signedHashIn(Log log) {
    return log.topics().size() > 1 ? log.topics().get(1) : log.data().slice(0, 32);
  }

  private List<Log> logs(long from, Bytes... topics) {
    List<Log> logs = new ArrayList<>();
    new LogSearch(node, safe, List.of(Stream.of(topics).map(Bytes::toHex).toList()))
        .scan(from, head, head, (found, lastBlock) -> logs.addAll(found));
    return logs;
  }

  /** Returns how far each is. Of equal batches, the first in the list is the first to be done. */
  public List<Found> find(List<Wanted> batches) {
    List<Map<Integer, Made>> done = new ArrayList<>();
    batches.forEach(batch -> done.add(claimAll(batch, madeBy(batch.hashes().stream()))));
    // One that can still run under its own nonce is the least likely to have run under another.
    Map<Boolean, List<Integer>> byNonce =
        IntStream.range(0, batches.size())
            .filter(i -> done.get(i).isEmpty())
            .boxed()
            .collect(Collectors.partitioningBy(i -> hasItsNonce(batches.get(i).claim())));
    List<Integer> open = Stream.of(false, true).map(byNonce::get).flatMap(List::stream).toList();
    List<Execution> all =
        open.stream()
            .map(i -> batches.get(i).fromBlock())
            .min(Comparator.naturalOrder())
            .map(this::madeSince)
            .orElse(List.of());
    // The surest first, so that no batch that is still to run takes a call of one that has.
    List<Function<Wanted, Map<Integer, Made>>> ways =
        List.of(
            batch -> claimAll(batch, signedAs(batch.claim(), all)),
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

  private static List<Execution> signedAs(@Nullable Claim claim, List<Execution> history) {
    return history.stream()
        .filter(each -> claim != null && each.signed().equals(claim.hash()))
        .toList();
  }

  private Found found(Wanted batch, Map<Integer, Made> calls) {
    // Equal calls may be another batch's, and its own signatures can still make them once more.
    Standing.Stage stage =
        hasItsNonce(batch.claim())
            ? Standing.Stage.WAITING
            : calls.size() == batch.calls().size()
                ? Standing.Stage.EXECUTED
                : batch.claim() == null ? Standing.Stage.WAITING : Standing.Stage.SUPERSEDED;
    return new Found(
        Standing.of(stage, Set.copyOf(calls.keySet())),
        calls.values().stream().map(Made::hash).distinct().toList());
  }

  private boolean hasItsNonce(@Nullable Claim claim) {
    if (claim != null && nextNonce < 0) {
      nextNonce = contract.nonceAt(head);
    }
    return claim != null && nextNonce <= claim.nonce();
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
    if (!hasCode(safe) && node.isLocal()) {
      return madeBy(sentByAccount(block));
    }
    return madeBy(logs(block, SUCCESS).stream().map(log -> log.transactionHash().toHex()));
  }

  /** A plain account that stands in for a Safe on a local node logs nothing. */
  private Stream<String> sentByAccount(long first) {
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
      return List.of(new Execution(hash, Bytes.EMPTY, receipt.blockNumber(), 0, List.of(call)));
    }
    List<SafeTransaction> candidates = SafeTransaction.foundIn(message.data());
    List<Execution> made = new ArrayList<>();
    for (Log log : receipt.logs()) {
      if (log.address().equals(safe) && log.topics().indexOf(SUCCESS) == 0) {
        Bytes logged = signedHashIn(log);
        candidates.stream()
            .filter(each -> hashesOf(each).anyMatch(logged::equals))
            .filter(each -> !each.isDelegated() || hasCode(each.call().to()))
            .limit(1)
            .forEach(
                each ->
                    made.add(
                        new Execution(
                            hash, logged, log.blockNumber(), log.logIndex(), each.calls())));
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
      Bytes domain = contract.domain();
      long used = contract.nonce();
      hashes =
          each ->
              LongStream.iterate(used - 1, nonce -> nonce >= 0, nonce -> nonce - 1)
                  .limit(MOST_NONCES)
                  .mapToObj(nonce -> each.hash(domain, nonce));
    }
    return hashes.apply(transaction);
  }
}
