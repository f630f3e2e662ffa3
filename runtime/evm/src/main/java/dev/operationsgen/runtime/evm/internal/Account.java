package dev.operationsgen.runtime.evm.internal;

import static dev.operationsgen.runtime.evm.internal.TransactionSigning.nonceOf;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The nonces of one account on one chain, shared by all connections of this process. */
final class Account {
  private static final Map<String, WeakReference<Account>> ACCOUNTS = new HashMap<>();
  private static final Duration LAG = Duration.ofSeconds(2);
  private static final int REMEMBERED = 4_096;

  /** Held from choosing a nonce until its first broadcast, so that a refusal leaves no gap. */
  final ReentrantLock lock = new ReentrantLock(true);

  private final Address address;
  private final boolean local;
  private final Map<Long, Pending> inFlight = new ConcurrentHashMap<>();
  private final Map<String, Pending> signed = new LinkedHashMap<>();
  private long floor;
  private @Nullable String lastMined;

  private Account(Address address, boolean local) {
    this.address = address;
    this.local = local;
  }

  static Account of(Node node, Address address) {
    Optional<String> instance = new ChainIdentity(node).instance();
    String genesis =
        node.optional("eth_getBlockByNumber", "0x0", false)
            .map(block -> block.path("hash").asText())
            .orElse("");
    String key = node.rpc().chainId() + " " + instance.orElse(genesis) + " " + address;
    synchronized (ACCOUNTS) {
      ACCOUNTS.values().removeIf(known -> known.get() == null);
      Account account = ACCOUNTS.containsKey(key) ? ACCOUNTS.get(key).get() : null;
      if (account == null) {
        account = new Account(address, instance.isPresent());
        ACCOUNTS.put(key, new WeakReference<>(account));
      }
      return account;
    }
  }

  /** Returns the lowest nonce that is neither used nor reserved. The caller holds the lock. */
  long freeNonce(Node node, WriteLog log) {
    long pending = node.transactionCount(address, "pending");
    String mined = lastMined;
    if (mined == null) {
      for (String used : log.usedSlots(address.toString())) {
        floor = Math.max(floor, Long.parseLong(used) + 1);
      }
    } else if (local
        && pending < floor
        && !Deadline.after(LAG).await(() -> node.receipt(mined).isPresent())) {
      // A real node can only lag, but a local one can have been rolled back.
      floor = 0;
    }
    long nonce = Math.max(pending, floor);
    Set<Long> reserved = new HashSet<>(inFlight.keySet());
    for (WriteLog other : log.othersOpen(address.toString())) {
      List<SignedTransaction> versions = other.open();
      if (!versions.isEmpty()
          && !reserved.contains(nonceOf(versions.get(0)))
          && keepAlive(node, other, versions, nonce)) {
        reserved.add(nonceOf(versions.get(0)));
      }
    }
    while (reserved.contains(nonce)) {
      nonce++;
    }
    return nonce;
  }

  /** A transaction that is taken up may be waiting behind another that the pool has lost. */
  void keepOthersAlive(Node node, WriteLog log) {
    if (!log.othersOpen(address.toString()).isEmpty()) {
      lock.lock();
      try {
        freeNonce(node, log);
      } finally {
        lock.unlock();
      }
    }
  }

  /**
   * An open transaction that no step is following must still reach the pool, or it leaves a gap.
   */
  private static boolean keepAlive(
      Node node, WriteLog log, List<SignedTransaction> versions, long nodeNonce) {
    SignedTransaction newest = versions.get(versions.size() - 1);
    if (nonceOf(newest) < nodeNonce) {
      if (versions.stream()
          .anyMatch(
              version -> !version.cancellation() && node.receipt(version.hash()).isPresent())) {
        log.seenMined();
      }
      return true;
    }
    if (Broadcast.once(node, newest) instanceof Broadcast.Refused) {
      log.refused();
      return false;
    }
    return true;
  }

  void follow(Pending pending) {
    inFlight.putIfAbsent(pending.nonce, pending);
    pending.hashes().forEach(hash -> remember(hash, pending));
  }

  void unfollow(Pending pending) {
    inFlight.remove(pending.nonce, pending);
  }

  /** Notes that a transaction with this nonce is on chain. */
  void used(long nonce, String hash) {
    lock.lock();
    try {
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
  static void forgetNoncesOn(String instance) {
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
      synchronized (signed) {
        signed.clear();
      }
    } finally {
      lock.unlock();
    }
  }
}
