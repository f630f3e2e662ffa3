package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import fixtures.v1_0_0.operations.token.Token;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Scripts and habits that could pay twice, on a real node and a real disk. */
class OrdinaryScriptsTest extends Reruns {
  private static final ExecuteOptions LEAVE = ExecuteOptions.defaults().allowingDivergence();

  private Token token;

  @BeforeEach
  void deployToken() {
    token = Token.deploy(chain, "T", big(1_000)).send();
  }

  private List<Long> balances() {
    return Stream.of(ALICE, BOB).map(who -> token.balanceOf(who).call().longValueExact()).toList();
  }

  private static Step<Void> capturing(EvmChain chain, Token token, Address payee) {
    return Sequence.<EvmChain, Long, Void>of(
            "pay",
            "1.0.0",
            "",
            Void.class,
            (steps, on, amount) -> {
              steps.execute(token.transfer(payee, big(amount)));
              return null;
            })
        .bind(chain, 10L);
  }

  @Test
  void aLoopWhoseLambdaUsesItsVariableResumesInAnotherOrder() {
    run(bundle -> bundle.execute(capturing(chain, token, ALICE)));
    assertDiverges(bundle -> bundle.execute(capturing(chain, token, BOB)));
    assertSendsOnlyOnce(
        1,
        bundle ->
            List.of(BOB, ALICE).forEach(to -> bundle.execute(capturing(chain, token, to), LEAVE)));
    assertThat(balances()).containsExactly(10L, 10L);
  }

  @Test
  void aRetryDoesNotPayAnAmountThatItHasWorkedOutAnew() {
    Sequence<Token, String, Void> payATenth =
        Sequence.of(
            "pay-a-tenth",
            "1.0.0",
            "",
            Void.class,
            (steps, from, none) -> {
              steps.execute(from.transfer(ALICE, from.balanceOf(OWNER).call().divide(TEN)));
              throw new IOException("a passing failure");
            });
    ExecuteOptions retry = ExecuteOptions.defaults().withRetry(RetryPolicy.attempts(3));
    assertThrows(
        DivergenceException.class,
        () -> run(bundle -> bundle.execute(payATenth.bind(token, ""), retry)));
    assertThat(balances()).containsExactly(100L, 0L).inOrder();
  }

  @Test
  void leaveForAnInsertedPaymentDoesNotCoverAnEditedOne() {
    run(bundle -> bundle.execute(token.transfer(ALICE, big(100))));
    Consumer<Bundle> inserted = bundle -> bundle.execute(token.transfer(BOB, big(1)), LEAVE);
    run(inserted);
    assertDiverges(inserted.andThen(bundle -> bundle.execute(token.transfer(ALICE, big(101)))));
    assertThat(balances()).containsExactly(100L, 1L).inOrder();
  }

  @Test
  void gitMayStashTheJournalAndAThreadMayBeInterruptedDuringARun() throws Exception {
    git("init");
    git("commit", "--allow-empty", "-m", "Start");
    try (Bundle bundle = Bundle.journaled(journal())) {
      bundle.execute(token.transfer(ALICE, TEN));
      git("add", journal().toString());
      git("stash");
      Thread.currentThread().interrupt();
      bundle.remember("key", String.class, () -> "value");
      assertThat(Thread.interrupted()).isTrue();
      bundle.execute(token.transfer(BOB, TEN));
    }
    assertSendsOnlyOnce(
        0, bundle -> List.of(ALICE, BOB).forEach(to -> bundle.execute(token.transfer(to, TEN))));
    assertThat(balances()).containsExactly(10L, 10L);
  }

  private void git(String... arguments) throws Exception {
    Stream<String> command =
        Stream.of("git", "-c", "user.name=test", "-c", "user.email=test@example.com");
    Run.of(folder, Stream.concat(command, Stream.of(arguments)).toArray(String[]::new)).succeeded();
  }
}
