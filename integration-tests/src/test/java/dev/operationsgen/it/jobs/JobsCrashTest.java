package dev.operationsgen.it.jobs;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.operationsgen.it.support.Child;
import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Slow;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Kills a changeset's process while the distributor holds one of its requests. */
class JobsCrashTest {
  @TempDir Path folder;
  private Distributor server;
  private LocalChain local;

  @BeforeEach
  void start() throws Exception {
    server = Distributor.empty();
    List<String> nodes = server.addNodes(4);
    server.ask("tokens", "['" + JobsScript.TOKEN + "']");
    local = LocalChain.start();
    Project.write(
        folder.resolve("environment.yaml"),
        """
        version: 1
        chains: [{chain_id: 31337, rpc_urls: ['%s'], key: {anvil_account: 0}}]
        offchain: {address: '%s', plaintext: true, token: {env: TOKEN}, timeout_seconds: 3}
        node_ids: %s
        """
            .formatted(local.url(), server.plaintext, nodes));
  }

  @AfterEach
  void stop() {
    local.close();
  }

  private Child child() throws IOException {
    return new Child(
        folder,
        JobsScript.class,
        List.of("-Dorg.slf4j.simpleLogger.defaultLogLevel=trace"),
        folder.toString());
  }

  private void killOnceTheFaultsAreSpent() throws Exception {
    try (Child child = child()) {
      OnAnvil.eventually(() -> server.ask("faults", "null").asInt() == 0);
      child.kill();
    }
  }

  private void assertItEndsWithOneRevisionEach() throws Exception {
    JobsScript.main(new String[] {folder.toString()});

    assertThat(server.revisions()).containsExactly(1, 1, 1, 1);
    assertThat(OnAnvil.nonce(local.chain(), LocalChain.signer(0).address())).isEqualTo(1);
    String vault =
        Project.JSON
            .readTree(folder.resolve("datastore/address_refs.json").toFile())
            .at("/0/address")
            .asText();
    assertThat(server.ask("state", "null").get("proposals").findValuesAsText("spec"))
        .isEqualTo(Collections.nCopies(4, Distributor.spec(1, "contractID = \"" + vault + "\"")));
    assertThat(
            Project.JSON
                .readTree(folder.resolve("jobs/launch_jobs.json").toFile())
                .findValuesAsText("Node"))
        .containsExactly("node_1", "node_2", "node_3", "node_4");
    // The folder has the children's logs too, in which every logger was at its lowest level.
    for (Path file : Project.files(folder)) {
      assertWithMessage("%s", file).that(Files.readString(file)).doesNotContain(JobsScript.TOKEN);
    }
  }

  @Test
  void withRepliesDroppedAndTheProcessKilled() throws Exception {
    server.fault("ProposeJob", "'cut': true");
    server.fault("ProposeJob", "'silent': true");
    killOnceTheFaultsAreSpent();
    server.fault("ProposeJob", "'lose': true, 'silent': true");
    killOnceTheFaultsAreSpent();
    server.fault("ProposeJob", "'cut': true, 'times': 2");
    assertItEndsWithOneRevisionEach();
  }

  /** A run makes 3 requests to connect, and 3 for each node. */
  static Stream<Arguments> moments() {
    return IntStream.range(0, 15)
        .boxed()
        .flatMap(
            request ->
                Stream.of("'lose': true", "'lose': false", "'delay': 1500")
                    .map(fate -> Arguments.of(request, fate)));
  }

  @Slow
  @ParameterizedTest
  @MethodSource("moments")
  void killedAtEachRequest(int request, String fate) throws Exception {
    server.fault(".*", "'skip': " + request + ", 'silent': true, " + fate);
    killOnceTheFaultsAreSpent();
    assertItEndsWithOneRevisionEach();
  }
}
