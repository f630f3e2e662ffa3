package dev.operationsgen.it.jobs;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.it.support.Distributor.spec;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.NodeSet;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.testing.LocalDistributor;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import dev.operationsgen.runtime.testing.TestState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tomlj.Toml;

/** The distributor of a test runtime, and the summary of its nodes. */
class LocalDistributorTest {
  @TempDir Path folder;
  private TestRuntime runtime;
  private LocalDistributor distributor;
  private ChainSelector chain;

  @BeforeEach
  void start() {
    runtime = TestRuntime.builder().start();
    chain = runtime.chains().get(0).chain().selector();
    distributor = runtime.distributor();
    distributor.addBootstrapNode("boot", "boot.example.com:6690", Label.of("type", "bootstrap"));
    distributor.addNode("a", Label.of("type", "plugin"), Label.of("p2p_id", "p2p_a"));
    distributor.addNode("b", Label.of("type", "plugin"));
  }

  @AfterEach
  void stop() {
    runtime.close();
  }

  private static Task proposing(String id, Runnable then) {
    return Task.of(
        id,
        environment -> {
          environment.offchain().proposeJob(List.of("a", "b"), spec(1, "name = \"" + id + "\""));
          then.run();
          return ChangesetOutput.empty();
        });
  }

  @Test
  void aTestDecidesOnProposalsAndAFailedTaskLeavesNone() {
    List<ProposedJob> jobs = runtime.exec(proposing("one", () -> {})).output("one").jobs();
    assertThrows(
        IllegalStateException.class,
        () ->
            runtime.exec(
                proposing(
                    "two",
                    () -> {
                      throw new IllegalStateException();
                    })));
    distributor.approve(jobs.get(0).jobId());
    distributor.reject(jobs.get(1).jobId());

    assertThat(
            distributor
                .client()
                .listProposals(jobs.stream().map(ProposedJob::jobId).toList())
                .stream()
                .map(JobProposal::status))
        .containsExactly(JobProposal.Status.APPROVED, JobProposal.Status.REJECTED)
        .inOrder();
    assertThrows(JobDistributorException.class, () -> distributor.approve(jobs.get(1).jobId()));
  }

  @Test
  void theSummaryHasPeersAndKeys() {
    Environment environment = runtime.environment();
    NodeSet nodes = environment.nodes();

    assertThat(nodes.oracles().stream().map(NodeSet.Member::id))
        .containsExactly("a", "b")
        .inOrder();
    assertThat(nodes.bootstrappers().toString())
        .matches("\\[12D3KooW\\w{44}@boot.example.com:6690]");
    NodeSet.Keys keys = nodes.oracles().get(0).on(chain);
    assertThat(List.of(keys.signerAddress(), keys.transmitterAddress()))
        .isEqualTo(Collections.nCopies(2, LocalDistributor.signer("a").address()));
    assertThat(assertThrows(NoSuchElementException.class, () -> nodes.members().get(0).on(chain)))
        .hasMessageThat()
        .contains("bootstrap node");
    assertThat(environment.nodes(List.of("p2p_a")).members())
        .containsExactly(nodes.oracles().get(0));
    environment.bundle().remember("nodes", NodeSet.class, () -> nodes);
    assertThat(environment.bundle().remember("nodes", NodeSet.class, () -> null)).isEqualTo(nodes);
  }

  @Test
  void eachKeyGoesToItsPlace() {
    ChainConfig.Ocr ocr =
        new ChainConfig.Ocr(
            false,
            "p2p_peer",
            "",
            "bundle",
            "c0".repeat(32),
            "ocr2off_evm_" + "0f".repeat(32),
            "0x" + "51".repeat(20),
            "",
            List.of(),
            "");
    distributor.report(
        new ChainConfig(
            "a", "evm", "1", "from", "", "admin", false, Optional.empty(), Optional.of(ocr)));

    assertThat(
            runtime
                .environment()
                .nodes()
                .oracles()
                .get(0)
                .on(ChainSelector.of("5009297550715157269")))
        .isEqualTo(
            new NodeSet.Keys(
                "bundle",
                Bytes.fromHex("0x" + "0f".repeat(32)),
                Bytes.fromHex("0x" + "c0".repeat(32)),
                Bytes.fromHex("0x" + "51".repeat(20)),
                "from"));
  }

  @Test
  void noNodeIsLeftOutOfTheSummaryInSilence() {
    Function<String, String> refusal =
        id ->
            assertThrows(
                    JobDistributorException.class,
                    () -> runtime.environment().nodes(List.of("a", id)))
                .getMessage();
    distributor.client().disableNode("b");

    assertThat(refusal.apply("gone")).contains("has no node gone");
    assertThat(refusal.apply("b")).contains("is disabled");
    assertThat(refusal.apply(distributor.client().registerNode("new", "key").id()))
        .contains("has reported no EVM chain");
  }

  @Test
  void aPipelineFillsInEachNodesValues() throws IOException {
    Project.write(
        folder.resolve("feed.toml"),
        spec(
            1,
            """
            name = "${node.name}"
            contractID = ${address:Vault}
            ocrKeyBundleID = ${node.key_bundle_id}
            transmitterID = "${node.transmitter}"
            p2pv2Bootstrappers = ${node.bootstrappers}
            """));
    Path pipeline =
        Project.write(
            folder.resolve("pipeline.yaml"),
            """
            version: 1
            steps:
              - id: feed
                calls:
                  - {deploy: Vault, args: ["${deployer}"]}
                  - {propose: feed.toml, nodes: {type: plugin}}
            """);
    TestState state = runtime.exec(Task.pipeline(pipeline));

    NodeSet nodes = runtime.environment().nodes();
    assertThat(state.output("feed").jobs().stream().map(ProposedJob::nodeId))
        .containsExactly("a", "b")
        .inOrder();
    assertThat(Toml.parse(state.output("feed").jobs().get(1).spec()).toMap())
        .containsAtLeast(
            "name",
            "b",
            "contractID",
            state.dataStore().addresses().one().address(),
            "ocrKeyBundleID",
            nodes.oracles().get(1).on(chain).keyBundleId(),
            "transmitterID",
            LocalDistributor.signer("b").address().toString());
    assertThat(state.output("feed").jobs().get(0).spec())
        .contains("p2pv2Bootstrappers = [\"" + nodes.bootstrappers().get(0) + "\"]");
  }
}
