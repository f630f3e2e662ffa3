package dev.operationsgen.runtime;

import java.util.Map;
import java.util.Optional;

/** A connection to one chain of any family. */
public interface Chain extends AutoCloseable {
  /** Returns the number that names this chain. */
  ChainSelector selector();

  /**
   * Returns the account that writes through this connection, or the empty text. It is part of a
   * step's identity.
   */
  default String account() {
    return "";
  }

  /** Returns facts that tell this chain from a reset or forked one with the same selector. */
  Map<String, String> fingerprint();

  /** Returns why this is not the chain that gave an earlier fingerprint, or nothing if it is. */
  Optional<String> differenceFrom(Map<String, String> fingerprint);

  @Override
  void close();
}
