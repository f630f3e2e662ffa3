package dev.operationsgen.runtime.internal.journal;

import java.util.Map;

/**
 * One signed version of a transaction.
 *
 * @param raw the bytes to broadcast, in hex
 * @param cancellation whether it is meant to take the nonce from the other versions
 * @param details what the chain's family needs to sign a replacement
 */
public record SignedTransaction(
    String account,
    long nonce,
    String hash,
    String raw,
    boolean cancellation,
    Map<String, String> details) {}
