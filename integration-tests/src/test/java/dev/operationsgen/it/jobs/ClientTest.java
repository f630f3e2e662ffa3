package dev.operationsgen.it.jobs;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.it.support.Distributor.spec;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.LabelSelector;
import dev.operationsgen.runtime.jobs.JobDistributorClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gRPC client: its bytes, its failures and its secrets. */
class ClientTest {
  private static final String TOKEN = "a-very-secret-token";

  @TempDir Path folder;
  private Distributor server;
  private JobDistributor client;

  @BeforeEach
  void connect() throws Exception {
    server = Distributor.empty();
    client = server.connect();
  }

  @AfterEach
  void close() {
    client.close();
  }

  private static String refusalOf(JobDistributorClient settings) {
    JobDistributorException refusal =
        assertThrows(JobDistributorException.class, settings::connect);
    assertThat(refusal).hasCauseThat().isNull();
    return refusal.getMessage();
  }

  /** The vectors were made with stubs of Chainlink's own schema. */
  @Test
  void theWireVectorsMatch() {
    assertThrows(
        JobDistributorException.class,
        () -> client.proposeJob("n1", "s", Label.of("a"), Label.of("b", "")));
    assertThat(server.requests("ProposeJob").get(0).get("hex").asText())
        .isEqualTo("0a026e311201731a030a01611a050a01621200");

    client.listNodes(
        ChainlinkNode.Filter.all().withEnabled(true).withLabels(LabelSelector.in("k", "a", "b")));
    assertThat(server.requests("ListNodes").get(0).get("hex").asText())
        .isEqualTo("0a0e10011a0a0a016b10021a03612c62");

    server.fault(
        "BatchProposeJob",
        "'lose': true, 'hex': '0a0b0a026e3112050a030a0170120b0a026e3212050a036f6666'");
    var batch =
        assertThrows(
            JobDistributorException.Incomplete.class,
            () -> client.proposeJob(List.of("n1", "n2"), "s"));
    assertThat(batch.proposed().get("n1").id()).isEqualTo("p");
    assertThat(batch.failed()).containsExactly("n2", "off");
  }

  @Test
  void aWrongCertificateIsNamed() {
    assertThat(refusalOf(JobDistributorClient.at(server.tls).caFile(server.otherCertificate)))
        .containsMatch("certificate .* is not trusted: .*other.pem");
    assertThat(refusalOf(JobDistributorClient.at(server.tls)))
        .containsMatch("is not trusted: .*'ca_file'");
    assertThat(
            refusalOf(
                JobDistributorClient.at(server.tls.replace("127.0.0.1", "localhost"))
                    .caFile(server.certificate)))
        .containsMatch("is not trusted: .*localhost");
    assertThat(server.requests(".*")).hasSize(1);
  }

  @Test
  void itNeverFallsBackToPlaintext() throws IOException {
    assertThat(refusalOf(JobDistributorClient.at(server.plaintext).token(TOKEN)))
        .contains("'plaintext: true'");
    assertThat(server.requests(".*")).hasSize(1);
    Path notPem = Project.write(folder.resolve("ca.pem"), "a key");
    assertThat(
            assertThrows(
                InvalidFileException.class,
                JobDistributorClient.at(server.tls).caFile(notPem)::connect))
        .hasMessageThat()
        .contains("ca.pem: it must hold certificates in PEM");
  }

  @Test
  void aWrongTokenIsNamedAndNotQuoted() {
    server.ask("tokens", "['right']");
    assertThat(refusalOf(JobDistributorClient.at(server.plaintext).plaintext().token(TOKEN)))
        .endsWith("has refused the token: UNAUTHENTICATED: not accepted: Bearer ***");
    assertThat(refusalOf(JobDistributorClient.at(server.plaintext).plaintext()))
        .contains("needs a token");
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                JobDistributorClient.at(server.tls).token(TOKEN + "\nmore")::connect))
        .hasMessageThat()
        .doesNotContain(TOKEN);
  }

  @Test
  void readsAreRetriedAndWritesNever() {
    String node = server.addNodes(1).get(0);
    server.fault("GetNode", "'cut': true");
    assertThat(client.getNode(node).name()).isEqualTo("n1");
    assertThat(server.requests("GetNode")).hasSize(2);

    List<String> faults =
        List.of(
            "'code': 'UNAVAILABLE'",
            "'code': 'UNKNOWN'",
            "'hex': ''",
            "'hex': 'ff'",
            "'cut': true");
    for (String fault : faults) {
      server.fault("ProposeJob", fault);
      assertThrows(
          JobDistributorException.Unanswered.class, () -> client.proposeJob(node, spec(1, "")));
    }
    assertThat(server.revisions()).containsExactly(faults.size());
  }

  @Test
  void everyCallHasADeadline() {
    try (JobDistributor hasty =
        JobDistributorClient.at(server.plaintext)
            .plaintext()
            .timeout(Duration.ofSeconds(1))
            .connect()) {
      server.fault("RegisterNode", "'silent': true");
      assertThat(
              assertThrows(
                  JobDistributorException.Unanswered.class, () -> hasty.registerNode("a", "b")))
          .hasMessageThat()
          .endsWith("did not answer RegisterNode within 1000 ms");
    }
    assertThat(
            server.requests(".*").stream()
                .allMatch(request -> request.get("hasDeadline").asBoolean()))
        .isTrue();
  }

  @Test
  void unknownValuesDoNoHarm() {
    String node = server.addNodes(1).get(0);
    JobProposal proposal = client.proposeJob(node, spec(1, ""));
    server.ask("edit", "{'job': '" + proposal.jobId() + "', 'status': 77, 'delivery_status': -1}");
    server.ask("config", "{'node_id': '" + node + "', 'chain': {'id': '1', 'type': 42}}");

    assertThat(client.getProposal(proposal.id()))
        .isEqualTo(
            new JobProposal(
                proposal.id(),
                proposal.jobId(),
                1,
                JobProposal.Status.UNKNOWN,
                JobProposal.Delivery.UNKNOWN,
                spec(1, ""),
                proposal.createdAt()));
    assertThat(client.listChainConfigs(List.of(node)).get(0).family()).isEqualTo("42");
  }

  @Test
  void pagesThatFallShortAreAnError() {
    server.addNodes(5);
    server.fault("ListNodes", "'skip': 1, 'hex': ''");
    assertThat(
            assertThrows(
                JobDistributorException.class, () -> client.listNodes(ChainlinkNode.Filter.all())))
        .hasMessageThat()
        .contains("counts 5 nodes, but its pages have 3");
  }
}
