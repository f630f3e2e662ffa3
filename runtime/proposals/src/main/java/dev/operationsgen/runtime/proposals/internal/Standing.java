package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.EvmChain;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one chain shows of a proposal.
 *
 * @param done the indexes of its batches on that chain that have run; for a Safe, of its calls
 * @param readyAt present while it is scheduled
 * @param numbers present while an MCMS multisig has yet to run it
 * @param votes present while signatures are being gathered
 */
public record Standing(
    Stage stage,
    Set<Integer> done,
    @Nullable Instant readyAt,
    @Nullable Numbers numbers,
    @Nullable Votes votes) {
  public static final Standing UNTOUCHED = of(Stage.WAITING, 0);

  /** A multisig's next operation, the proposal's first, and the one after its last. */
  public record Numbers(long next, long first, long end) {}

  /** From the multisig's hands to an end. */
  public enum Stage {
    WAITING,
    /** No waiting proposal has the operation numbers before its own. */
    STRANDED,
    SCHEDULED,
    EXECUTED,
    EXPIRED,
    CANCELLED,
    /** Another proposal has used its operation numbers, or its nonce. */
    SUPERSEDED;

    public boolean isDead() {
      return this == EXPIRED || this == CANCELLED || this == SUPERSEDED;
    }
  }

  public static Standing of(Stage stage, int done) {
    return of(stage, IntStream.range(0, done).boxed().collect(Collectors.toSet()));
  }

  public static Standing of(Stage stage, Set<Integer> done) {
    return new Standing(stage, done, null, null, null);
  }

  public long operationsAhead() {
    return numbers == null ? 0 : Math.max(0, numbers.first() - numbers.next());
  }

  public Standing readyAt(Instant time) {
    return new Standing(Stage.SCHEDULED, done, time, null, null);
  }

  public Standing waitingAt(Numbers own) {
    return new Standing(Stage.WAITING, done, null, own, null);
  }

  public Standing with(Votes counted) {
    return new Standing(stage, done, readyAt, numbers, counted);
  }

  /** Returns the time of the next block, of which an idle node's last one says little. */
  public static Instant now(EvmChain chain) {
    return Collections.max(List.of(Instant.now(), chain.blockTime()));
  }
}
