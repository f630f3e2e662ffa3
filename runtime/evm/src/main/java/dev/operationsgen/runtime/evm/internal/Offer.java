package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;

/**
 * All of a transaction but its message and nonce, as the journal keeps it beside the signed bytes.
 *
 * @param block the chain's height when it was priced
 */
record Offer(long gasLimit, Fees fees, long block) {
  static Offer of(SignedTransaction signed) {
    Map<String, String> details = signed.details();
    String tip = details.get("tip");
    return new Offer(
        Long.parseLong(details.get("gasLimit")),
        new Fees(new BigInteger(details.get("maxFee")), tip == null ? null : new BigInteger(tip)),
        Long.parseLong(details.get("block")));
  }

  Map<String, String> details() {
    Map<String, String> details = new TreeMap<>();
    details.put("gasLimit", Long.toString(gasLimit));
    details.put("maxFee", fees.max().toString());
    details.put("block", Long.toString(block));
    if (fees.tip() != null) {
      details.put("tip", fees.tip().toString());
    }
    return details;
  }
}
