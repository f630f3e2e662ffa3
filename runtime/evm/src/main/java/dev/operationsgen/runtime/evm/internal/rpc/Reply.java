package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;

/** What came back for one {@link Call}. */
public sealed interface Reply {
  record Result(JsonNode json) implements Reply {}

  record Refusal(NodeError error) implements Reply {}

  /** It is not known whether the node acted on the call. */
  record None(TransportFailure failure) implements Reply {}
}
