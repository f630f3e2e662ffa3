package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Log;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node's receipt. */
public record Mined(
    Bytes hash,
    long blockNumber,
    Bytes blockHash,
    boolean succeeded,
    @Nullable Address created,
    long gasUsed,
    BigInteger gasPrice,
    List<Log> logs) {
  /** A receipt does not name a contract that a factory has made. */
  public Mined creating(@Nullable Address contract) {
    return contract == null
        ? this
        : new Mined(hash, blockNumber, blockHash, succeeded, contract, gasUsed, gasPrice, logs);
  }
}
