package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Block;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Seen;
import dev.operationsgen.runtime.internal.Deadline;
import java.util.Optional;

/** Finds the transaction that used a nonce. No standard method does, so blocks are searched. */
final class NonceSearch {
  private static final int REORG_MARGIN = 8;

  record Found(Seen transaction, Block block) {}

  private final Address account;
  private final long nonce;
  private long nextToScan;

  NonceSearch(Address account, long nonce, long signedAt) {
    this.account = account;
    this.nonce = nonce;
    this.nextToScan = Math.max(0, signedAt - REORG_MARGIN);
  }

  /** Looks at block {@code head} and below, given that the nonce is used. */
  Optional<Found> find(Node node, long head, Deadline deadline) {
    try {
      return inBlock(node, bisect(node, head));
    } catch (RpcException e) {
      // Only archive nodes keep old state, but all keep the blocks.
      for (long block = nextToScan; block <= head && !deadline.hasPassed(); block++) {
        Optional<Found> found = inBlock(node, block);
        if (found.isPresent()) {
          return found;
        }
        nextToScan = Math.max(nextToScan, block - REORG_MARGIN);
      }
      return Optional.empty();
    }
  }

  private long bisect(Node node, long head) {
    long used = head;
    long unused = head - 1;
    for (long step = 2; unused >= 0 && isUsedAt(node, unused); step *= 2) {
      used = unused;
      unused = Math.max(-1, unused - step);
    }
    while (used - unused > 1) {
      long middle = (used + unused) / 2;
      if (isUsedAt(node, middle)) {
        used = middle;
      } else {
        unused = middle;
      }
    }
    return used;
  }

  private boolean isUsedAt(Node node, long block) {
    return node.ask(Eth.transactionCount(account, Json.hex(block))).require() > nonce;
  }

  private Optional<Found> inBlock(Node node, long number) {
    return node.ask(Eth.wholeBlock(number))
        .require()
        .flatMap(block -> block.transactionOf(account, nonce).map(seen -> new Found(seen, block)));
  }
}
