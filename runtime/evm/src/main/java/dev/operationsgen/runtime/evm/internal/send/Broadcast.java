package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.internal.rpc.Meaning;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.rpc.Reply;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;

/** What a node has said to signed bytes. It decides what to try next, and never their fate. */
record Broadcast(Kind kind, Reply reply) {
  enum Kind {
    ACCEPTED,
    /** The nonce is used or held, by these bytes or by others. */
    NONCE_TAKEN,
    /** In words that are known to say so, it will not take them as they are. */
    REFUSED,
    /** It may take them later, or has not answered. */
    UNANSWERED,
    /** An error in words that we do not know, from a node that may have passed them on. */
    UNCLEAR
  }

  static List<Broadcast> of(Node node, List<SignedTransaction> transactions) {
    return node.offer(transactions.stream().map(SignedTransaction::raw).toList()).stream()
        .map(Broadcast::of)
        .toList();
  }

  static Broadcast of(Reply reply) {
    return new Broadcast(
        reply instanceof Reply.Refusal refusal
            ? kindOf(refusal.error())
            : reply instanceof Reply.Result ? Kind.ACCEPTED : Kind.UNANSWERED,
        reply);
  }

  /** The specific words come first, since forwarders wrap them in "try again". */
  private static Kind kindOf(NodeError error) {
    if (error.means(Meaning.KNOWN)) {
      return Kind.ACCEPTED;
    } else if (error.means(Meaning.CUT_OFF) || error.means(Meaning.NOT_YET)) {
      return Kind.UNANSWERED;
    } else if (error.means(Meaning.NONCE_TAKEN)) {
      return Kind.NONCE_TAKEN;
    } else if (error.means(Meaning.REFUSED)) {
      return Kind.REFUSED;
    }
    return error.asksForPatience() ? Kind.UNANSWERED : Kind.UNCLEAR;
  }

  /** Returns whether the bytes may have reached a pool or a sequencer. */
  boolean mayHaveArrived() {
    return kind != Kind.REFUSED && kind != Kind.NONCE_TAKEN;
  }

  String words() {
    if (reply instanceof Reply.Refusal refusal) {
      return refusal.error().explanation();
    }
    return reply instanceof Reply.None none ? String.valueOf(none.failure().getMessage()) : "";
  }
}
