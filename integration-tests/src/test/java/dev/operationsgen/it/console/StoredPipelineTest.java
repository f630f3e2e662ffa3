package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.OpenZeppelin;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.RealSafe;
import dev.operationsgen.it.support.Releases;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.LocalSolana;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Goes on with a project that a release has left half done. The chains are set up as they were
 * then, and get the transactions that its journals have.
 */
class StoredPipelineTest extends InProject {
  private static final String LOCAL = "environments/local/";
  private static final String SOLANA = ".12463857294658392847";
  private static final List<String> STATES =
      List.of(
          "deploy.31337 done",
          "open--alice.31337 done",
          "open--7.31337 done",
          "never.31337 skipped",
          "feed.31337 done",
          "pay" + SOLANA + " done",
          "spend" + SOLANA + " waiting",
          "owned.31337 waiting");
  private static final String OPERATION = LOCAL + "proposals/owned.31337_timelock_operation_0.json";
  private static final String MESSAGE =
      LOCAL + "proposals/spend" + SOLANA + "_solana_message_0.json";

  @TempDir Path build;
  @AutoClose LocalChain local = LocalChain.start();
  @AutoClose LocalSolana cluster = LocalSolana.start();
  @AutoClose FaultyProxy evm;
  @AutoClose FaultyProxy solana;
  private Distributor distributor;
  private Path classes;

  static List<Path> releases() throws IOException {
    return Releases.all().stream()
        .filter(release -> Files.exists(release.resolve("project")))
        .toList();
  }

  @Override
  Run operations(String... args) {
    return super.operations(
        Stream.concat(Stream.of(args), Stream.of("--class-path", classes.toString()))
            .toArray(String[]::new));
  }

  @BeforeEach
  void setUpChains() throws Exception {
    Address safe = RealSafe.deploy(local, "1.4.1").address();
    OpenZeppelin.timelock(local.chain(LocalChain.signer(5)), safe, Address.ZERO);
    cluster.fund(LocalSolana.keypair(2).publicKey(), 5_000_000_000L);
    evm = new FaultyProxy(local.url());
    evm.set(Releases::disguised);
    solana = new FaultyProxy(cluster.url());
    solana.on("getGenesisHash", call -> call.result("\"stored\""));
    distributor = Distributor.empty();
    distributor.addNodes(2);
    variables.putAll(
        Map.of(
            "EVM",
            evm.url(),
            "SOL",
            solana.url(),
            "SOL_KEY",
            SolanaPipelineTest.PAYERS_KEY,
            "DISTRIBUTOR",
            distributor.plaintext,
            "FIRST",
            WithOpenZeppelin.FIRST_OWNERS_KEY,
            "SECOND",
            WithOpenZeppelin.SECOND_OWNERS_KEY));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsStepsKeepTheirStatesAndItsProposalsAreFinished(Path release) throws Exception {
    Path project = release.resolve("project");
    Project.copy(project, folder);
    classes = Compiled.from(Project.copy(project, build).resolve(Project.CONFIG)).classes();
    if (Releases.isToBeWritten(release)) {
      write(project);
      return;
    }
    restoreChains();

    assertThat(states()).containsExactlyElementsIn(STATES).inOrder();
    operations("apply", "--yes", "--no-plan").succeeded();
    assertThat(evm.broadcasts()).isEmpty();
    assertThat(distributor.revisions()).isEmpty();
    assertThat(cluster.chain().balanceOf(LocalSolana.keypair(1).publicKey())).isEqualTo(0);
    assertThat(Project.texts(folder, ".json")).isEqualTo(Project.texts(project, ".json"));

    operations("proposal", "sign", OPERATION, "--key-env", "SECOND").succeeded();
    operations("proposal", "execute", OPERATION).succeeded();
    local.advanceTime(Duration.ofHours(1));
    operations("proposal", "execute", OPERATION).succeeded();
    UnsignedMessage message =
        new Ledger(folder.resolve(LOCAL)).record("spend" + SOLANA).messages().get(0);
    assertThat(message.toJson()).isEqualTo(Files.readString(project.resolve(MESSAGE)));
    operations("proposal", "status", MESSAGE, "--tx", cluster.execute(message)).succeeded();
    assertThat(states())
        .containsExactlyElementsIn(
            STATES.stream().map(state -> state.replace("waiting", "done")).toList());
  }

  private void restoreChains() throws IOException {
    Pattern signed =
        Pattern.compile(
            "\"account\":\"0x\\w+\",\"slot\":\"(\\d+)\",\"hash\":\"\\w+\",\"raw\":\"(\\w+)\"");
    Project.texts(folder, ".journal").values().stream()
        .flatMap(journal -> signed.matcher(journal).results())
        .sorted(Comparator.comparing(found -> Long.parseLong(found.group(1))))
        .forEach(found -> local.chain().request("eth_sendRawTransactionSync", found.group(2)));
    cluster.chain().request("litesvm_mine", 100);
  }

  /** The new release's folder has a project's inputs, and gets what a run makes of them. */
  private void write(Path project) throws IOException {
    operations("apply", "--yes", "--no-plan").succeeded();
    operations("proposal", "sign", OPERATION, "--key-env", "FIRST").succeeded();
    assertThat(states()).containsExactlyElementsIn(STATES).inOrder();
    for (Path file : Project.files(folder)) {
      Path kept = project.resolve(folder.relativize(file));
      if (!Files.exists(kept) && !file.toString().endsWith(".lock")) {
        Project.write(kept, Files.readString(file));
      }
    }
  }
}
