package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.internal.SignedTransaction;
import java.util.List;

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

  static Broadcast once(Node node, SignedTransaction transaction) {
    try {
      node.rpc().once("eth_sendRawTransaction", List.of(transaction.raw()));
      return new Accepted();
    } catch (TransportFailure e) {
      return new Unanswered(e);
    } catch (NodeError e) {
      if (e.says(
          "already known",
          "alreadyknown",
          "already imported",
          "known transaction",
          "already exists")) {
        return new Accepted();
      }
      if (e.says("nonce too low", "oldnonce", "replacement", "feetoolowtocompete")) {
        return new NonceTaken();
      }
      return e.isInconclusive()
          ? new Unanswered(new TransportFailure(e.explanation()))
          : refusedUnlessKnown(node, transaction, e);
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
