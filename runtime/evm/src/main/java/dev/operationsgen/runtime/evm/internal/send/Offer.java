package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All of a transaction but its message and nonce, as the journal keeps it beside the signed bytes.
 *
 * @param block the chain's height when it was priced
 * @param blockHash that block's hash, which release 0.1.0 did not keep
 */
record Offer(long gasLimit, Fees fees, long block, @Nullable String blockHash) {
  static Offer of(SignedTransaction signed) {
    Map<String, String> details = signed.details();
    String tip = details.get("tip");
    return new Offer(
        Long.parseLong(details.get("gasLimit")),
        new Fees(new BigInteger(details.get("maxFee")), tip == null ? null : new BigInteger(tip)),
        Long.parseLong(details.get("block")),
        details.get("blockHash"));
  }

  Offer with(long otherGasLimit, Fees otherFees) {
    return new Offer(otherGasLimit, otherFees, block, blockHash);
  }

  /** Returns the balance that a node asks for. */
  BigInteger cost(Message message) {
    return fees.max().multiply(BigInteger.valueOf(gasLimit)).add(message.value());
  }

  Map<String, String> details() {
    Map<String, String> details = new TreeMap<>();
    details.put("gasLimit", Long.toString(gasLimit));
    details.put("maxFee", fees.max().toString());
    details.put("block", Long.toString(block));
    if (fees.tip() != null) {
      details.put("tip", fees.tip().toString());
    }
    if (blockHash != null) {
      details.put("blockHash", blockHash);
    }
    return details;
  }
}
