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
    List<Log> logs) {}
