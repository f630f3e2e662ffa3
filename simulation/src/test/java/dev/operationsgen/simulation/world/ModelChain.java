package dev.operationsgen.simulation.world;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A chain with one account, a pool, and a block for each transaction. */
public final class ModelChain {
  /** High enough that a fingerprint never takes the genesis block, which tells processes apart. */
  static final long FIRST_BLOCK = 1_000;

  /** A payment or, without {@code to}, a deployment. */
  public record Transaction(String hash, long nonce, String to, String data) {
    public boolean isDeployment() {
      return to == null;
    }

    boolean isCancellation() {
      return data.equals("0x");
    }

    public long payee() {
      return Long.parseLong(data.substring(10, 74));
    }

    /** Returns the last argument: a payment's amount, or a deployment's supply. */
    public long amount() {
      return new BigInteger(data.substring(data.length() - 64), 16).longValueExact();
    }

    /** Returns the number of the coin that a deployment makes. */
    public long created() {
      return 1_000 + nonce;
    }
  }

  record Mined(Transaction transaction, long block, boolean succeeded) {}

  private final List<Mined> mined = new ArrayList<>();
  private final Map<String, Mined> byHash = new HashMap<>();
  private final Map<Long, Transaction> pool = new TreeMap<>();
  private final Set<Long> blocked = new HashSet<>();
  private final Set<Long> destroyed = new HashSet<>();
  private boolean stalled;
  private long price = 100;
  private int resets;

  /** Returns the transactions that took effect, in order. */
  public synchronized List<Transaction> effects() {
    return mined.stream()
        .filter(Mined::succeeded)
        .map(Mined::transaction)
        .filter(transaction -> !transaction.isCancellation())
        .toList();
  }

  /** Makes payments by a coin, or to a payee, with this number revert. */
  public synchronized void block(long number) {
    blocked.add(number);
  }

  public synchronized void destroy(long coin) {
    destroyed.add(coin);
  }

  public synchronized void unblockAll() {
    blocked.clear();
  }

  public synchronized void setStalled(boolean isStalled) {
    stalled = isStalled;
    mine();
  }

  synchronized boolean isStalled() {
    return stalled;
  }

  /** Runs a transaction that has no nonce, and returns whether it has succeeded. */
  synchronized boolean execute(Transaction transaction) {
    mined.add(new Mined(transaction, head() + 1, !reverts(transaction)));
    return !reverts(transaction);
  }

  public synchronized void dropPool() {
    pool.clear();
  }

  /** Starts again with other blocks, as a local node or a fork does. */
  public synchronized void reset() {
    mined.clear();
    byHash.clear();
    pool.clear();
    resets++;
  }

  synchronized boolean reverts(Transaction transaction) {
    return !transaction.isDeployment()
        && !transaction.isCancellation()
        && (blocked.contains(transaction.payee())
            || blocked.contains(Long.parseLong(transaction.to().substring(2))));
  }

  synchronized long nextPrice() {
    return price++;
  }

  synchronized boolean hasCode(long coin) {
    return coin < 1_000
        || (!destroyed.contains(coin)
            && effects().stream().anyMatch(t -> t.isDeployment() && t.created() == coin));
  }

  /** Returns why the pool does not take it, in geth's words. */
  synchronized Optional<String> submit(Transaction transaction) {
    if (transaction.nonce() < mined.size()) {
      return Optional.of("nonce too low");
    }
    Transaction held = pool.putIfAbsent(transaction.nonce(), transaction);
    mine();
    return Optional.ofNullable(held)
        .map(
            other ->
                other.equals(transaction)
                    ? "already known"
                    : "replacement transaction underpriced");
  }

  private void mine() {
    while (!stalled && pool.containsKey((long) mined.size())) {
      Transaction next = pool.remove((long) mined.size());
      Mined result = new Mined(next, head() + 1, !reverts(next));
      mined.add(result);
      byHash.put(next.hash(), result);
    }
  }

  synchronized long head() {
    return FIRST_BLOCK + mined.size();
  }

  synchronized String blockHash(long block) {
    return "0x" + Long.toHexString((1L << 60) + (block << 16) + resets).repeat(4);
  }

  synchronized long pendingNonce() {
    long nonce = mined.size();
    while (pool.containsKey(nonce)) {
      nonce++;
    }
    return nonce;
  }

  synchronized Optional<Mined> receipt(String hash) {
    return Optional.ofNullable(byHash.get(hash));
  }

  synchronized Optional<Transaction> find(String hash) {
    return receipt(hash)
        .map(Mined::transaction)
        .or(() -> pool.values().stream().filter(held -> held.hash().equals(hash)).findAny());
  }

  synchronized Optional<Transaction> inBlock(long block) {
    return Optional.of(block)
        .filter(number -> number > FIRST_BLOCK && number <= head())
        .map(number -> mined.get((int) (number - FIRST_BLOCK - 1)).transaction());
  }
}
