package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.node.NullNode;
import java.util.Optional;
import java.util.function.Supplier;

/** What a node has said to a query. */
public record Answer<T>(Query<T> query, Supplier<Reply> reply) {
  /**
   * Throws {@link NodeError} if that was the answer, and {@code RpcException} if there was none.
   */
  public T get() {
    Reply given = reply.get();
    if (given instanceof Reply.Refusal refusal) {
      if (!refusal.error().means(Meaning.INDEXING)) {
        throw refusal.error();
      }
      return query.reader().apply(NullNode.getInstance());
    }
    if (given instanceof Reply.None none) {
      throw Rpc.failed(query.call().method(), none.failure());
    }
    return query.reader().apply(((Reply.Result) given).json());
  }

  /** Like {@link #get}, for a caller that only reports an error. */
  public T require() {
    try {
      return get();
    } catch (NodeError e) {
      throw Rpc.failed(query.call().method(), e);
    }
  }

  /** Returns nothing where the node does not offer the method, or has no result. */
  public Optional<T> ifOffered() {
    Reply given = reply.get();
    // Gateways turn away methods that they do not offer with an HTTP status.
    boolean isTurnedAway = !(given instanceof Reply.Result) && Rpc.asFailure(given).isPermanent();
    return isTurnedAway || (given instanceof Reply.Result result && result.json().isNull())
        ? Optional.empty()
        : Optional.of(require());
  }

  public Optional<NodeError> error() {
    return reply.get() instanceof Reply.Refusal refusal
        ? Optional.of(refusal.error())
        : Optional.empty();
  }
}
