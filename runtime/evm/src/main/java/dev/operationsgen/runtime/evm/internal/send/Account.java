package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.internal.rpc.ChainIdentity;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The nonces of one account on one chain, shared by all connections of this process. */
public final class Account {
  private static final Map<String, WeakReference<Account>> ACCOUNTS = new HashMap<>();
  private static final Duration LAG = Duration.ofSeconds(2);
  private static final int REMEMBERED = 4_096;

  /** Held from choosing a nonce until its first broadcast, so that a refusal leaves no gap. */
  final ReentrantLock lock = new ReentrantLock(true);

  private final Address address;
  private final Map<Long, Pending> inFlight = new ConcurrentHashMap<>();
  private final Map<String, Pending> signed = new LinkedHashMap<>();
  private final Set<Pending> refused = ConcurrentHashMap.newKeySet();
  private long floor;
  private @Nullable String lastMined;

  private Account(Address address) {
    this.address = address;
  }

  static Account of(Node node, Address address) {
    Optional<String> instance = new ChainIdentity(node).instance();
    String genesis =
        node.ask(Eth.other("eth_getBlockByNumber", "0x0", false))
            .ifOffered()
            .map(block -> block.path("hash").asText())
            .orElse("");
    String key = node.rpc().chainId() + " " + instance.orElse(genesis) + " " + address;
    synchronized (ACCOUNTS) {
      ACCOUNTS.values().removeIf(known -> known.get() == null);
      Account account = ACCOUNTS.containsKey(key) ? ACCOUNTS.get(key).get() : null;
      if (account == null) {
        account = new Account(address);
        ACCOUNTS.put(key, new WeakReference<>(account));
      }
      return account;
    }
  }

  /**
   * Returns the nonces that are neither used nor reserved, the lowest first. The caller holds the
   * lock.
   *
   * @param counted the node's count of transactions, pending ones included
   * @param left the open transactions of the journals, which are offered again if nobody follows
   *     them
   */
  PrimitiveIterator.OfLong freeNonces(Node node, long counted, WriteLog log, List<Pending> left) {
    String mined = lastMined;
    if (mined == null) {
      for (String used : log.usedSlots(address.toString())) {
        floor = Math.max(floor, Long.parseLong(used) + 1);
      }
    } else if (counted < floor
        && node.isLocal()
        && !Deadline.after(LAG).await(() -> node.ask(Eth.receipt(mined)).require().isPresent())) {
      // A real node can only lag, but a local one can have been rolled back.
      floor = 0;
    }
    long first = Math.max(counted, floor);
    Set<Long> reserved = new HashSet<>(inFlight.keySet());
    reserved.addAll(
        keepAlive(
            node, left.stream().filter(other -> !reserved.contains(other.nonce)).toList(), first));
    return LongStream.iterate(first, nonce -> nonce + 1)
        .filter(nonce -> !reserved.contains(nonce))
        .iterator();
  }

  /**
   * An open transaction that no step is following must still reach the pool, or it leaves a gap.
   * One that is refused now gives up its nonce, and stays open until a block shows what has taken
   * that.
   */
  private static List<Long> keepAlive(Node node, List<Pending> left, long firstUnused) {
    Questions questions = node.questions();
    Map<Pending, BooleanSupplier> passed = new LinkedHashMap<>();
    left.stream()
        .filter(other -> other.nonce < firstUnused)
        .forEach(other -> passed.put(other, other.isMined(questions)));
    passed.forEach(
        (other, isMined) -> {
          if (isMined.getAsBoolean()) {
            other.log.seenMined();
          }
        });
    List<Pending> waiting =
        left.stream()
            .filter(other -> other.nonce >= firstUnused)
            .sorted(Comparator.comparingLong(other -> other.nonce))
            .toList();
    List<Broadcast> answers = Broadcast.of(node, waiting.stream().map(Pending::newest).toList());
    return IntStream.range(0, waiting.size())
        .filter(i -> answers.get(i).kind() != Broadcast.Kind.REFUSED)
        .mapToObj(i -> waiting.get(i).nonce)
        .toList();
  }

  void follow(Pending pending) {
    inFlight.putIfAbsent(pending.nonce, pending);
    refused.removeIf(other -> !Collections.disjoint(other.hashes(), pending.hashes()));
    pending.hashes().forEach(hash -> remember(hash, pending));
  }

  /** Notes a write of which its caller is told that it was refused. */
  void refuse(Pending pending) {
    unfollow(pending);
    refused.add(pending);
  }

  /**
   * Returns those of them below a nonce, unless another transaction is known to have used theirs.
   */
  List<Pending> refusedBelow(long nonce) {
    return refused.stream().filter(each -> each.nonce < nonce).toList();
  }

  void forgetRefused(Pending pending) {
    refused.remove(pending);
  }

  /** Returns whether a followed transaction, other than those given, cannot pass a nonce. */
  boolean hasWaitingBehind(long nonce, List<Pending> except) {
    return inFlight.values().stream()
        .anyMatch(other -> other.nonce > nonce && !except.contains(other));
  }

  void unfollow(Pending pending) {
    inFlight.remove(pending.nonce, pending);
  }

  /** Notes that a transaction with this nonce is on chain. */
  void used(long nonce, String hash) {
    lock.lock();
    try {
      refused.removeIf(other -> other.nonce == nonce && !other.hashes().contains(hash));
      if (nonce >= floor) {
        floor = nonce + 1;
        lastMined = hash;
      }
    } finally {
      lock.unlock();
    }
  }

  void remember(String hash, Pending pending) {
    synchronized (signed) {
      signed.put(hash, pending);
      if (signed.size() > REMEMBERED) {
        signed.remove(signed.keySet().iterator().next());
      }
    }
  }

  /** Returns the write for which this process lately signed a hash. */
  Optional<Pending> signerOf(String hash) {
    synchronized (signed) {
      return Optional.ofNullable(signed.get(hash));
    }
  }

  /**
   * Returns whether a hash is on chain, or a bundle waits for it, so that it cannot serve a new
   * write.
   */
  boolean isSpent(String hash) {
    return signerOf(hash)
        .filter(pending -> pending.settled || !(pending.log instanceof NoLog))
        .isPresent();
  }

  boolean isInFlight(long nonce) {
    return inFlight.containsKey(nonce);
  }

  boolean isFollowed(Pending pending) {
    return pending.equals(inFlight.get(pending.nonce));
  }

  /** Forgets all nonces on a local node, after it was rolled back. */
  public static void forgetNoncesOn(String instance) {
    List<Account> accounts = new ArrayList<>();
    synchronized (ACCOUNTS) {
      ACCOUNTS.forEach(
          (key, known) -> {
            Account account = known.get();
            if (account != null && key.contains(" " + instance + " ")) {
              accounts.add(account);
            }
          });
    }
    accounts.forEach(Account::reset);
  }

  private void reset() {
    lock.lock();
    try {
      floor = 0;
      lastMined = null;
      inFlight.clear();
      refused.clear();
      synchronized (signed) {
        signed.clear();
      }
    } finally {
      lock.unlock();
    }
  }
}
