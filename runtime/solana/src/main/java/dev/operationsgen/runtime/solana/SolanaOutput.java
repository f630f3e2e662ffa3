package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import java.util.Optional;

/**
 * What a write in a bundle came to.
 *
 * @param receipt present if it was sent. If not, it is among {@link Bundle#prepared()}
 */
public record SolanaOutput(ChainSelector chainSelector, Optional<SolanaReceipt> receipt) {
  /** Returns whether it was sent. */
  public boolean executed() {
    return receipt.isPresent();
  }
}
