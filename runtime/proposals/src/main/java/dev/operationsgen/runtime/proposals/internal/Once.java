package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.internal.send.TransactionSigning;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A transaction that its contract takes only once, and that anyone may send. The chain decides
 * whether it is still to be sent. Each is an operation of its own, so that skipping one never
 * diverges from a journal.
 *
 * @param key tells it from all others of its action
 */
public record Once(Bundle bundle, EvmChain chain, String action, String which, String key) {
  public void run(Consumer<Bundle> work) {
    Operation<EvmChain, String, Void> operation =
        SelfContained.operation(
            "proposal:" + action,
            "Sends a transaction of a proposal, unless the chain shows it",
            Void.class,
            (inner, on, input) -> {
              work.accept(inner);
              return null;
            });
    // The contracts refuse a repeat, so a revert that an earlier run caught is safe to try anew.
    bundle.execute(
        operation.bind(chain, which),
        ExecuteOptions.defaults().withIdempotencyKey(key).allowingDivergence().tryingAnew());
  }

  /**
   * Returns the receipt, or nothing if the chain shows that somebody else has sent it.
   *
   * @param arguments not asked where a transaction is on its way: that is followed to its end, also
   *     if it would have other signatures now
   */
  public static <A> Optional<Receipt> send(
      Bundle inner,
      BoundContract target,
      ContractFunction<A, ?> function,
      Supplier<A> arguments,
      BooleanSupplier happened) {
    Optional<A> onItsWay =
        Run.of(inner)
            .read(
                state ->
                    state
                        .unresolvedIn(Scope.of(inner).key())
                        .map(step -> step.open().get(0))
                        .findFirst())
            .map(signed -> function.decodeCall(TransactionSigning.messageOf(signed).data()));
    if (onItsWay.isEmpty() && happened.getAsBoolean()) {
      return Optional.empty();
    }
    try {
      return inner
          .execute(target.write(function, onItsWay.orElseGet(arguments)))
          .output()
          .receipt();
    } catch (RevertException e) {
      if (!happened.getAsBoolean()) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
