package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Child;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.FaultyProxy.Call;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.web3j.crypto.ContractUtils;
import org.web3j.crypto.TransactionDecoder;

/**
 * Kills a script with SIGKILL again and again, and compares the chain with an undisturbed run's.
 */
class CrashTest {
  private static final String SEND = "eth_sendRawTransaction";
  private static final int KILLS = Integer.getInteger("kills", 0);
  private static final int KILLS_PER_CHAIN = 20;

  private enum Moment {
    AFTER_SIGNING,
    AFTER_JOURNAL_WRITE,
    AFTER_BROADCAST,
    AFTER_FEE_BUMP,
    BEFORE_RESULT,
    RANDOM
  }

  private static List<Object> undisturbed;

  @TempDir Path folder;

  @BeforeAll
  static void runUndisturbed() {
    try (LocalChain local = LocalChain.start()) {
      CrashScript.run(Bundle.inMemory(), local.chain());
      undisturbed = state(local.chain());
    }
    assertThat(undisturbed)
        .containsExactly(
            CrashScript.TRANSACTIONS,
            BigInteger.valueOf(6L * CrashScript.ROUNDS),
            BigInteger.valueOf(6L * CrashScript.ROUNDS - 2),
            BigInteger.valueOf(2L * CrashScript.ROUNDS),
            BigInteger.valueOf(CrashScript.ROUNDS))
        .inOrder();
  }

  private static List<Object> state(EvmChain chain) {
    Address deployer = chain.signerAddress().orElseThrow();
    Token token =
        Token.at(
            chain,
            Address.of(
                ContractUtils.generateContractAddress(deployer.toString(), BigInteger.ZERO)));
    Vault vault =
        Vault.at(
            chain,
            Address.of(ContractUtils.generateContractAddress(deployer.toString(), BigInteger.ONE)));
    return List.of(
        OnAnvil.nonce(chain, deployer),
        token.balanceOf(CrashScript.ALICE).call(),
        vault.limitOf(CrashScript.ALICE).call(),
        vault.count().call(),
        chain.balanceOf(vault.address()));
  }

  /** Odd seeds run behind a bad network. Without the profile, one of them stands for all. */
  static IntStream seeds() {
    return KILLS == 0
        ? IntStream.of(1)
        : IntStream.range(0, Math.floorDiv(KILLS + KILLS_PER_CHAIN - 1, KILLS_PER_CHAIN));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aKilledScriptResumesToTheSameState(int seed) throws Exception {
    Random random = new Random(seed);
    List<Moment> moments = new ArrayList<>(List.of(Moment.values()));
    moments.addAll(
        Collections.nCopies(KILLS == 0 ? 1 : KILLS_PER_CHAIN - moments.size(), Moment.RANDOM));
    Collections.shuffle(moments, random);
    FaultyProxy.Rule network = seed % 2 == 0 ? Call::forward : new Weather(seed);

    try (LocalChain local = LocalChain.start()) {
      for (Moment moment : moments) {
        try (FaultyProxy proxy = new FaultyProxy(local.url())) {
          killAt(moment, local.chain(), proxy, network, random);
        }
      }
      try (FaultyProxy proxy = new FaultyProxy(local.url())) {
        proxy.set(network);
        for (int run = 0; run < 2; run++) {
          try (Child child = start(proxy, 0)) {
            assertThat(child.awaitKilled()).isFalse();
            assertThat(child.output()).contains("unresolved: []");
          }
          assertThat(state(local.chain())).isEqualTo(undisturbed);
        }
      }
    }
  }

  private void killAt(
      Moment moment, EvmChain chain, FaultyProxy proxy, FaultyProxy.Rule network, Random random)
      throws Exception {
    CompletableFuture<Child> started = new CompletableFuture<>();
    AtomicInteger requestsLeft = new AtomicInteger(3 + random.nextInt(KILLS == 0 ? 90 : 60));
    long delayMicros = random.nextInt(8_000);
    Set<String> versions = ConcurrentHashMap.newKeySet();
    chain.request("evm_setAutomine", moment != Moment.AFTER_FEE_BUMP);
    proxy.set(
        call -> {
          Child child = started.join();
          boolean isNewVersion = call.is(SEND) && versions.add(call.param(0).asText());
          boolean isResult =
              call.is("eth_getTransactionReceipt") && call.forward().body().contains("blockHash");
          if (moment == Moment.RANDOM && requestsLeft.decrementAndGet() == 0) {
            CompletableFuture.delayedExecutor(delayMicros, TimeUnit.MICROSECONDS)
                .execute(child::kill);
          } else if ((moment == Moment.AFTER_JOURNAL_WRITE && isNewVersion)
              || (moment == Moment.BEFORE_RESULT && isResult)) {
            child.kill();
            return Reply.DROP;
          } else if (isNewVersion
              && (moment == Moment.AFTER_BROADCAST
                  || (moment == Moment.AFTER_FEE_BUMP && isBumped(versions)))) {
            call.forward();
            child.kill();
            return Reply.DROP;
          }
          return network.apply(call);
        });
    try (Child child = start(proxy, moment == Moment.AFTER_SIGNING ? 1 + random.nextInt(2) : 0)) {
      started.complete(child);
      if (moment == Moment.AFTER_SIGNING) {
        OnAnvil.eventually(() -> child.output().contains(CrashScript.STALLED));
        child.kill();
      }
      assertWithMessage("killed at %s", moment).that(child.awaitKilled()).isTrue();
    }
    chain.request("evm_setAutomine", true);
    chain.request("evm_mine");
  }

  private static boolean isBumped(Set<String> versions) {
    return versions.stream()
            .map(raw -> TransactionDecoder.decode(raw).getNonce())
            .distinct()
            .count()
        < versions.size();
  }

  private Child start(FaultyProxy proxy, int stallAfter) throws IOException {
    return new Child(
        folder,
        CrashScript.class,
        proxy.url(),
        folder.resolve("crash.journal").toString(),
        Integer.toString(stallAfter));
  }

  @Test
  void aProgramThatReadsItsJournalStillKeepsOthersOut() throws Exception {
    Path journal = folder.resolve("read.journal");
    try (LocalChain local = LocalChain.start();
        Bundle bundle = Bundle.journaled(journal)) {
      bundle.remember("key", String.class, () -> "value");
      assertThat(Files.readString(journal)).contains("value");
      assertThat(
              Run.of(Run.main(CrashScript.class, List.of(), local.url(), journal.toString(), "0"))
                  .err())
          .contains("in use by another process");
    }
  }

  @Test
  void aSecondProcessIsRefused() throws Exception {
    try (LocalChain local = LocalChain.start();
        FaultyProxy proxy = new FaultyProxy(local.url());
        Child child = start(proxy, 1)) {
      OnAnvil.eventually(() -> child.output().contains(CrashScript.STALLED));
      assertThat(
              assertThrows(
                  JournalException.class, () -> Bundle.journaled(folder.resolve("crash.journal"))))
          .hasMessageThat()
          .contains("in use by another process");
    }
  }

  /** A limit on the size of files fails a write in its middle, as a full disk does. */
  @Test
  void aFullDiskStopsTheStepBeforeItsBroadcast() throws Exception {
    try (LocalChain local = LocalChain.start()) {
      Path journal = folder.resolve("full.journal");
      ProcessBuilder limited =
          Run.main(
              CrashScript.class, List.of("-XX:-UsePerfData"), local.url(), journal.toString(), "0");
      limited.command().addAll(0, List.of("bash", "-c", "ulimit -f 12 && exec \"$@\"", "limited"));

      assertThat(Run.of(limited).err()).contains("cannot write the journal");
      assertThat(Files.readString(journal)).containsMatch("\"type\":\"signed\"[^\n]*$");
      assertThat(OnAnvil.nonce(local.chain(), LocalChain.signer(0).address())).isEqualTo(1);
      try (Bundle bundle = Bundle.journaled(journal)) {
        CrashScript.run(bundle, local.chain());
      }
      assertThat(state(local.chain())).isEqualTo(undisturbed);
    }
  }
}
