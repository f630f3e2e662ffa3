package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.evm.Bytes;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A transaction as a node reports it.
 *
 * @param tip null for a legacy transaction, whose gas price is {@code maxFee}
 */
public record Seen(
    Bytes hash, long nonce, Message message, BigInteger maxFee, @Nullable BigInteger tip) {}
