package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;

/** What became of handing signed bytes to a node. */
sealed interface Broadcast {
  /** The node has the transaction. */
  record Accepted() implements Broadcast {}

  /** The nonce is used or held, by these bytes or by others; the error does not say which. */
  record NonceTaken() implements Broadcast {}

  /** The node does not have the transaction and will not take it as it is. */
  record Refused(String reason) implements Broadcast {}

  /** The node may or may not have it. */
  record Unanswered(TransportFailure failure) implements Broadcast {}

  /** What nodes say when they will not take a transaction as it is. */
  Pattern REFUSALS =
      Pattern.compile(
          "insufficient ?funds|enough funds|upfront cost|underpriced|fee ?too ?low|base ?fee|gas price|configured cap"
              + "|replay-protected|gas limit|intrinsic gas|nonce too high|oversized|init ?code|invalid sender|chain ?id|not supported");

  Pattern DUPLICATES =
      Pattern.compile("already ?known|already imported|\\bknown transaction|already exists");

  int REPEATS_OF_UNKNOWN_ERROR = 3;

  static Broadcast once(Node node, SignedTransaction transaction) {
    for (int round = 1; ; round++) {
      try {
        node.rpc().once("eth_sendRawTransaction", List.of(transaction.raw()));
        return new Accepted();
      } catch (TransportFailure e) {
        return new Unanswered(e);
      } catch (NodeError e) {
        if (e.says(DUPLICATES)) {
          return new Accepted();
        }
        if (e.says("nonce too low", "oldnonce", "replacement", "feetoolowtocompete")) {
          return new NonceTaken();
        }
        if (e.isInconclusive() && !e.says(REFUSALS)) {
          return new Unanswered(new TransportFailure(e.explanation()));
        }
        // Words that we do not know count as a refusal only if the same bytes keep getting them.
        Broadcast result = refusedUnlessKnown(node, transaction, e);
        if (!(result instanceof Refused) || e.says(REFUSALS) || round > REPEATS_OF_UNKNOWN_ERROR) {
          return result;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200L * round));
      }
    }
  }

  /** Hardhat mines a reverting transaction, and then answers with an error. */
  private static Broadcast refusedUnlessKnown(
      Node node, SignedTransaction transaction, NodeError error) {
    try {
      return node.transaction(transaction.hash()).isPresent()
          ? new Accepted()
          : new Refused(error.explanation());
    } catch (RpcException e) {
      return new Unanswered(new TransportFailure(error.explanation()));
    }
  }
}
