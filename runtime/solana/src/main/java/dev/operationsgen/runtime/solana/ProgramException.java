package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.OperationException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A transaction has failed, in its simulation or on chain. Nothing of it has taken effect but its
 * fee.
 */
public final class ProgramException extends OperationException {
  private static final long serialVersionUID = 1L;

  /** What a journal keeps. */
  record Facts(
      String message,
      @Nullable PublicKey program,
      @Nullable ProgramError error,
      List<String> logs,
      String signature) {}

  final transient Facts facts;

  ProgramException(Facts facts) {
    super(facts.message());
    this.facts = facts;
  }

  /** Returns the program that has failed first, which may be one that the called one has called. */
  public Optional<PublicKey> program() {
    return Optional.ofNullable(facts.program());
  }

  /** Returns that program's own error, if it has given a code. */
  public Optional<ProgramError> error() {
    return Optional.ofNullable(facts.error());
  }

  /** Returns whether the called program has raised this error, and no other program its code. */
  public boolean is(ProgramError error) {
    return error.equals(facts.error());
  }

  /** Returns the transaction's log. */
  public List<String> logs() {
    return facts.logs();
  }

  /** Returns the transaction's signature, unless it has failed before it was signed. */
  public Optional<String> signature() {
    return Optional.of(facts.signature()).filter(text -> !text.isEmpty());
  }
}
