package dev.operationsgen.runtime.solana.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;

/** Carries one JSON-RPC request, or one batch, to one node, once. */
public interface Transport {
  /** Throws a failure whose message holds no credential. */
  JsonNode post(JsonNode body) throws IOException;

  /** Names the node without any credential. */
  String label();

  default String redact(String words) {
    return words;
  }
}
