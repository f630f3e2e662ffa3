package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.SafeTransaction;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What makes a batch one transaction of its Safe, and the signatures of that.
 *
 * @param multiSend null for a single call, which the Safe makes itself
 * @param block the newest when the nonce was chosen
 * @param nonceThen the Safe's, in that block
 */
record SafeSigning(
    long nonce,
    @Nullable Address multiSend,
    long block,
    long nonceThen,
    List<Signature> signatures) {
  static SafeSigning read(Document.Value json) {
    json.only("nonce", "multiSend", "block", "nonceThen", "signatures");
    return new SafeSigning(
        number(json.get("nonce")),
        json.get("multiSend").optional().map(address -> address.parsed(Address::of)).orElse(null),
        number(json.get("block")),
        number(json.get("nonceThen")),
        json.get("signatures").items().stream()
            .map(each -> each.parsed(hex -> SafeTransaction.unpacked(Bytes.fromHex(hex))))
            .toList());
  }

  private static long number(Document.Value text) {
    return text.parsed(digits -> BuilderFile.decimal(digits).longValueExact());
  }

  /** Numbers are text, as they are in the rest of the file. */
  JsonNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("nonce", Long.toString(nonce));
    if (multiSend != null) {
      json.put("multiSend", multiSend.toString());
    }
    ArrayNode list =
        json.put("block", Long.toString(block))
            .put("nonceThen", Long.toString(nonceThen))
            .putArray("signatures");
    signatures.forEach(signature -> list.add(SafeTransaction.packed(signature).toHex()));
    return json;
  }

  SafeTransaction transactionOf(List<Transaction> calls) {
    if ((calls.size() == 1) != (multiSend == null)) {
      throw new IllegalArgumentException("just a batch of several calls has a multiSend");
    }
    return multiSend == null
        ? SafeTransaction.of(calls.get(0), false)
        : MultiSend.through(multiSend, calls);
  }

  boolean isForTheHashOf(SafeSigning other) {
    return nonce == other.nonce && Objects.equals(multiSend, other.multiSend);
  }

  SafeSigning with(List<Signature> more) {
    return new SafeSigning(
        nonce,
        multiSend,
        block,
        nonceThen,
        Stream.concat(signatures.stream(), more.stream()).distinct().toList());
  }

  SortedMap<Address, Signature> bySigner(Bytes hash) {
    return Commitment.bySigner(signatures, hash);
  }
}
