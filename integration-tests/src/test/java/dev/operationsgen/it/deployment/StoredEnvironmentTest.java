package dev.operationsgen.it.deployment;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.deployment.View;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class StoredEnvironmentTest extends InFolder {
  private record Limits(List<Vault.SetLimitArgs> limits) {}

  private final Changeset<Limits> setLimits =
      (environment, config) -> {
        Vault target =
            Vault.at(environment.chain(chain.selector(), EvmChain.class), vault.address());
        config
            .limits()
            .forEach(
                limit -> {
                  environment.bundle().execute(target.setLimit(limit.who(), limit.limit()));
                });
        return ChangesetOutput.empty();
      };

  private Changeset<String> deploying(UnaryOperator<ChangesetOutput> finish) {
    return (environment, name) ->
        finish.apply(
            ChangesetOutput.empty()
                .with(
                    environment
                        .bundle()
                        .execute(Token.deploy(environment.chains(EvmChain.class).get(0), name, TEN))
                        .output()));
  }

  @Test
  void aConfigWithGeneratedRecordsIsAppliedOnceAndAnotherUnderItsIdIsRefused() throws IOException {
    Path file =
        Project.write(
            folder.resolve("limits.yaml"), "limits:\n  - who: " + ALICE + "\n    limit: 10\n");
    try (StoredEnvironment stored = load(YAML)) {
      for (int i = 0; i < 2; i++) {
        assertThat(
                stored
                    .apply("limits", setLimits, Changeset.loadConfig(file, Limits.class))
                    .reports())
            .hasSize(1);
      }
      assertThat(
              assertThrows(
                  JournalException.class,
                  () -> stored.apply("limits", setLimits, new Limits(List.of()))))
          .hasMessageThat()
          .contains("another config");
      assertThrows(
          IllegalArgumentException.class,
          () -> stored.apply("../limits", setLimits, new Limits(List.of())));
    }
    assertThat(vault.limitOf(ALICE).call()).isEqualTo(TEN);
    assertThat(nonce()).isEqualTo(2);
    assertThat(Files.readString(folder.resolve("operations_reports/limits-reports.json")))
        .contains("vault:set-limit");

    Project.edit(file, "limit: 10", "limt: 10");
    assertThat(
            assertThrows(
                InvalidFileException.class, () -> Changeset.loadConfig(file, Limits.class)))
        .hasMessageThat()
        .containsMatch("limits.yaml:3: limits\\[0].*limt: unknown field");
  }

  @Test
  void preconditionsComeFirstAndAreNotAskedAgainOnResuming() throws IOException {
    AtomicBoolean crash = new AtomicBoolean(true);
    Changeset<Long> addOnce =
        new Changeset<>() {
          @Override
          public void verify(Environment environment, Long expected) {
            if (count() != expected) {
              throw new IllegalStateException("the count is " + count());
            }
          }

          @Override
          public ChangesetOutput apply(Environment environment, Long expected) throws IOException {
            environment.bundle().execute(vault.add());
            if (crash.getAndSet(false)) {
              throw new IOException();
            }
            return ChangesetOutput.empty();
          }
        };
    try (StoredEnvironment stored = load(YAML)) {
      assertThrows(IllegalStateException.class, () -> stored.apply("add", addOnce, 5L));
      assertThat(count()).isEqualTo(0);
      assertThrows(OperationException.class, () -> stored.apply("add", addOnce, 0L));
      stored.apply("add", addOnce, 0L);
    }
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void aCorrectedConfigKeepsTheWritesThatWereRightAndCannotChangeThem() throws IOException {
    Vault.SetLimitArgs good = new Vault.SetLimitArgs(ALICE, TEN);
    Changeset<List<Long>> withdrawing =
        (environment, amounts) -> {
          setLimits.apply(
              environment,
              new Limits(List.of(new Vault.SetLimitArgs(OWNER, big(amounts.get(0))), good)));
          environment.bundle().execute(vault.withdraw(big(amounts.get(1))));
          return ChangesetOutput.empty();
        };
    try (StoredEnvironment stored = load(YAML)) {
      assertThrows(RevertException.class, () -> stored.apply("w", withdrawing, List.of(5L, 6L)));
      assertThrows(
          DivergenceException.class, () -> stored.apply("w", withdrawing, List.of(6L, 6L)));
      stored.apply("w", withdrawing, List.of(5L, 4L));
    }
    assertThat(nonce()).isEqualTo(4);
  }

  @Test
  void aPreparedWriteLeftOutOfTheProposalsIsAnErrorAndNothingIsSaved() throws IOException {
    Function<Integer, Changeset<String>> proposing =
        writes ->
            (environment, none) -> {
              Bundle bundle = environment.bundle();
              bundle.execute(vault.sweep());
              bundle.execute(vault.sweep());
              return ChangesetOutput.empty()
                  .with(SafeBatch.of(bundle, chain, BOB, "", bundle.prepared().subList(0, writes)));
            };
    try (StoredEnvironment stored = load(YAML)) {
      assertThat(
              assertThrows(
                  UnrecoverableException.class, () -> stored.apply("half", proposing.apply(1), "")))
          .hasMessageThat()
          .contains("none of its proposals:\n  vault:sweep");
      Changeset<String> forgetting =
          (environment, none) -> {
            environment.bundle().execute(vault.sweep());
            return ChangesetOutput.empty();
          };
      assertThat(
              assertThrows(UnrecoverableException.class, () -> stored.apply("all", forgetting, "")))
          .hasMessageThat()
          .contains("put them into a proposal");
      assertThat(Files.exists(folder.resolve("proposals"))).isFalse();
      Proposal proposal = stored.apply("all", proposing.apply(2), "").proposals().get(0);
      assertThat(Files.readString(folder.resolve("proposals/all_safe_batch_0.json")))
          .isEqualTo(proposal.toJson());
    }
  }

  @Test
  void anAddressIsReplacedOnRequestOnlyAndAnOldChangesetDoesNotBringItBack() throws IOException {
    try (StoredEnvironment stored = load(YAML)) {
      stored.apply("first", deploying(UnaryOperator.identity()), "A");
      assertThat(
              assertThrows(
                  IllegalArgumentException.class,
                  () -> stored.apply("second", deploying(UnaryOperator.identity()), "B")))
          .hasMessageThat()
          .contains("ask for replacing");
      stored.apply("second", deploying(ChangesetOutput::replacingAddresses), "B");
      stored.apply("first", deploying(UnaryOperator.identity()), "A");

      View names =
          environment ->
              Map.of(
                  "z",
                  environment.name(),
                  "a",
                  Map.of(
                      chain.selector(),
                      Token.at(chain, environment.dataStore().get(chain, Token.TYPE_AND_VERSION))
                          .name()
                          .call()));
      assertThat(Files.readString(stored.saveView(names)))
          .isEqualTo(
              "{\n  \"a\": {\n    \"7759470850252068959\": \"B\"\n  },\n  \"z\": \"testnet\"\n}");
    }
    assertThat(nonce()).isEqualTo(3);
    assertThat(Project.texts(folder, "").values().toString())
        .doesNotContainMatch("s3cret(?!\"\\])|" + KEY);
  }

  @Test
  void aSecondContractUnderOneKeyGetsAQualifierAndIsNotDeployedAgain() throws IOException {
    Changeset<String> qualified =
        deploying(
            output ->
                ChangesetOutput.empty()
                    .with(output.dataStore().addresses().one().withQualifier("b")));

    try (StoredEnvironment stored = load(YAML)) {
      stored.apply("first", deploying(UnaryOperator.identity()), "A");
      assertThat(
              assertThrows(
                  IllegalArgumentException.class,
                  () -> stored.apply("second", deploying(UnaryOperator.identity()), "B")))
          .hasMessageThat()
          .contains("give the new reference a qualifier");
      stored.apply("second", qualified, "B");

      assertThat(
              stored.environment().dataStore().addresses().list().stream()
                  .map(ref -> Token.at(chain, ref).name().call() + ref.qualifier()))
          .containsExactly("A", "Bb");
    }
    assertThat(nonce()).isEqualTo(3);
  }

  @Test
  void writesThatWereLeftOutOrProposedTwiceAreProposedOnceUnderTheSameId() throws IOException {
    BiFunction<Integer, String, Changeset<String>> proposing =
        (from, key) ->
            (environment, none) -> {
              Bundle bundle = environment.bundle();
              bundle.execute(vault.sweep());
              Proposal first = SafeBatch.of(bundle, chain, BOB, "", bundle.prepared());
              bundle.execute(vault.sweep());
              List<PreparedWrite> rest = bundle.prepared().subList(from, 2);
              ChangesetOutput output = ChangesetOutput.empty().with(first);
              return rest.isEmpty()
                  ? output
                  : output.with(
                      SafeBatch.of(
                          bundle,
                          chain,
                          BOB,
                          "",
                          rest,
                          ExecuteOptions.defaults().withIdempotencyKey(key)));
            };

    try (StoredEnvironment stored = load(YAML)) {
      assertThat(
              assertThrows(
                  UnrecoverableException.class,
                  () -> stored.apply("p", proposing.apply(2, ""), "")))
          .hasMessageThat()
          .contains("none of its proposals");
      assertThat(
              assertThrows(
                  UnrecoverableException.class,
                  () -> stored.apply("p", proposing.apply(0, ""), "")))
          .hasMessageThat()
          .contains("bundle.prepared() lists all so far");
      assertThat(
              assertThrows(
                  JournalException.class, () -> stored.apply("p", proposing.apply(1, ""), "")))
          .hasMessageThat()
          .contains("an idempotency key and leave out");

      assertThat(
              stored.apply("p", proposing.apply(1, "rest"), "").proposals().stream()
                  .map(proposal -> proposal.batches().get(0).calls().size()))
          .containsExactly(1, 1);
    }
    assertThat(Project.texts(folder.resolve("proposals"), ".json")).hasSize(2);
    assertThat(nonce()).isEqualTo(1);
  }

  @Test
  void aWriteThatTheEnvironmentRefusesGoesIntoAChangesetByItsSelector() throws IOException {
    try (StoredEnvironment stored = load(YAML)) {
      Environment reading = stored.environment();
      assertThat(
              assertThrows(
                  NoSuchElementException.class,
                  () -> reading.chain(ChainSelector.of("31337"), EvmChain.class)))
          .hasMessageThat()
          .endsWith("is a chain id, whose selector is " + chain.selector());
      Vault target = Vault.at(reading.chain(chain.selector(), EvmChain.class), vault.address());
      assertThat(
              assertThrows(
                  IllegalStateException.class, () -> reading.bundle().execute(target.add())))
          .hasMessageThat()
          .contains("Write in a changeset, with StoredEnvironment.apply");

      stored.apply(
          "add",
          (environment, none) -> {
            environment.bundle().execute(target.add());
            return ChangesetOutput.empty();
          },
          "");
    }
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void whatAReplayedSequenceDeployedIsStillSavedAndNotDeployedAgain() throws IOException {
    AtomicBoolean crash = new AtomicBoolean(true);
    Sequence<Environment, String, AddressRef> inner =
        Sequence.of(
            "inner",
            "1.0.0",
            "",
            AddressRef.class,
            (bundle, environment, name) ->
                environment.deployIfAbsent(Token.deploy(chain, name, TEN).withQualifier(name)));
    Changeset<String> changeset =
        (environment, none) -> {
          List.of("a", "b")
              .forEach(name -> environment.bundle().execute(inner.bind(environment, name)));
          if (crash.getAndSet(false)) {
            throw new IOException();
          }
          return ChangesetOutput.empty()
              .with(
                  environment
                      .deployIfAbsent(Token.deploy(chain, "b", TEN).withQualifier("b"))
                      .withLabels("main"));
        };
    try (StoredEnvironment stored = load(YAML)) {
      assertThrows(OperationException.class, () -> stored.apply("tokens", changeset, ""));
      stored.apply("tokens", changeset, "");
      assertThat(
              stored.environment().dataStore().addresses().list().stream()
                  .map(ref -> ref.qualifier() + ref.labels())
                  .toList())
          .containsExactly("a[]", "b[main]");
    }
    assertThat(nonce()).isEqualTo(3);
  }

  @Test
  void sequencesThatNeedOneContractShareItInWhicheverOrderTheyResume() throws IOException {
    Function<String, Sequence<Environment, String, AddressRef>> needing =
        id ->
            Sequence.of(
                id,
                "1.0.0",
                "",
                AddressRef.class,
                (bundle, environment, none) ->
                    environment.deployIfAbsent(Token.deploy(chain, "T", TEN)));
    Changeset<List<String>> changeset =
        (environment, order) -> {
          order.forEach(
              id -> environment.bundle().execute(needing.apply(id).bind(environment, "")));
          if (order.size() == 1) {
            throw new IOException();
          }
          return ChangesetOutput.empty();
        };
    try (StoredEnvironment stored = load(YAML)) {
      assertThrows(OperationException.class, () -> stored.apply("shared", changeset, List.of("a")));
      assertThat(
              stored.apply("shared", changeset, List.of("b", "a")).dataStore().addresses().list())
          .hasSize(1);
    }
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aDeploymentOutsideAChangesetIsRefusedAndOneLeftOutOfItsOutputIsNamed() throws IOException {
    try (StoredEnvironment stored = load(YAML)) {
      assertThrows(
          IllegalStateException.class,
          () -> stored.environment().deployIfAbsent(Token.deploy(chain, "T", TEN)));
      assertThat(nonce()).isEqualTo(1);
      List<DataStore> lost = new ArrayList<>();
      Changeset<String> losing =
          deploying(
              output -> {
                lost.add(output.dataStore());
                return ChangesetOutput.empty();
              });
      assertThat(logOf(() -> stored.apply("lost", losing, "T")))
          .containsMatch("deployed Token 1.0.0 at .* not in its output.*ChangesetOutput.with");

      stored.apply("found", (environment, none) -> ChangesetOutput.empty().with(lost.get(0)), "");
      assertThat(stored.environment().deployIfAbsent(Token.deploy(chain, "T", TEN)))
          .isEqualTo(lost.get(0).addresses().one());
    }
    assertThat(nonce()).isEqualTo(2);
  }

  @Test
  void aChangesetDoesNotOverwriteWhatAnotherWriterSavedMeanwhile() throws IOException {
    Changeset<String> racing =
        (environment, none) -> {
          DataStore.empty().withEnvironmentMetadata("theirs").save(folder.resolve("datastore"));
          return ChangesetOutput.empty().with(DataStore.empty().withEnvironmentMetadata("ours"));
        };
    try (StoredEnvironment stored = load(YAML)) {
      assertThrows(InvalidFileException.class, () -> stored.apply("race", racing, ""));
      assertThat(stored.environment().dataStore().environmentMetadata(String.class))
          .hasValue("theirs");
    }
  }

  @Test
  void aFinishedChangesetSendsNothingAfterItsChainLeftTheEnvironment() throws IOException {
    try (LocalChain other = LocalChain.builder().chainId(1337).start()) {
      Changeset<String> onAll =
          (environment, none) -> {
            environment
                .chains(EvmChain.class)
                .forEach(
                    each ->
                        environment.deployIfAbsent(
                            Token.deploy(each, "T", TEN)
                                .withQualifier(
                                    "after " + environment.dataStore().addresses().list().size())));
            return ChangesetOutput.empty();
          };
      for (String yaml :
          List.of(
              YAML
                  + "  - {chain_id: 1337, rpc_urls: ['${UNSET:-"
                  + other.url()
                  + "}'], key: {env: DEPLOYER_KEY}}\n",
              YAML)) {
        try (StoredEnvironment stored = load(yaml)) {
          assertThat(stored.apply("all", onAll, "").dataStore().addresses().list()).hasSize(2);
        }
      }
    }
    assertThat(nonce()).isEqualTo(2);
  }
}
