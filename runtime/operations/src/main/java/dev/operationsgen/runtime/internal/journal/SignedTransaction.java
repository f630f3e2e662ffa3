package dev.operationsgen.runtime.internal.journal;

import com.fasterxml.jackson.annotation.JsonAlias;
import java.util.Map;

/**
 * One signed version of a transaction.
 *
 * @param slot in the family's own terms; of an account's transactions with one slot, at most one is
 *     ever mined. Format 1 had another name for it.
 * @param raw the bytes to broadcast, in hex
 * @param cancellation whether it is meant to take the slot from the other versions
 * @param details what the chain's family needs to sign a replacement
 */
public record SignedTransaction(
    String account,
    @JsonAlias("nonce") String slot,
    String hash,
    String raw,
    boolean cancellation,
    Map<String, String> details) {}
