package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.internal.abi.LoadedContracts;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.rpc.Rpc;
import dev.operationsgen.runtime.evm.internal.send.RevertSearch;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the failures of one function or constructor into exceptions, and those into records. */
record Reverts(ContractType type, String function) {
  String callName() {
    return type.typeAndVersion().type() + "." + function;
  }

  /** Runs a request that executes the contract's code. */
  <T> T decoding(Supplier<T> request) {
    try {
      return request.get();
    } catch (NodeError e) {
      throw decode(e);
    }
  }

  RuntimeException decode(NodeError error) {
    Optional<Bytes> data = error.revertData();
    return data.isPresent()
        ? exception(data.get(), error.explanation(), null)
        : Rpc.failed(callName(), error);
  }

  /** Throws why a receipt does not show success. */
  void requireSuccess(Node node, Message message, Mined mined) {
    if (!mined.succeeded()) {
      RevertSearch.Found found = RevertSearch.find(node, message, mined);
      throw exception(found.data(), found.explanation(), mined.hash());
    }
  }

  RevertException exception(Bytes data, String explanation, @Nullable Bytes hash) {
    RevertReason reason = LoadedContracts.decodeRevert(List.of(type), data);
    String said = data.size() == 0 ? "no revert data; " + explanation : reason.toString();
    return new RevertException(callName() + " reverted: " + said, reason, data, hash);
  }

  Optional<JsonNode> store(RuntimeException failure) {
    if (!(failure instanceof RevertException revert)) {
      return Optional.empty();
    }
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("message", revert.getMessage())
            .put("data", revert.data().toHex());
    revert.transactionHash().ifPresent(hash -> json.put("transactionHash", hash.toHex()));
    return Optional.of(json);
  }

  RevertException restore(JsonNode json) {
    Bytes data = Bytes.fromHex(json.path("data").asText());
    Bytes hash =
        json.has("transactionHash") ? Bytes.fromHex(json.path("transactionHash").asText()) : null;
    return new RevertException(
        json.path("message").asText(),
        LoadedContracts.decodeRevert(List.of(type), data),
        data,
        hash);
  }
}
