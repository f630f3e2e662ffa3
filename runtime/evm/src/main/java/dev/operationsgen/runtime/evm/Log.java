package dev.operationsgen.runtime.evm;

import java.util.List;

/**
 * A log as the chain holds it.
 *
 * @param address the contract that emitted it
 * @param topics up to four words
 * @param data the fields that are not indexed
 * @param blockNumber its block
 * @param transactionHash its transaction
 * @param logIndex its position in the block
 */
public record Log(
    Address address,
    List<Bytes> topics,
    Bytes data,
    long blockNumber,
    Bytes transactionHash,
    long logIndex) {
  /** Copies the topics. */
  public Log {
    topics = List.copyOf(topics);
  }
}
