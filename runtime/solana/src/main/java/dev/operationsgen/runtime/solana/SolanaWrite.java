package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.internal.send.Order;
import dev.operationsgen.runtime.solana.internal.send.Sender;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One transaction as a step. */
final class SolanaWrite<O> extends Step<O> {
  private final BoundProgram program;
  private final Definition definition;
  private final JsonNode input;
  private final Class<O> outputType;
  private final Function<WriteLog, Order> order;
  private final Function<Optional<Trace>, O> output;

  SolanaWrite(
      BoundProgram program,
      Definition definition,
      JsonNode input,
      Class<O> outputType,
      Function<WriteLog, Order> order,
      Function<Optional<Trace>, O> output) {
    this.program = program;
    this.definition = definition;
    this.input = input;
    this.outputType = outputType;
    this.order = order;
    this.output = output;
  }

  /** Sends it without a journal. */
  O sendNow() {
    SolanaAction.requireNoRunningStep(definition.description());
    return output.apply(program.chain.newSender().sendOnly(order.apply(NoLog.INSTANCE)));
  }

  @Override
  public Definition definition() {
    return definition;
  }

  @Override
  protected Action<O> action() {
    return new Recorded();
  }

  private final class Recorded extends SolanaAction implements Action.Write<O> {
    Recorded() {
      super(program.chain, definition.id(), input);
    }

    @Override
    public String summary() {
      return definition.description()
          + " "
          + Printable.shortened(input().toString(), 400)
          + " from "
          + chain().account()
          + ", with hash "
          + ByteString.utf8(identity()).sha256().slice(0, 4);
    }

    @Override
    public Action.Convoy newConvoy() {
      return chain().newSender();
    }

    @Override
    public Supplier<O> join(Action.Convoy convoy, WriteLog log) {
      Supplier<Optional<Trace>> sent = ((Sender) convoy).add(order.apply(log));
      return () -> output.apply(sent.get());
    }

    @Override
    public JsonNode storeOutput(@Nullable O value) {
      return StoredValues.store(value);
    }

    @Override
    public @Nullable O restoreOutput(JsonNode stored) {
      return StoredValues.restore(stored, outputType);
    }
  }
}
