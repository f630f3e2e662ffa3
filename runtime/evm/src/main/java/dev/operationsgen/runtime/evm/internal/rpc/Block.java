package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A block as a node reports it. Chains differ in their fields, so each is read on demand. */
public record Block(JsonNode json) {
  public long number() {
    return Json.number(json.path("number"));
  }

  public Bytes hash() {
    return Json.bytes(json.path("hash"));
  }

  /** Returns whether each is the parent of the next. */
  public static boolean areLinked(List<Block> blocks) {
    return IntStream.range(1, blocks.size())
        .allMatch(
            i ->
                blocks
                    .get(i)
                    .json
                    .path("parentHash")
                    .asText()
                    .equalsIgnoreCase(blocks.get(i - 1).hash().toHex()));
  }

  public Instant time() {
    return Instant.ofEpochSecond(Json.number(json.path("timestamp")));
  }

  public BigInteger gasLimit() {
    return Json.quantity(json.path("gasLimit"));
  }

  public Optional<BigInteger> baseFee() {
    return json.hasNonNull("baseFeePerGas")
        ? Optional.of(Json.quantity(json.path("baseFeePerGas")))
        : Optional.empty();
  }

  /** Needs a block that was asked for with its transactions. */
  public Optional<Seen> transactionOf(Address account, long nonce) {
    for (JsonNode transaction : json.path("transactions")) {
      if (transaction.path("from").asText().equalsIgnoreCase(account.toString())
          && Json.quantity(transaction.path("nonce")).equals(BigInteger.valueOf(nonce))) {
        return Optional.of(Json.seen(transaction));
      }
    }
    return Optional.empty();
  }
}
