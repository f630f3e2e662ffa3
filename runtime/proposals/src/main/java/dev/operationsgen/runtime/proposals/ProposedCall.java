package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.internal.Versions;
import java.util.List;

/**
 * One call in a proposal. Only the transaction is signed; the rest are notes by the proposal's
 * author.
 *
 * @param transaction what is called
 * @param contractType the target's type, or empty
 * @param contractVersion the target's version, or empty
 * @param tags free words
 */
public record ProposedCall(
    Transaction transaction, String contractType, String contractVersion, List<String> tags) {
  /** Copies the tags and completes the version. */
  public ProposedCall {
    requireNonNull(transaction, "transaction");
    requireNonNull(contractType, "contractType");
    contractVersion = contractVersion.isEmpty() ? "" : Versions.normalize(contractVersion);
    tags = List.copyOf(tags);
  }

  /** Returns a call without notes. */
  public static ProposedCall of(Transaction transaction) {
    return new ProposedCall(transaction, "", "", List.of());
  }

  /** Returns the call that makes a prepared write. */
  public static ProposedCall of(PreparedWrite write) {
    if (!write.to().startsWith("0x")) {
      throw new IllegalArgumentException(
          write.operationId()
              + " is for chain "
              + write.chainSelector()
              + ", which is no EVM chain; give a proposal only the writes of its own chains");
    }
    return new ProposedCall(
        new Transaction(Address.of(write.to()), Bytes.fromHex(write.data()), write.value()),
        write.contract().type(),
        write.contract().version(),
        List.of());
  }
}
