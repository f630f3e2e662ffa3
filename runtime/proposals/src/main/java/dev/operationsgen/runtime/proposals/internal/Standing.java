package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.EvmChain;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one chain shows of a proposal.
 *
 * @param done how many of its batches on that chain have run; for a Safe, how many of its calls
 * @param readyAt present while it is scheduled
 */
public record Standing(Stage stage, int done, @Nullable Instant readyAt) {
  public static final Standing UNTOUCHED = of(Stage.WAITING, 0);

  /** From the multisig's hands to an end. */
  public enum Stage {
    WAITING,
    SCHEDULED,
    EXECUTED,
    EXPIRED,
    CANCELLED,
    /** Another proposal has used its operation numbers. */
    SUPERSEDED;

    public boolean isDead() {
      return this == EXPIRED || this == CANCELLED || this == SUPERSEDED;
    }
  }

  public static Standing of(Stage stage, int done) {
    return new Standing(stage, done, null);
  }

  /** Returns the time of the next block, of which an idle node's last one says little. */
  public static Instant now(EvmChain chain) {
    return Collections.max(List.of(Instant.now(), chain.blockTime()));
  }
}
