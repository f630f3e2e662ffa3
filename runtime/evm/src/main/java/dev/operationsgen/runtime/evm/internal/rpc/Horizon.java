package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.internal.Deadline;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The block of a connection's last receipt, below which it reads nothing. */
public final class Horizon {
  private static final Duration LAG = Duration.ofSeconds(2);
  private static final Pattern ROLLBACKS =
      Pattern.compile("evm_revert|(anvil|hardhat)_reset|anvil_(revert|rollback|reorg)");

  /** Counts those that this process has asked of any node, after which no lag is waited out. */
  private static final AtomicLong ROLLBACKS_ASKED = new AtomicLong();

  private final AtomicLong floor = new AtomicLong();
  private volatile long rollbacksSeen;
  private volatile @Nullable Boolean local;

  Horizon() {}

  public void reach(long block) {
    rollbacksSeen = ROLLBACKS_ASKED.get();
    floor.accumulateAndGet(block, Math::max);
  }

  /** Notes a request that the node has carried out for the user. */
  public void noteRequest(String method) {
    if (ROLLBACKS.matcher(method).matches()) {
      local = true;
      floor.set(0);
      ROLLBACKS_ASKED.incrementAndGet();
    }
  }

  public boolean isSet() {
    return floor.get() > 0;
  }

  /** Returns a head that a node has named, or ours if that node lags. */
  public long noOlderThanOurs(Node node, long head) {
    long ours = floor.get();
    if (head >= ours || !isLocal(node)) {
      return Math.max(head, ours);
    }
    // A real node can only lag, but a local one can have been rolled back.
    Duration patience = rollbacksSeen == ROLLBACKS_ASKED.get() ? LAG : Duration.ZERO;
    if (Deadline.after(patience).await(() -> node.blockHash(ours).isPresent())) {
      return ours;
    }
    floor.compareAndSet(ours, 0);
    return head;
  }

  boolean isLocal(Node node) {
    Boolean known = local;
    if (known == null) {
      known =
          new ChainIdentity(node).instance().isPresent()
              || node.ask(Eth.other("web3_clientVersion"))
                  .ifOffered()
                  .filter(version -> version.asText().startsWith("Ganache"))
                  .isPresent();
      local = known;
    }
    return known;
  }
}
