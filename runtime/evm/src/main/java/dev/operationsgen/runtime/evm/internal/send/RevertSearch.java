package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.Printable;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Finds why a mined transaction failed, which its receipt does not say. */
public final class RevertSearch {
  /** The revert data, and what to say where there is none. */
  public record Found(Bytes data, String explanation) {}

  private RevertSearch() {}

  public static Found find(Node node, Message message, Mined mined) {
    Node patient = node.until(Deadline.after(Duration.ofSeconds(5)));
    Optional<Found> traced = Optional.empty();
    try {
      traced = traced(patient, mined);
      if (traced.filter(found -> found.data().size() > 0).isPresent()) {
        return traced.get();
      }
      // A replay has all the gas there is, so if that passes, gas is the likely cause.
      Optional<Found> replayed =
          replayed(patient, message, mined.blockNumber() - 1)
              .or(() -> replayed(patient, message, mined.blockNumber()));
      return replayed.isPresent() ? traced.orElse(replayed.get()) : shortOfGas(traced, mined);
    } catch (RpcException e) {
      return traced.orElse(new Found(Bytes.EMPTY, "the node did not say why"));
    }
  }

  private static Found shortOfGas(Optional<Found> traced, Mined mined) {
    return new Found(
        Bytes.EMPTY,
        traced.map(found -> found.explanation() + "; ").orElse("")
            + "it used "
            + mined.gasUsed()
            + " gas and may have run out. If so, give it more with withGasLimit(...)");
  }

  /** Only a trace is exact: a replay cannot see the transactions before it in its block. */
  private static Optional<Found> traced(Node node, Mined mined) {
    Map<String, Object> tracer =
        Map.of("tracer", "callTracer", "tracerConfig", Map.of("onlyTopCall", true));
    return node.ask(Eth.other("debug_traceTransaction", mined.hash().toHex(), tracer))
        .ifOffered()
        .filter(trace -> trace.hasNonNull("error"))
        .map(
            trace ->
                new Found(
                    trace.hasNonNull("output") ? Json.bytes(trace.path("output")) : Bytes.EMPTY,
                    Printable.shortened(trace.path("error").asText(), 200)));
  }

  private static Optional<Found> replayed(Node node, Message message, long block) {
    try {
      node.ask(Eth.call(message, Json.hex(block))).get();
      return Optional.empty();
    } catch (NodeError e) {
      return e.revertData().map(data -> new Found(data, e.explanation()));
    }
  }
}
