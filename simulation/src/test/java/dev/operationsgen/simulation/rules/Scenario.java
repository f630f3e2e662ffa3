package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.simulation.disk.ModelDisk;
import dev.operationsgen.simulation.world.Coin;
import dev.operationsgen.simulation.world.Killed;
import dev.operationsgen.simulation.world.World;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs scripts on the model chains. Coins {@code a} and {@code b} are on one, {@code far} is not.
 */
abstract class Scenario {
  static final String JOURNAL = "/repo/pay.journal";
  static final ExecuteOptions PLAIN = ExecuteOptions.defaults();
  static final ExecuteOptions LEAVE = PLAIN.allowingDivergence();
  static final ExecuteOptions ANEW = PLAIN.tryingAnew();
  static final ExecuteOptions RETRY =
      PLAIN.withRetry(new RetryPolicy(3, Duration.ZERO, Duration.ZERO));

  final World world = new World();
  final ModelDisk disk = world.disk();
  List<EvmChain> chains;
  Coin a;
  Coin b;
  Coin far;

  final void connect() {
    chains = world.connect();
    a = new Coin(chains.get(0), 1);
    b = new Coin(chains.get(0), 2);
    far = new Coin(chains.get(1), 1);
  }

  final void run(Consumer<Bundle> script) {
    connect();
    try (Bundle bundle = Bundle.journaled(disk.path(JOURNAL))) {
      script.accept(bundle);
    }
  }

  /** Shows the journal a chain first, so that no finished handler runs only to show it. */
  final Consumer<Bundle> afterARead(Consumer<Bundle> script) {
    return bundle -> {
      bundle.execute(a.price(9));
      script.accept(bundle);
    };
  }

  /** Runs a script that is killed on its way, or else at its end. */
  final void killed(Consumer<Bundle> script) {
    assertThrows(Killed.class, () -> run(script.andThen(bundle -> world.kill())));
    world.heal();
  }

  /** Returns the message with which a script is refused, having sent nothing. */
  final String refused(Consumer<Bundle> script) {
    List<String> before = paid();
    String message = assertThrows(DivergenceException.class, () -> run(script)).getMessage();
    assertThat(paid()).isEqualTo(before);
    return message;
  }

  /** Runs a script twice, and expects all that has ever been paid. */
  final void assertEndsWith(Consumer<Bundle> script, String... payments) {
    run(script);
    assertThat(paid()).containsExactlyElementsIn(payments);
    String journal = disk.text(JOURNAL);
    run(script);
    assertThat(paid()).containsExactlyElementsIn(payments);
    assertThat(disk.text(JOURNAL)).isEqualTo(journal);
  }

  /** Returns each payment as its payee and amount, such as {@code 7:10}. */
  final List<String> paid() {
    return IntStream.range(0, World.CHAINS)
        .boxed()
        .flatMap(chain -> world.chain(chain).effects().stream())
        .map(effect -> (effect.isDeployment() ? "new" : effect.payee()) + ":" + effect.amount())
        .toList();
  }

  static Step<Void> sequence(String id, Consumer<Bundle> body) {
    return sequence(id, "", body);
  }

  static Step<Void> sequence(String id, Object input, Consumer<Bundle> body) {
    return Sequence.<String, Object, Void>of(
            id,
            "1.0.0",
            "",
            Void.class,
            (bundle, none, given) -> {
              body.accept(bundle);
              return null;
            })
        .bind("", input);
  }

  /** The fallback pays 7:2, on the other chain. */
  final Consumer<Bundle> withFallback(Step<?> primary, ExecuteOptions options) {
    return bundle ->
        orElse(() -> bundle.execute(primary, options), () -> bundle.execute(far.credit(7, 2)));
  }

  static void orElse(Runnable first, Runnable second) {
    try {
      first.run();
    } catch (RuntimeException e) {
      second.run();
    }
  }

  static void onAnotherThread(Runnable work) {
    try {
      CompletableFuture.runAsync(work, task -> new Thread(task).start()).join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  /** Returns the warnings of an action. */
  static String logOf(Runnable action) {
    PrintStream original = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(original);
    }
    return log.toString(UTF_8);
  }
}
