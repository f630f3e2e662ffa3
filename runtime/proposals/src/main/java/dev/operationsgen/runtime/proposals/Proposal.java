package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import java.nio.file.Path;
import java.util.List;

/**
 * Calls that wait for the signers of a multisig. Immutable. A proposal may be the output of an
 * operation; the file for signers is {@link #toJson()}, not what Jackson makes of it.
 */
@JsonSerialize(using = StoredProposal.Writer.class)
@JsonDeserialize(using = StoredProposal.Reader.class)
public sealed interface Proposal permits McmsProposal, SafeBatch, TimelockOperation {
  /** Returns the calls as their contracts receive them, in order. */
  List<Batch> batches();

  /** Returns what the author says of the proposal. It is not signed. */
  String description();

  /** Returns the file that signers' tools read. */
  String toJson();

  /**
   * Writes {@link #toJson()} to a file, whole or not at all.
   *
   * @throws InvalidFileException if it cannot be written
   */
  void save(Path file);

  /**
   * Returns Markdown for signers, with each call decoded, and those inside it too. Text from a
   * contract or from the proposal stays text.
   *
   * @param contracts the {@code CONTRACT} constants of the generated classes that it may call
   */
  String describe(ContractType... contracts);

  /**
   * Makes this chain's calls in order, as the multisig or timelock will, and rolls them back. No
   * signature is needed. Nothing else may use the node meanwhile.
   *
   * @param anvil a connection to anvil, which may be a fork
   * @param contracts the {@code CONTRACT} constants with which a revert is decoded
   * @throws RehearsalException for the first call that fails
   */
  void rehearse(EvmChain anvil, ContractType... contracts);
}
