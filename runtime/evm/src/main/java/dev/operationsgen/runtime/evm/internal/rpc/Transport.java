package dev.operationsgen.runtime.evm.internal.rpc;

import java.util.List;

/** Carries JSON-RPC requests to one node, once. */
public interface Transport {
  /** Names the node without any credential. */
  String label();

  Reply send(Call call);

  /**
   * Sends the calls as one batch, and returns a reply for each, in their order.
   *
   * @throws TransportFailure if the batch as a whole has no answer, or is turned away
   */
  List<Reply> sendAll(List<Call> calls) throws TransportFailure;

  void close();
}
