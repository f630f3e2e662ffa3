package dev.operationsgen.runtime.evm.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import java.math.BigInteger;
import java.util.Optional;

/** Finds the transaction that used a nonce. No standard method does, so blocks are searched. */
final class NonceSearch {
  private static final int MAX_SCANNED = 2_000;

  private NonceSearch() {}

  /** Looks at block {@code head} and below, given that the nonce was used by then. */
  static Optional<Node.Seen> find(
      Node node, Address account, long nonce, long signedAt, long head) {
    try {
      return inBlock(node, account, nonce, bisect(node, account, nonce, head));
    } catch (RpcException e) {
      // Only archive nodes keep old state, but all keep the blocks.
      for (long block = Math.max(0, signedAt - 8);
          block <= Math.min(head, signedAt + MAX_SCANNED);
          block++) {
        Optional<Node.Seen> found = inBlock(node, account, nonce, block);
        if (found.isPresent()) {
          return found;
        }
      }
      throw e;
    }
  }

  private static long bisect(Node node, Address account, long nonce, long head) {
    long used = head;
    long unused = head - 1;
    for (long step = 2;
        unused >= 0 && node.transactionCount(account, Node.hex(unused)) > nonce;
        step *= 2) {
      used = unused;
      unused = Math.max(-1, unused - step);
    }
    while (used - unused > 1) {
      long middle = (used + unused) / 2;
      if (node.transactionCount(account, Node.hex(middle)) > nonce) {
        used = middle;
      } else {
        unused = middle;
      }
    }
    return used;
  }

  private static Optional<Node.Seen> inBlock(Node node, Address account, long nonce, long block) {
    for (JsonNode transaction : node.block(Node.hex(block), true).path("transactions")) {
      if (transaction.path("from").asText().equalsIgnoreCase(account.toString())
          && Node.quantity(transaction.path("nonce")).equals(BigInteger.valueOf(nonce))) {
        return Optional.of(Node.seen(transaction));
      }
    }
    return Optional.empty();
  }
}
