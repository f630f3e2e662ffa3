package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a write in a bundle came to: sent, or prepared for a multisig. Immutable. */
public final class WriteOutput {
  /** The stored form. */
  private record Fields(
      ChainSelector chainSelector, Transaction transaction, @Nullable Receipt receipt) {}

  @JsonValue private final Fields fields;

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  private WriteOutput(Fields fields) {
    this.fields = fields;
  }

  static WriteOutput of(ChainSelector chain, Transaction transaction, @Nullable Receipt receipt) {
    return new WriteOutput(new Fields(chain, transaction, receipt));
  }

  /** Returns whether the deployer sent the write. If not, it is among {@link Bundle#prepared()}. */
  public boolean executed() {
    return fields.receipt() != null;
  }

  /** Returns the chain of the write. */
  public ChainSelector chainSelector() {
    return fields.chainSelector();
  }

  /** Returns what was sent or prepared. */
  public Transaction transaction() {
    return fields.transaction();
  }

  /** Returns the receipt, if the write was sent. */
  public Optional<Receipt> receipt() {
    return Optional.ofNullable(fields.receipt());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WriteOutput output && fields.equals(output.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return receipt().map(Receipt::toString).orElseGet(() -> "prepared " + transaction());
  }
}
