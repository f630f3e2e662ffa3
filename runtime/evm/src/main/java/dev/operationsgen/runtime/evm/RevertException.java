package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.OperationException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A call, an estimate or a mined transaction reverted. */
public final class RevertException extends OperationException {
  private static final long serialVersionUID = 1L;

  private final transient RevertReason reason;
  private final String data;
  private final @Nullable String transactionHash;

  RevertException(
      String message, RevertReason reason, Bytes data, @Nullable Bytes transactionHash) {
    super(message);
    this.reason = reason;
    this.data = data.toHex();
    this.transactionHash = transactionHash == null ? null : transactionHash.toHex();
  }

  /** The failure of an operation is replayed from its message where its handler no longer fails. */
  RevertException(String message) {
    this(message, new RevertReason.Unknown(Bytes.EMPTY), Bytes.EMPTY, null);
  }

  /**
   * Returns the reason, decoded with the errors of the contract that was called, and else with
   * those of any generated class that the program has loaded.
   */
  public RevertReason reason() {
    return reason;
  }

  /** Returns the custom error if it is of this kind, which may be any contract's. */
  public <E> Optional<E> error(ContractError<E> error) {
    return error.decode(data());
  }

  /** Returns the revert data as it is. */
  public Bytes data() {
    return Bytes.fromHex(data);
  }

  /** Returns the transaction's hash if it was mined; if not, nothing was sent. */
  public Optional<Bytes> transactionHash() {
    return Optional.ofNullable(transactionHash).map(Bytes::fromHex);
  }
}
