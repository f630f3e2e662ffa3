package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What running the same script again does. */
class ReplayTest extends Reruns {
  private static final ExecuteOptions RETRY =
      ExecuteOptions.defaults().withRetry(new RetryPolicy(3, Duration.ZERO, Duration.ZERO));

  @Test
  void twoEqualWritesAreTwoAndABackAndForthEndsAtTheLast() {
    assertSendsOnlyOnce(
        5,
        bundle -> {
          bundle.execute(vault.add());
          bundle.execute(vault.add());
          LongStream.of(1, 2, 1)
              .forEach(limit -> bundle.execute(vault.setLimit(ALICE, big(limit))));
        });
    assertThat(count()).isEqualTo(2);
    assertThat(vault.limitOf(ALICE).call()).isEqualTo(big(1));
  }

  @Test
  void gasAndFeesAreNoPartOfAnIdentityButQualifiersAndKeysAre() {
    run(bundle -> bundle.execute(vault.add()));
    assertSendsOnlyOnce(
        3,
        bundle -> {
          bundle.execute(vault.add().withOptions(SendOptions.defaults().withGasLimit(99_999)));
          bundle.execute(vault.add(), ExecuteOptions.defaults().withIdempotencyKey("again"));
          bundle.execute(Token.deploy(chain, "T", TEN).withQualifier("a"));
          bundle.execute(Token.deploy(chain, "T", TEN).withQualifier("b"));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCaughtRevertAndItsRetryAreNotSentAgain(boolean mined) {
    WriteCall<?> withdraw =
        vault
            .withdraw(TEN)
            .withOptions(
                mined ? SendOptions.defaults().withGasLimit(99_999) : SendOptions.defaults());
    assertSendsOnlyOnce(
        mined ? 4 : 3,
        bundle -> {
          assertThat(
                  assertThrows(RevertException.class, () -> bundle.execute(withdraw))
                      .error(Vault.LIMIT_EXCEEDED_ERROR))
              .isPresent();
          bundle.execute(vault.setLimit(OWNER, big(100)));
          bundle.execute(withdraw);
          bundle.execute(vault.add());
        });
    assertThat(vault.limitOf(OWNER).call()).isEqualTo(big(90));
  }

  @Test
  void aRevertThatEndedItsRunIsTriedAnew() {
    assertThrows(RevertException.class, () -> run(bundle -> bundle.execute(vault.withdraw(TEN))));
    vault.setLimit(OWNER, TEN).send();
    assertSendsOnlyOnce(1, bundle -> bundle.execute(vault.withdraw(TEN)));
  }

  @Test
  void aFallbackStaysTheOnlyWriteAfterThePrimaryWouldSucceed() {
    Consumer<Bundle> script =
        bundle -> {
          assertThrows(RevertException.class, () -> bundle.execute(withdrawTen.bind(vault, "")));
          bundle.execute(deposit.bind(vault, 1L));
        };
    run(script);
    vault.setLimit(OWNER, TEN).send();
    assertSendsOnlyOnce(0, script);
    assertSendsOnlyOnce(
        1,
        bundle ->
            bundle.execute(
                withdrawTen.bind(vault, ""), ExecuteOptions.defaults().allowingDivergence()));
  }

  @Test
  void neitherARetryNorARerunJoinsAFallbackWithWhatItStoodInFor() {
    AtomicInteger attempts = new AtomicInteger();
    Sequence<Vault, String, Void> outer =
        Sequence.of(
            "outer",
            "1.0.0",
            "",
            Void.class,
            (bundle, target, none) -> {
              try {
                bundle.execute(withdrawTen.bind(target, ""), RETRY);
              } catch (RevertException e) {
                bundle.execute(deposit.bind(target, 1L));
              }
              bundle.execute(target.setLimit(OWNER, TEN));
              if (attempts.incrementAndGet() < 5) {
                throw new IOException();
              }
              return null;
            });
    assertThrows(
        OperationException.class,
        () -> run(bundle -> bundle.execute(outer.bind(vault, ""), RETRY)));
    assertSendsOnlyOnce(0, bundle -> bundle.execute(outer.bind(vault, ""), RETRY));
    assertThat(List.of(vault.limitOf(OWNER).call(), chain.balanceOf(vault.address())))
        .containsExactly(TEN, big(1))
        .inOrder();
  }

  @Test
  void aRetryThatWasCutOffWithItsTransactionOpenIsTakenUp() {
    Sequence<Vault, Long, WriteOutput> withdraw =
        Sequence.of(
            "withdraw",
            "1.0.0",
            "",
            WriteOutput.class,
            (bundle, target, amount) -> {
              if (amount < 0) {
                throw new IOException();
              }
              return bundle.execute(target.withdraw(big(amount)).withOptions(IMPATIENT)).output();
            });
    vault.setLimit(OWNER, big(1)).send();
    List<Step<WriteOutput>> steps =
        List.of(
            withdraw.bind(viaProxy, -1L, (attempt, failure, previous) -> 1L),
            withdraw.bind(
                viaProxy,
                10L,
                (attempt, failure, previous) -> {
                  if (vault.limitOf(OWNER).call().signum() == 0) {
                    vault.setLimit(OWNER, TEN).send();
                  }
                  return previous;
                }));
    for (int count = 1; count <= 2; count++) {
      List<Step<WriteOutput>> soFar = steps.subList(0, count);
      Consumer<Bundle> script = bundle -> soFar.forEach(step -> bundle.execute(step, RETRY));
      proxy.on(SEND, call -> FaultyProxy.Reply.DROP);
      assertThrows(OutcomeUnknownException.class, () -> run(script));
      proxy.heal();
      assertSendsOnlyOnce(1, script);
    }
  }

  @Test
  void aFallbackOnAPoolThreadIsNotJoinedByItsPrimary() {
    Consumer<Bundle> script =
        bundle ->
            CompletableFuture.runAsync(
                    () -> {
                      assertThrows(
                          RevertException.class, () -> bundle.execute(withdrawTen.bind(vault, "")));
                      bundle.execute(deposit.bind(vault, 1L));
                    })
                .join();
    run(script);
    vault.setLimit(OWNER, TEN).send();
    assertSendsOnlyOnce(0, script);
  }

  @Test
  void aRunThatDiedInARetryResumesWithThatAttemptsInput() {
    AtomicBoolean die = new AtomicBoolean(true);
    Sequence<Vault, Long, Void> pay =
        Sequence.of(
            "pay",
            "1.0.0",
            "",
            Void.class,
            (bundle, target, wei) -> {
              if (wei == 1) {
                throw new IOException("too little");
              }
              bundle.execute(target.deposit().withValue(big(wei)));
              if (die.getAndSet(false)) {
                throw new AssertionError("as if killed");
              }
              bundle.execute(target.add());
              return null;
            });
    AtomicLong offer = new AtomicLong(1);
    Consumer<Bundle> script =
        bundle ->
            bundle.execute(
                pay.bind(vault, 1L, (attempt, failure, previous) -> offer.incrementAndGet()),
                RETRY);
    assertThrows(AssertionError.class, () -> run(script));
    assertSendsOnlyOnce(1, script);
    assertThat(chain.balanceOf(vault.address())).isEqualTo(big(2));
  }

  @Test
  void aRetriedSequenceThatHidesItsChainReplaysAndNoticesAReset() {
    AtomicReference<Vault> hidden = new AtomicReference<>(vault);
    Sequence<String, Long, Void> pay =
        Sequence.of(
            "pay",
            "1.0.0",
            "",
            Void.class,
            (bundle, none, amount) -> {
              bundle.execute(hidden.get().withdraw(big(amount)));
              return null;
            });
    Consumer<Bundle> script =
        bundle -> bundle.execute(pay.bind("", 1L, (attempt, failure, previous) -> 0L), RETRY);
    assertSendsOnlyOnce(1, script);
    try (LocalChain reset = LocalChain.start()) {
      hidden.set(Vault.at(reset.chain(), vault.address()));
      assertThrows(JournalException.class, () -> run(script));
    }
  }

  @Test
  void aRetriedSequenceSendsEachWriteOnce() {
    AtomicInteger attempts = new AtomicInteger();
    Sequence<Vault, String, Void> flaky =
        Sequence.of(
            "flaky",
            "1.0.0",
            "",
            Void.class,
            (bundle, target, none) -> {
              bundle.execute(target.add());
              bundle.execute(target.add());
              if (attempts.incrementAndGet() < 3) {
                throw new IOException("not yet");
              }
              bundle.execute(target.add());
              return null;
            });
    assertSendsOnlyOnce(3, bundle -> bundle.execute(flaky.bind(vault, ""), RETRY));
    assertThat(attempts.get()).isEqualTo(3);
  }

  @Test
  void aReadReplaysWhileCallStaysLive() {
    assertSendsOnlyOnce(
        2,
        bundle -> {
          if (bundle.execute(vault.count()).output().signum() == 0) {
            bundle.execute(vault.add());
          }
          bundle.execute(vault.add());
          assertThat(count()).isEqualTo(2);
        });
  }

  @Test
  void forcingSendsOncePerJournal() {
    run(bundle -> bundle.execute(vault.add()));
    assertSendsOnlyOnce(
        1, bundle -> bundle.execute(vault.add(), ExecuteOptions.defaults().forced()));
  }

  @Test
  void parallelSequencesResumeInAnyOrder() {
    assertSendsOnlyOnce(
        8,
        bundle ->
            LongStream.rangeClosed(1, 8)
                .mapToObj(
                    wei ->
                        CompletableFuture.runAsync(
                            () -> bundle.execute(deposit.bind(vault, wei)),
                            task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join));
    assertThat(chain.balanceOf(vault.address())).isEqualTo(big(36));
  }

  @Test
  void oneOperationOnTwoChainsIsTwoSteps() {
    try (LocalChain other = LocalChain.builder().chainId(1337).start()) {
      Vault twin = Vault.deploy(other.chain(), OWNER).send();
      assertSendsOnlyOnce(
          1,
          bundle -> List.of(vault, twin).forEach(each -> bundle.execute(deposit.bind(each, 5L))));
      assertThat(other.chain().balanceOf(twin.address())).isEqualTo(big(5));
    }
  }

  @Test
  void sendInsideAStepPointsToTheBundle() {
    Operation<Vault, String, Receipt> careless =
        Operation.of(
            "careless", "1.0.0", "", Receipt.class, (bundle, target, none) -> target.add().send());
    assertThat(
            assertThrows(
                IllegalStateException.class,
                () -> run(bundle -> bundle.execute(careless.bind(vault, "")))))
        .hasMessageThat()
        .contains("bundle.execute");
    assertThat(count()).isEqualTo(0);
  }

  @Test
  void preparedWritesAreListedAfterAReplayAndNeverForgottenQuietly() {
    Sequence<Vault, String, WriteOutput> sweep =
        Sequence.of(
            "sweep",
            "1.0.0",
            "",
            WriteOutput.class,
            (bundle, target, none) -> bundle.execute(target.sweep()).output());
    assertThat(
            logOf(
                () ->
                    run(
                        bundle -> {
                          bundle.execute(sweep.bind(vault, ""));
                          bundle.execute(vault.add());
                        })))
        .containsMatch(
            "(?s)vault:add-0 is sent .* ahead of vault:sweep.*vault:sweep .* nobody collected it");
    assertThat(
            logOf(
                () ->
                    run(
                        bundle -> {
                          bundle.execute(sweep.bind(vault, ""));
                          assertThat(bundle.prepared().stream().map(PreparedWrite::data).toList())
                              .containsExactly(Vault.SWEEP.selector().toHex());
                        })))
        .isEmpty();
  }
}
