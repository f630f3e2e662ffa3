package dev.operationsgen.runtime.evm.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Carries one JSON-RPC request to one node, once. */
public interface Transport {
  /** Names the node without any credential. */
  String label();

  /**
   * Returns the result.
   *
   * @throws NodeError if the node answered with an error
   * @throws TransportFailure if it is not known whether the node acted on the request
   */
  JsonNode send(String method, List<?> params) throws TransportFailure;

  void close();
}
