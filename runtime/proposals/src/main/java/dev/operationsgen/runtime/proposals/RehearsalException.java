package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.RevertReason;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A call of a proposal failed in its rehearsal. The chain is as it was before. */
public final class RehearsalException extends OperationException {
  private static final long serialVersionUID = 1L;

  private final transient ProposedCall call;
  private final transient @Nullable RevertReason reason;

  RehearsalException(String message, ProposedCall call, @Nullable RevertReason reason) {
    super(message);
    this.call = call;
    this.reason = reason;
  }

  /** Returns the first call that failed. */
  public ProposedCall call() {
    return call;
  }

  /** Returns why it reverted, or nothing if it lacked ether or its target has no code. */
  public Optional<RevertReason> reason() {
    return Optional.ofNullable(reason);
  }
}
