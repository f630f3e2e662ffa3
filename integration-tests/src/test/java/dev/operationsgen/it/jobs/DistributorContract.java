package dev.operationsgen.it.jobs;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.it.support.Distributor.spec;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.LabelSelector;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What every distributor does alike. The behaviour is that of Go's in-memory client, without its
 * gaps.
 */
abstract class DistributorContract {
  private static final String SPEC = spec(10, "name = \"feed \u00e9\u4e16\"\n");

  JobDistributor client;

  abstract JobDistributor open() throws Exception;

  /** Has the node report the chain that {@link #chainConfigsAreThoseOfTheNodesAskedFor} expects. */
  abstract void report(ChainConfig expected);

  abstract void approve(String jobId);

  @BeforeEach
  final void connect() throws Exception {
    client = open();
  }

  @AfterEach
  final void close() {
    client.close();
  }

  private String node(String name, Label... labels) {
    return client.registerNode(name, "key-" + name, labels).id();
  }

  private List<String> names(ChainlinkNode.Filter filter) {
    return client.listNodes(filter).stream().map(ChainlinkNode::name).toList();
  }

  private List<String> names(LabelSelector... selectors) {
    return names(ChainlinkNode.Filter.all().withLabels(selectors));
  }

  @Test
  void aNodeIsRegisteredChangedAndDisabled() {
    String id = node("a", Label.of("bare"), Label.of("blank", ""));
    ChainlinkNode made = client.getNode(id);
    assertThat(made.labels()).containsExactly(Label.of("bare"), Label.of("blank", ""));
    assertThat(List.of(made.name(), made.publicKey(), made.enabled(), made.connected()))
        .containsExactly("a", "key-a", true, false)
        .inOrder();

    ChainlinkNode changed = client.updateNode(id, "b", "", Label.of("type", "plugin"));
    assertThat(List.of(changed.name(), changed.publicKey(), changed.labels()))
        .containsExactly("b", "key-a", List.of(Label.of("type", "plugin")))
        .inOrder();
    assertThat(client.disableNode(id).enabled()).isFalse();
    assertThat(names(ChainlinkNode.Filter.all().withEnabled(true))).isEmpty();
    assertThat(names(ChainlinkNode.Filter.all().withEnabled(false))).containsExactly("b");
    assertThat(client.enableNode(id)).isEqualTo(changed);
  }

  @Test
  void nodesAreChosenByIdsKeysAndLabelsAcrossPages() {
    String a = node("a", Label.of("k", "1"), Label.of("other"));
    String b = node("b", Label.of("k", "2"));
    node("c", Label.of("k", "3"));
    node("bare", Label.of("k"));
    Stream.of("x", "y", "z").forEach(this::node);

    assertThat(names()).containsExactly("a", "b", "c", "bare", "x", "y", "z");
    assertThat(names(LabelSelector.is("k", "1"))).containsExactly("a");
    assertThat(names(LabelSelector.isNot("k", "1"))).containsExactly("b", "c");
    assertThat(names(LabelSelector.in("k", "1", "3"))).containsExactly("a", "c");
    assertThat(names(LabelSelector.notIn("k", "1", "3"))).containsExactly("b");
    assertThat(names(LabelSelector.has("k"))).containsExactly("a", "b", "c", "bare");
    assertThat(names(LabelSelector.lacks("k"))).containsExactly("x", "y", "z");
    assertThat(names(LabelSelector.has("k"), LabelSelector.has("other"))).containsExactly("a");
    assertThat(
            names(
                ChainlinkNode.Filter.all()
                    .withIds(List.of(a, b, "gone"))
                    .withPublicKeys(List.of("key-b", "key-c"))))
        .containsExactly("b");
  }

  @Test
  void chainConfigsAreThoseOfTheNodesAskedFor() {
    String a = node("a");
    ChainConfig config =
        new ChainConfig(
            a,
            "solana",
            "genesis",
            "account",
            "account-key",
            "admin",
            true,
            Optional.empty(),
            Optional.of(
                new ChainConfig.Ocr(
                    true,
                    "peer",
                    "host:1",
                    "bundle",
                    "config",
                    "offchain",
                    "signer",
                    "signer-key",
                    List.of("execute", "mercury"),
                    "forwarder")));
    report(config);

    assertThat(client.listChainConfigs(List.of(a))).containsExactly(config);
    assertThat(client.listChainConfigs(List.of(node("b")))).isEmpty();
    assertThat(client.listChainConfigs(List.of())).isEmpty();
  }

  @Test
  void eachProposalAddsARevisionToTheJobOfItsUuidAndNode() {
    String a = node("a");
    JobProposal first = client.proposeJob(a, SPEC, Label.of("first"));
    JobProposal second = client.proposeJob(a, SPEC, Label.of("second"));
    JobProposal elsewhere = client.proposeJob(node("b"), SPEC);

    assertThat(List.of(first.revision(), second.revision(), elsewhere.revision()))
        .containsExactly(1L, 2L, 1L)
        .inOrder();
    assertThat(List.of(first.status(), first.delivery(), first.spec()))
        .containsExactly(JobProposal.Status.PROPOSED, JobProposal.Delivery.DELIVERED, SPEC);
    assertThat(Duration.between(first.createdAt(), Instant.now()).abs())
        .isLessThan(Duration.ofHours(1));
    assertThat(client.getProposal(first.id())).isEqualTo(first);
    assertThat(client.listProposals(List.of(first.jobId())))
        .containsExactly(first, second)
        .inOrder();
    assertThat(client.listProposals(List.of())).isEmpty();
    Job job = client.getJob(first.jobId());
    assertThat(job)
        .isEqualTo(
            new Job(
                second.jobId(),
                "00000000-0000-4000-8000-00000000000a",
                a,
                List.of(first.id(), second.id()),
                List.of(Label.of("first")),
                job.createdAt(),
                false));
  }

  @Test
  void proposingToManyGoesOnPastANodeThatFails() {
    List<String> nodes = List.of(node("a"), node("b"));
    assertThat(client.proposeJob(List.of(nodes.get(1), nodes.get(0)), SPEC).keySet())
        .containsExactly(nodes.get(1), nodes.get(0))
        .inOrder();

    var incomplete =
        assertThrows(
            JobDistributorException.Incomplete.class,
            () -> client.proposeJob(List.of("gone", nodes.get(0)), SPEC));
    assertThat(incomplete.failed().keySet()).containsExactly("gone");
    assertThat(incomplete.proposed().get(nodes.get(0)).revision()).isEqualTo(2);
  }

  @Test
  void jobsAreListedRelabelledAndDeleted() {
    String a = node("a");
    String one = client.proposeJob(a, SPEC, Label.of("k", "1")).jobId();
    String two = client.proposeJob(a, spec(11, "")).jobId();
    String three = client.proposeJob(node("b"), SPEC).jobId();
    Function<Job.Filter, List<String>> ids =
        filter -> client.listJobs(filter).stream().map(Job::id).toList();

    assertThat(ids.apply(Job.Filter.all().withNodeIds(List.of(a)))).containsExactly(one, two);
    assertThat(ids.apply(Job.Filter.all().withUuids(List.of(client.getJob(one).uuid()))))
        .containsExactly(one, three);
    assertThat(ids.apply(Job.Filter.all().withIds(List.of(two)))).containsExactly(two);
    assertThat(client.updateJob(one, Label.of("k", "2")).labels())
        .containsExactly(Label.of("k", "2"));
    assertThat(ids.apply(Job.Filter.all().withLabels(LabelSelector.is("k", "2"))))
        .containsExactly(one);
    assertThat(client.deleteJob(two).deleted()).isTrue();
    assertThat(ids.apply(Job.Filter.all())).containsExactly(one, three);
    assertThat(ids.apply(Job.Filter.all().withDeleted())).containsExactly(one, two, three);
    assertThat(client.getJob(two).deleted()).isTrue();
  }

  @Test
  void onlyTheNewestOpenProposalIsRevoked() {
    String a = node("a");
    JobProposal first = client.proposeJob(a, SPEC);
    approve(first.jobId());
    assertThat(assertThrows(JobDistributorException.class, () -> client.revokeJob(first.jobId())))
        .isNotInstanceOf(JobDistributorException.Unanswered.class);

    client.proposeJob(a, SPEC);
    assertThat(client.revokeJob(first.jobId()).revision()).isEqualTo(2);
    assertThat(client.listProposals(List.of(first.jobId())).stream().map(JobProposal::status))
        .containsExactly(JobProposal.Status.APPROVED, JobProposal.Status.REVOKED)
        .inOrder();
  }

  @Test
  void anUnknownIdIsNotFound() {
    Stream.<Consumer<String>>of(
            client::getNode,
            client::enableNode,
            client::disableNode,
            client::getJob,
            client::deleteJob,
            client::revokeJob,
            client::getProposal,
            id -> client.updateNode(id, "a", "b"),
            id -> client.updateJob(id, Label.of("k")),
            id -> client.proposeJob(id, SPEC))
        .forEach(
            call ->
                assertThrows(JobDistributorException.NotFound.class, () -> call.accept("gone")));
  }

  @Test
  void aSpecWithoutAUuidIsRefused() {
    String a = node("a");
    assertThat(
            assertThrows(JobDistributorException.class, () -> client.proposeJob(a, "name = \"x\"")))
        .hasMessageThat()
        .contains("externalJobID");
    assertThat(client.listJobs(Job.Filter.all())).isEmpty();
  }

  @Test
  void itHasAKeypair() {
    assertThat(client.listKeypairs()).hasSize(1);
    assertThat(client.listKeypairs().get(0)).matches("[0-9a-f]{64}");
  }
}
