package dev.operationsgen.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transaction was signed and may have left, but its fate is not known. It may still be mined, so
 * sending it anew could pay twice. Executing the same step in the same bundle or journal takes it
 * up again.
 */
public final class OutcomeUnknownException extends UnrecoverableException {
  private static final long serialVersionUID = 1L;

  private final String[] hashes;

  /** Creates an exception for the versions of one transaction, the newest last. */
  public OutcomeUnknownException(String message, List<String> hashes, @Nullable Throwable cause) {
    super(message, cause);
    this.hashes = hashes.toArray(String[]::new);
  }

  /** Returns the hash of the newest version. */
  public String hash() {
    return hashes[hashes.length - 1];
  }

  /** Returns the hash of every version, fee bumps included. Any one of them may be mined. */
  public List<String> hashes() {
    return List.of(hashes);
  }
}
