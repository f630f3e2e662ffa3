package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.evm.internal.send.Order;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call of a function that changes state. Executed in a bundle, it is sent if its access rule
 * allows the deployer, and prepared for a multisig if not. Immutable.
 *
 * @param <R> what the function returns
 */
public sealed class WriteCall<R> extends Step<WriteOutput> permits PayableCall {
  final Invocation invocation;
  final Function<Bytes, R> result;
  final SendOptions options;

  WriteCall(Invocation invocation, Function<Bytes, R> result, SendOptions options) {
    this.invocation = invocation;
    this.result = result;
    this.options = options;
  }

  /** Returns this call with other gas, fees, confirmations or time-out than its chain's. */
  public WriteCall<R> withOptions(SendOptions overrides) {
    return new WriteCall<>(invocation, result, overrides.over(options));
  }

  /** Returns this call as one that a bundle prepares for a multisig, whatever its access rule. */
  public WriteCall<R> forMultisig() {
    return new WriteCall<>(invocation.forMultisig(), result, options);
  }

  /** Returns this call for a target that has no code, such as a precompile. */
  public WriteCall<R> allowingNoCode() {
    return new WriteCall<>(invocation.allowingNoCode(), result, options);
  }

  /**
   * Sends the transaction whatever its access rule, and waits until it is confirmed.
   *
   * @throws RevertException if the contract reverts
   * @throws NoCodeException if there is no contract
   * @throws OutcomeUnknownException if it may still be mined
   * @throws IllegalStateException inside a running step, which must use {@link Bundle#execute}, or
   *     after {@link #forMultisig()}
   */
  public final Receipt send() {
    EvmChain.requireNoRunningStep(invocation.reverts());
    if (invocation.access() == Access.ONLY_MULTISIG) {
      throw new IllegalStateException(
          invocation.reverts().callName()
              + " is for the multisig, so it is not sent; use bundle.execute(call) or prepare()");
    }
    invocation.chain().requireSender();
    Order order = order(NoLog.INSTANCE, Access.anyone());
    EvmConvoy convoy = new EvmConvoy(invocation.chain());
    Supplier<Optional<Mined>> sent = convoy.add(order, invocation.reverts(), null);
    convoy.send();
    return receipt(sent.get().orElseThrow());
  }

  /** Returns what the function would return to the signer now. Nothing is sent. */
  public final R simulate() {
    return result.apply(invocation.call(invocation.chain().signerAddress().orElse(null)));
  }

  /** Like {@link #simulate()}, as another account, such as a multisig. */
  public final R simulate(Address from) {
    return result.apply(invocation.call(from));
  }

  /** Returns the transaction, without asking the chain anything. */
  public final Transaction prepare() {
    return invocation.transaction();
  }

  @Override
  public final Definition definition() {
    return invocation.definition();
  }

  @Override
  protected final Action<WriteOutput> action() {
    return new Recorded();
  }

  /**
   * A signed transaction is followed unchecked, since it may itself have changed who may send it.
   */
  private Order order(WriteLog log, Access access) {
    EvmChain chain = invocation.chain();
    return chain.order(
        new Intent(
            invocation.reverts().callName(),
            invocation.arguments()::describe,
            invocation.message(chain.requireSender().address())),
        options,
        log,
        (questions, block) -> {
          Runnable code =
              invocation.needsCode()
                  ? chain.requireCode(
                      questions, prepare().to(), invocation.reverts().callName(), block)
                  : () -> {};
          BooleanSupplier isAllowed = access.ask(invocation, questions, block);
          return () -> {
            code.run();
            return isAllowed.getAsBoolean();
          };
        });
  }

  private Receipt receipt(Mined mined) {
    return Receipt.of(mined, prepare().to(), invocation.contract().type.typeAndVersion());
  }

  private final class Recorded extends EvmAction implements Action.Write<WriteOutput> {
    Recorded() {
      super(invocation.chain(), invocation.reverts());
    }

    @Override
    public String identity() {
      return invocation.identity("write");
    }

    @Override
    public JsonNode input() {
      return invocation.toJson();
    }

    @Override
    public String summary() {
      return invocation.describe()
          + describe(invocation.message(chain().signerAddress().orElse(null)));
    }

    @Override
    public Supplier<WriteOutput> join(Action.Convoy convoy, WriteLog log) {
      Order order = order(log, invocation.access());
      Supplier<Optional<Mined>> sent = ((EvmConvoy) convoy).add(order, invocation.reverts(), null);
      return () -> {
        Transaction transaction = prepare();
        Optional<Receipt> receipt = sent.get().map(WriteCall.this::receipt);
        if (receipt.isEmpty()) {
          order.watch().beforePreparing();
          log.prepared(
              new PreparedWrite(
                  chain().selector(),
                  definition().id(),
                  invocation.contract().type.typeAndVersion(),
                  transaction.to().toString(),
                  transaction.data().toHex(),
                  transaction.value()));
        }
        return WriteOutput.of(chain().selector(), transaction, receipt.orElse(null));
      };
    }

    @Override
    public JsonNode storeOutput(@Nullable WriteOutput output) {
      return StoredValues.store(output);
    }

    @Override
    public @Nullable WriteOutput restoreOutput(JsonNode stored) {
      return StoredValues.restore(stored, WriteOutput.class);
    }
  }
}
