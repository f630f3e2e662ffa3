package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.internal.Node;
import dev.operationsgen.runtime.internal.engine.Action;
import org.jspecify.annotations.Nullable;

/**
 * A call of a {@code view} or {@code pure} function. Executed in a bundle, its result is recorded
 * and replayed. Immutable.
 *
 * @param <R> the result
 */
public final class ReadCall<R> extends Step<R> {
  private final Invocation invocation;
  private final ContractFunction<?, R> function;

  ReadCall(Invocation invocation, ContractFunction<?, R> function) {
    this.invocation = invocation;
    this.function = function;
  }

  /**
   * Asks the chain now, as the signer if there is one.
   *
   * @throws RevertException if the contract reverts
   * @throws NoCodeException if there is no contract
   */
  public R call() {
    return callAt("latest");
  }

  /** Like {@link #call()}, in the state after a given block. */
  public R call(long blockNumber) {
    return callAt(Node.hex(blockNumber));
  }

  private R callAt(String block) {
    return function.decodeResult(
        invocation.call(invocation.chain().signerAddress().orElse(null), block));
  }

  @Override
  public Definition definition() {
    return invocation.definition();
  }

  @Override
  protected Action<R> action() {
    return new Recorded();
  }

  private final class Recorded extends EvmAction implements Action.Read<R> {
    Recorded() {
      super(invocation.chain(), invocation.reverts());
    }

    @Override
    public String identity() {
      return invocation.identity("read");
    }

    @Override
    public JsonNode input() {
      return invocation.toJson();
    }

    @Override
    public R read() {
      return call();
    }

    @Override
    @SuppressWarnings("NullAway") // Null only as the value of Void.
    public JsonNode storeOutput(@Nullable R output) {
      JsonNode fields = AbiJson.toTree(function.outputs, output);
      return function.outputs.isSingle() ? fields.elements().next() : fields;
    }

    @Override
    public R restoreOutput(JsonNode stored) {
      AbiTuple<R> outputs = function.outputs;
      return AbiJson.fromTree(
          outputs,
          outputs.isSingle()
              ? JsonNodeFactory.instance.objectNode().set(outputs.names().get(0), stored)
              : stored);
    }
  }
}
