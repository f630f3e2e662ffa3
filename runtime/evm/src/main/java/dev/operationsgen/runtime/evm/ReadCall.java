package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.internal.engine.Action;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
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
    return callAt(invocation.chain().node.newest());
  }

  /** Like {@link #call()}, in the state after a given block. */
  public R call(long blockNumber) {
    return callAt(Json.hex(blockNumber));
  }

  private R callAt(String block) {
    return ask(invocation.chain().node.questions(), block).get();
  }

  private Supplier<R> ask(Questions questions, String block) {
    Supplier<Bytes> result =
        invocation.ask(questions, invocation.chain().signerAddress().orElse(null), block);
    return () -> function.decodeResult(result.get());
  }

  static <R> List<R> callAll(EvmChain chain, List<? extends ReadCall<R>> reads) {
    for (ReadCall<R> read : reads) {
      if (!read.invocation.chain().selector().equals(chain.selector())) {
        throw new IllegalArgumentException(
            read + " is on " + read.invocation.chain() + ", not on " + chain);
      }
    }
    String block = reads.isEmpty() ? Eth.LATEST : Json.hex(chain.node.head());
    Questions questions = chain.node.questions();
    List<Supplier<R>> answers =
        reads.stream().map((ReadCall<R> read) -> read.ask(questions, block)).toList();
    List<R> results = new ArrayList<>();
    try {
      answers.forEach(answer -> results.add(answer.get()));
    } catch (RuntimeException e) {
      ReadCall<R> read = reads.get(results.size());
      throw named("read " + results.size() + ", " + read.invocation.describe() + ": ", e);
    }
    return Collections.unmodifiableList(results);
  }

  /** Returns a failure of the class that {@link #call()} throws, which says whose it is. */
  private static RuntimeException named(String name, RuntimeException failure) {
    String message = name + failure.getMessage();
    if (failure instanceof RevertException revert) {
      return new RevertException(message, revert.reason(), revert.data(), null);
    } else if (failure instanceof NoCodeException) {
      return new NoCodeException(message);
    } else if (failure instanceof AbiDecodingException) {
      return new AbiDecodingException(message);
    }
    return failure instanceof RpcException
        ? new RpcException(message, failure.getCause())
        : failure;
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
