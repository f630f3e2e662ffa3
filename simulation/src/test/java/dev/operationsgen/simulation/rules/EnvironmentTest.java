package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.simulation.world.Coin;
import dev.operationsgen.simulation.world.Killed;
import dev.operationsgen.simulation.world.Trouble;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The changesets of one folder, as one ledger. */
class EnvironmentTest extends Scenario {
  private void payTen(Environment environment) {
    environment.bundle().execute(a.pay(7, 10));
  }

  @BeforeEach
  void writeEnvironment() {
    disk.replace("/env/environment.yaml", "version: 1\nchains: []\n");
  }

  private StoredEnvironment load() {
    connect();
    return StoredEnvironment.load(disk.path("/env"), Map.of(), chains.toArray(Chain[]::new));
  }

  private ChangesetOutput apply(String id, Changeset<String> changeset, ExecuteOptions options) {
    try (StoredEnvironment stored = load()) {
      return stored.apply(id, changeset, "", options);
    }
  }

  private static Changeset<String> changeset(Consumer<Environment> work) {
    return (environment, none) -> {
      work.accept(environment);
      return ChangesetOutput.empty();
    };
  }

  private void apply(String id, Consumer<Environment> work) {
    apply(id, changeset(work), PLAIN);
  }

  private <T extends Throwable> String fails(Class<T> type, String id, Consumer<Environment> work) {
    String message = assertThrows(type, () -> apply(id, work)).getMessage();
    world.heal();
    return message;
  }

  private Consumer<Environment> needs(long supply) {
    return environment -> environment.deployIfAbsent(Coin.deploy(a.chain(), supply));
  }

  private List<AddressRef> stored() {
    return DataStore.load(disk.path("/env/datastore")).addresses().list();
  }

  @ParameterizedTest
  @EnumSource(names = {"LOSES_REQUESTS", "LOSES_REPLIES", "NO_FUNDS"})
  void equalPaymentsOfTwoChangesetsAreTwoWhateverTheFirstLeftOpen(Trouble trouble) {
    world.setTrouble(0, trouble);
    fails(RuntimeException.class, "january", this::payTen);
    apply("february", this::payTen);
    assertThat(paid()).hasSize(trouble == Trouble.NO_FUNDS ? 1 : 2);
    apply("january", this::payTen);
    assertThat(paid()).containsExactly("7:10", "7:10");
  }

  @Test
  void whatWasSignedForAnotherChainIsNeitherBroadcastNorAdopted() {
    fails(Killed.class, "deployed", needs(1).andThen(environment -> world.kill()));
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    fails(OutcomeUnknownException.class, "tried", this::payTen);
    world.chain(0).reset();
    apply("real", needs(2).andThen(environment -> environment.bundle().execute(a.pay(8, 1))));
    assertThat(paid()).containsExactly("new:2", "8:1");
  }

  @Test
  void aDamagedJournalOfAnotherChangesetStopsNewWritesOnly() {
    apply("first", this::payTen);
    disk.replace("/env/journals/broken.journal", "<<<<<<< HEAD\n");
    apply("first", this::payTen);
    assertThat(fails(JournalException.class, "second", this::payTen)).contains("broken.journal:1");
    assertThat(paid()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFinishedIdIsRefusedWithoutItsJournalUntilThatIsRestoredOrTheIdIsNew(boolean older) {
    apply("one", this::payTen);
    String path = "/env/journals/one.journal";
    String journal = disk.text(path);
    disk.replace(path, older ? "operations-gen journal 2\n" : null);
    assertThat(fails(JournalException.class, "one", this::payTen))
        .containsMatch("one-reports.json shows.*Restore that journal.*give it a new id");
    assertThat(disk.has(path)).isEqualTo(older);
    disk.replace(path, journal);
    apply("one", this::payTen);
    assertThat(paid()).hasSize(1);
    apply("two", this::payTen);
    assertThat(paid()).hasSize(2);
  }

  @Test
  void anOlderJournalInWhichOnlyAnInnerChangesetHasFinishedIsRefusedToo() {
    String path = "/env/journals/outer.journal";
    List<String> older = new ArrayList<>();
    Consumer<Environment> outer =
        environment -> {
          environment.apply("inner", changeset(inner -> {}), "");
          older.add(disk.text(path));
          payTen(environment);
        };
    apply("outer", outer);
    disk.replace(path, older.get(0));
    assertThat(fails(JournalException.class, "outer", outer)).contains("missing or older");
    assertThat(paid()).hasSize(1);
  }

  @Test
  void noFallbackFollowsADeploymentInDoubtAlsoWhereTheDatastoreHasGotAnother() {
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    fails(OutcomeUnknownException.class, "one", needs(1));
    AddressRef other = Coin.deploy(a.chain(), 1).refAt(Coin.address(5));
    DataStore.empty().with(other).save(disk.path("/env/datastore"));
    Consumer<Environment> orPay =
        environment ->
            orElse(
                () -> needs(1).accept(environment),
                () -> environment.bundle().execute(far.pay(7, 2)));
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    fails(DivergenceException.class, "one", orPay);
    apply("one", orPay);
    assertThat(paid()).containsExactly("new:1");
  }

  private <T extends RuntimeException> Consumer<Environment> paysOrFallsBackOn(Class<T> failure) {
    return environment -> {
      try {
        needs(1).andThen(this::payTen).accept(environment);
      } catch (RuntimeException e) {
        assertThat(e).isInstanceOf(failure);
        environment.bundle().execute(far.credit(7, 2));
      }
    };
  }

  @Test
  void aFailedDeploymentStaysFailedAfterAnotherChangesetHasFiledTheContract() {
    Consumer<Environment> first = paysOrFallsBackOn(TransactionRefusedException.class);
    world.setTrouble(0, Trouble.NO_FUNDS);
    fails(Killed.class, "first", first.andThen(environment -> world.kill()));
    apply("second", needs(1));
    apply("first", first);
    assertThat(paid()).containsExactly("new:1", "7:2");
  }

  @Test
  void aFailedLookUpStaysFailedAfterItsAddressHasLeftTheDatastore() {
    connect();
    AddressRef wrong = Coin.deploy(a.chain(), 1).refAt(Coin.address(5_000));
    DataStore store = DataStore.empty().with(wrong).save(disk.path("/env/datastore"));
    Consumer<Environment> first = paysOrFallsBackOn(RuntimeException.class);
    fails(Killed.class, "first", first.andThen(environment -> world.kill()));
    connect();
    store.without(wrong).save(disk.path("/env/datastore"));
    apply("first", first);
    assertThat(paid()).containsExactly("7:2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFinalFailureOfDeployIfAbsentIsTriedAnewThroughItsOptions(boolean wrongAddress) {
    connect();
    AddressRef wrong = Coin.deploy(a.chain(), 1).refAt(Coin.address(5_000));
    DataStore store = DataStore.empty().with(wrong).save(disk.path("/env/datastore"));
    if (!wrongAddress) {
      store.without(wrong).save(disk.path("/env/datastore"));
    }
    Function<ExecuteOptions, Consumer<Environment>> script =
        options ->
            environment -> {
              try {
                environment.deployIfAbsent(Coin.deploy(a.chain(), 1), options);
              } finally {
                environment.bundle().execute(far.credit(7, 2));
              }
            };
    world.setTrouble(0, Trouble.NO_FUNDS);
    fails(RuntimeException.class, "one", script.apply(PLAIN));
    store.without(wrong).save(disk.path("/env/datastore"));
    assertThat(logOf(() -> fails(RuntimeException.class, "one", script.apply(PLAIN))))
        .containsMatch("(?s)tryingAnew.*deployIfAbsent of Coin.*second argument");
    apply("one", script.apply(ANEW));
    assertThat(paid()).containsExactly("new:1", "7:2");
  }

  @Test
  void aDeploymentThatCanNoLongerHappenGivesWayToTheDatastores() {
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    fails(OutcomeUnknownException.class, "one", needs(1));
    connect();
    a.pay(8, 1).send();
    AddressRef other = Coin.deploy(a.chain(), 1).refAt(Coin.address(5)).withLabels("main");
    DataStore.empty().with(other).save(disk.path("/env/datastore"));
    apply(
        "one",
        environment ->
            assertThat(environment.deployIfAbsent(Coin.deploy(a.chain(), 1))).isEqualTo(other));
    assertThat(paid()).containsExactly("8:1");
  }

  @Test
  void anOpenDeploymentThatAnotherSequenceHasAdoptedIsNoLongerUnresolved() {
    Function<String, Consumer<Environment>> in =
        id ->
            environment ->
                environment.bundle().execute(sequence(id, steps -> needs(1).accept(environment)));
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    fails(OutcomeUnknownException.class, "one", in.apply("first"));
    apply(
        "one",
        in.apply("second")
            .andThen(environment -> assertThat(environment.bundle().unresolved()).isEmpty()));
    assertThat(paid()).containsExactly("new:1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "proposals/one_safe_batch_0.json",
        "operations_reports/durable_pipelines/one-reports.json"
      })
  void aProposalOrTheGoFrameworksReportsShowThatAnIdHasFinished(String file) {
    disk.replace("/env/" + file, "[]");
    assertThat(fails(JournalException.class, "one", this::payTen)).contains(file);
  }

  @Test
  void aFinishedIdWithAnotherConfigGoesUnderAnIdOfItsOwn() {
    try (StoredEnvironment stored = load()) {
      stored.apply("one", changeset(this::payTen), "a");
      assertThat(
              assertThrows(
                  JournalException.class, () -> stored.apply("one", changeset(this::payTen), "b")))
          .hasMessageThat()
          .contains("an id of its own");
      stored.apply("two", changeset(this::payTen), "b");
    }
    assertThat(paid()).hasSize(2);
  }

  @Test
  void aHandlerThatHasCapturedTheEnvironmentIsReplayedAfterItsStoresHaveGrown() {
    List<String> quotes = new ArrayList<>();
    Consumer<Environment> quoted =
        environment ->
            environment
                .bundle()
                .execute(
                    Operation.of(
                            "quote",
                            "1.0.0",
                            "",
                            Boolean.class,
                            (steps, own, none) -> quotes.add(environment.name()))
                        .bind(environment, ""));
    fails(Killed.class, "one", quoted.andThen(environment -> world.kill()));
    apply("two", needs(1));
    apply("one", quoted);
    assertThat(quotes).hasSize(1);
  }

  @Test
  void anApplierWhoseLockIsGoneSendsNothingMore() {
    Consumer<Environment> cleans = environment -> disk.replace("/env/.apply.lock", null);
    assertThat(fails(JournalException.class, "one", cleans.andThen(this::payTen)))
        .contains(".apply.lock was deleted");
    assertThat(paid()).isEmpty();
    apply("one", this::payTen);
    assertThat(paid()).hasSize(1);
  }

  @Test
  void aChangesetAppliesAnotherThroughItsEnvironmentAndOnlyThereDoesItWrite() {
    assertThat(
            fails(
                IllegalStateException.class, "outer", environment -> apply("inner", this::payTen)))
        .contains("use environment.apply");
    try (StoredEnvironment stored = load()) {
      assertThat(assertThrows(IllegalStateException.class, () -> payTen(stored.environment())))
          .hasMessageThat()
          .contains("Write in a changeset");
    }
    apply("outer", environment -> environment.apply("inner", changeset(this::payTen), ""));
    assertThat(paid()).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "LOSES_REQUESTS", "LOSES_REPLIES", "NO_FUNDS"})
  void whatAnUnfinishedChangesetHasDeployedIsDeployedByNoOther(Trouble trouble) {
    world.setTrouble(0, trouble);
    fails(Throwable.class, "one", needs(1).andThen(environment -> world.kill()));
    apply("two", needs(1));
    apply("one", needs(1).andThen(this::payTen));
    assertThat(paid()).containsExactly("new:1", "7:10");
    assertThat(stored()).hasSize(1);
  }

  @Test
  void anUnfinishedChangesetsContractThatHasLostItsCodeIsRefused() {
    fails(Killed.class, "one", needs(1).andThen(environment -> world.kill()));
    world.chain(0).destroy(1_000);
    assertThat(fails(NoCodeException.class, "two", needs(1))).contains("of changeset one");
  }

  @Test
  void turnsThatShareARecordsPlaceShareItsContractToo() {
    BiFunction<Integer, Environment, Step<Void>> turn =
        (payee, environment) ->
            sequence(
                "turn",
                steps -> {
                  needs(1).accept(environment);
                  steps.execute(a.pay(payee, 1), LEAVE);
                });
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    fails(
        OutcomeUnknownException.class,
        "one",
        environment -> environment.bundle().execute(turn.apply(1, environment)));
    apply(
        "one",
        environment ->
            List.of(2, 1).forEach(i -> environment.bundle().execute(turn.apply(i, environment))));
    assertThat(paid()).containsExactly("new:1", "1:1", "2:1");
  }

  @Test
  void aDeploymentWhoseUnknownOutcomeAFinishedChangesetSwallowedServesTheNext() {
    world.setTrouble(0, Trouble.LOSES_REPLIES);
    apply("one", environment -> orElse(() -> needs(1).accept(environment), world::heal));
    apply("two", needs(1));
    assertThat(paid()).containsExactly("new:1");
  }

  @Test
  void aDeploymentWithoutDeployIfAbsentCountsUntilItsChangesetHasFinished() {
    Consumer<Environment> plain =
        environment -> environment.bundle().execute(Coin.deploy(a.chain(), 1));
    apply("finished", plain);
    fails(Killed.class, "unfinished", plain.andThen(environment -> world.kill()));
    assertThat(logOf(() -> apply("two", needs(2))))
        .contains("which changeset unfinished made from other bytecode");
    assertThat(stored().get(0).address()).isEqualTo(Coin.address(1_001).toString());
  }

  @Test
  void aDeploymentThatCanNoLongerHappenIsMadeOnceByWhoeverComesFirst() {
    world.setTrouble(0, Trouble.LOSES_REQUESTS);
    fails(OutcomeUnknownException.class, "one", needs(1));
    connect();
    a.pay(8, 1).send();
    apply("two", needs(1));
    apply("one", needs(1));
    assertThat(paid()).containsExactly("8:1", "new:1");
  }

  @Test
  void aChangesetGoesOnWithItsOwnContractAfterAnotherHasFiledADifferentOne() {
    List<String> used = new ArrayList<>();
    Consumer<Environment> one =
        environment -> used.add(environment.deployIfAbsent(Coin.deploy(a.chain(), 1)).address());
    fails(Killed.class, "one", one.andThen(environment -> world.kill()));
    apply(
        "two",
        (environment, none) ->
            ChangesetOutput.empty()
                .with(environment.bundle().execute(Coin.deploy(a.chain(), 2)).output()),
        PLAIN);
    assertThat(logOf(() -> apply("one", one))).contains("is not stored");
    assertThat(used.get(1)).isEqualTo(used.get(0));
    assertThat(stored().get(0).address()).isEqualTo(Coin.address(1_001).toString());
  }

  @Test
  void aChangesetThatWasCutOffBeforeSavingSavesAfterAnotherHasFiledItsContract() {
    Changeset<String> labelled =
        (environment, none) ->
            ChangesetOutput.empty()
                .with(environment.deployIfAbsent(Coin.deploy(a.chain(), 1)).withLabels("main"));
    world.onBoundary(
        what -> {
          if (disk.has("/env/datastore")) {
            world.kill();
          }
        });
    assertThrows(Killed.class, () -> apply("one", labelled, PLAIN));
    world.heal();
    apply("two", needs(1));
    apply("one", labelled, PLAIN);
    assertThat(stored().get(0).labels()).containsExactly("main");
    assertThat(paid()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoContractsUnderOneKeyAreRefusedOnEveryRunUntilOneHasAQualifier(boolean alreadyStored) {
    if (alreadyStored) {
      apply("zero", needs(1));
    }
    Consumer<Environment> first =
        environment ->
            environment.bundle().execute(sequence("first", steps -> needs(1).accept(environment)));
    for (int i = 0; i < 2; i++) {
      assertThat(fails(IllegalArgumentException.class, "one", first.andThen(needs(2))))
          .contains("its own withQualifier");
    }
    apply(
        "one",
        first
            .andThen(needs(1))
            .andThen(
                environment ->
                    environment.deployIfAbsent(Coin.deploy(a.chain(), 2).withQualifier("b"))));
    assertThat(paid()).containsExactly("new:1", "new:2");
    assertThat(stored()).hasSize(2);
  }

  @Test
  void recompiledBytecodeInAResumedChangesetIsAChangedScript() {
    fails(Killed.class, "one", needs(1).andThen(environment -> world.kill()));
    fails(DivergenceException.class, "one", needs(2));
    fails(
        IllegalArgumentException.class,
        "one",
        environment ->
            environment.bundle().execute(sequence("moved", steps -> needs(2).accept(environment))));
    apply("one", changeset(needs(2)), LEAVE);
    assertThat(paid()).containsExactly("new:1", "new:2");
    assertThat(stored().get(0).address()).isEqualTo(Coin.address(1_001).toString());
  }

  @Test
  void aStoredContractOfOtherCodeIsGivenWithAWarningAndAQualifierMakesANewOne() {
    apply("one", needs(1));
    assertThat(logOf(() -> apply("same", needs(1)))).isEmpty();
    assertThat(logOf(() -> apply("other", needs(2))))
        .containsMatch("which changeset one made from other.*withQualifier");
    apply(
        "new",
        environment -> environment.deployIfAbsent(Coin.deploy(a.chain(), 2).withQualifier("b")));
    assertThat(paid()).containsExactly("new:1", "new:2");
  }

  @Test
  void aStoredAddressWithoutCodeIsRefusedUntilItIsTakenOutOfTheDatastore() {
    connect();
    AddressRef wrong = Coin.deploy(a.chain(), 1).refAt(Coin.address(5_000));
    DataStore store = DataStore.empty().with(wrong).save(disk.path("/env/datastore"));
    assertThat(fails(NoCodeException.class, "one", needs(1)))
        .containsMatch("of the datastore: there is no code.*check the address");
    store.without(wrong).save(disk.path("/env/datastore"));
    apply("one", needs(1));
    assertThat(paid()).containsExactly("new:1");
  }
}
