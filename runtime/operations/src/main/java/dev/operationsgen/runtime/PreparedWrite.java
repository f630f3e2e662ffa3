package dev.operationsgen.runtime;

import java.math.BigInteger;

/**
 * A write that the deployer may not send, ready for a multisig.
 *
 * @param chainSelector the chain on which it must run
 * @param operationId such as {@code vault:set-limit}
 * @param contract the type and version of the target
 * @param to the target's address
 * @param data in hex with {@code 0x}: the calldata, or on Solana the instruction with its accounts
 * @param value the amount sent along, in the chain's smallest unit
 */
public record PreparedWrite(
    ChainSelector chainSelector,
    String operationId,
    TypeAndVersion contract,
    String to,
    String data,
    BigInteger value) {}
