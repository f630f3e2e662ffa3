package dev.operationsgen.runtime.evm.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import java.math.BigInteger;
import java.util.Optional;

/** Finds the transaction that used a nonce. No standard method does, so blocks are searched. */
final class NonceSearch {
  private static final int REORG_MARGIN = 8;

  private final Node node;
  private final Address account;
  private final long nonce;
  private final Deadline deadline;
  private long nextToScan;

  NonceSearch(Node node, Address account, long nonce, long signedAt, Deadline deadline) {
    this.node = node;
    this.account = account;
    this.nonce = nonce;
    this.deadline = deadline;
    this.nextToScan = Math.max(0, signedAt - REORG_MARGIN);
  }

  /** Looks at block {@code head} and below, given that the nonce is used. */
  Optional<Node.Seen> find(long head) {
    try {
      return inBlock(bisect(head));
    } catch (RpcException e) {
      // Only archive nodes keep old state, but all keep the blocks.
      for (long block = nextToScan; block <= head && !deadline.hasPassed(); block++) {
        Optional<Node.Seen> found = inBlock(block);
        if (found.isPresent()) {
          return found;
        }
        nextToScan = Math.max(nextToScan, block - REORG_MARGIN);
      }
      return Optional.empty();
    }
  }

  private long bisect(long head) {
    long used = head;
    long unused = head - 1;
    for (long step = 2; unused >= 0 && isUsedAt(unused); step *= 2) {
      used = unused;
      unused = Math.max(-1, unused - step);
    }
    while (used - unused > 1) {
      long middle = (used + unused) / 2;
      if (isUsedAt(middle)) {
        used = middle;
      } else {
        unused = middle;
      }
    }
    return used;
  }

  private boolean isUsedAt(long block) {
    return node.transactionCount(account, Node.hex(block)) > nonce;
  }

  private Optional<Node.Seen> inBlock(long block) {
    for (JsonNode transaction : node.block(Node.hex(block), true).path("transactions")) {
      if (transaction.path("from").asText().equalsIgnoreCase(account.toString())
          && Node.quantity(transaction.path("nonce")).equals(BigInteger.valueOf(nonce))) {
        return Optional.of(Node.seen(transaction));
      }
    }
    return Optional.empty();
  }
}
