package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.simulation.world.Trouble;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Turns on a thread pool, at their worst moments. */
class PoolTest extends Scenario {
  /** A queued turn starts and writes between another turn's failure and its fallback. */
  private Consumer<Bundle> pool(ExecuteOptions options, Runnable afterFallback) {
    return bundle -> {
      AtomicBoolean started = new AtomicBoolean();
      Runnable second =
          () -> {
            if (!started.getAndSet(true)) {
              onAnotherThread(
                  () ->
                      bundle.execute(
                          sequence("turn", 2, steps -> steps.execute(far.pay(8, 1))),
                          PLAIN.withIdempotencyKey("2")));
            }
          };
      Consumer<Bundle> first =
          steps -> {
            orElse(
                () -> steps.execute(a.pay(7, 1)),
                () -> {
                  second.run();
                  world.heal();
                  steps.execute(far.credit(7, 2));
                });
            afterFallback.run();
          };
      bundle.execute(sequence("turn", 1, first), options.withIdempotencyKey("1"));
      second.run();
    };
  }

  @Test
  void aRerunMeetsTheFailure() {
    world.setTrouble(0, Trouble.NO_FUNDS);
    killed(pool(PLAIN, world::kill));
    assertEndsWith(pool(PLAIN, () -> {}), "8:1", "7:2");
  }

  @Test
  void anOpenTransactionThatOneTurnIsTakingUpServesNoEqualTurnBesideIt() {
    Consumer<Bundle> turn =
        bundle -> bundle.execute(sequence("turn", steps -> steps.execute(a.pay(7, 1))));
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    assertThrows(OutcomeUnknownException.class, () -> run(turn));
    world.heal();
    AtomicBoolean joined = new AtomicBoolean();
    run(
        bundle -> {
          world.onBoundary(
              what -> {
                if (what.equals("eth_getTransactionReceipt") && !joined.getAndSet(true)) {
                  onAnotherThread(() -> turn.accept(bundle));
                }
              });
          turn.accept(bundle);
        });
    assertThat(paid()).containsExactly("7:1", "7:1");
  }

  @Test
  void aRetryMeetsTheFailure() {
    AtomicBoolean hiccup = new AtomicBoolean(true);
    world.chain(0).block(1);
    run(pool(RETRY, () -> Integer.parseInt(hiccup.getAndSet(false) ? "fails" : "1")));
    assertThat(paid()).containsExactly("8:1", "7:2");
  }
}
