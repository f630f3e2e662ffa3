package dev.operationsgen.it.jobs;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.it.support.Distributor.spec;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Changes to a distributor under a journal. Each run opens the folder anew, as a new process would.
 */
class JobStepsTest {
  private static final String SPEC = spec(1, "name = \"feed\"\n");

  @TempDir Path folder;
  private Distributor server;

  @BeforeEach
  void start() throws Exception {
    server = Distributor.empty();
    server.addNodes(2);
    Project.write(
        folder.resolve("environment.yaml"),
        "version: 1\nchains: []\nnode_ids: [node_2]\noffchain: {address: '%s', plaintext: true, timeout_seconds: 1}\n"
            .formatted(server.plaintext));
    Project.write(folder.resolve("nodes.json"), "{\"nodes\": {\"node_2\": {}, \"node_1\": {}}}");
  }

  private ChangesetOutput apply(String id, ExecuteOptions options, Consumer<Environment> work) {
    try (StoredEnvironment stored = StoredEnvironment.load(folder, Map.of())) {
      Changeset<String> changeset =
          (environment, config) -> {
            work.accept(environment);
            return ChangesetOutput.empty();
          };
      return stored.apply(id, changeset, "", options);
    }
  }

  private ChangesetOutput apply(String id, Consumer<Environment> work) {
    return apply(id, ExecuteOptions.defaults(), work);
  }

  private ChangesetOutput propose(String id, String spec) {
    return apply(id, environment -> environment.offchain().proposeJob("node_1", spec));
  }

  @Test
  void jobsJoinTheOutputAndGosFile() throws IOException {
    Consumer<Environment> work =
        environment -> {
          Operation<JobDistributor, String, Void> inner =
              Operation.of(
                  "jobs",
                  "1.0.0",
                  "",
                  Void.class,
                  (bundle, distributor, spec) -> {
                    distributor.proposeJob(environment.nodeIds(), spec);
                    return null;
                  });
          environment.bundle().execute(inner.bind(environment.offchain(), SPEC));
        };
    List<ProposedJob> jobs =
        List.of(new ProposedJob("job_1", "node_2", SPEC), new ProposedJob("job_2", "node_1", SPEC));
    assertThrows(
        IllegalStateException.class,
        () ->
            apply(
                "a",
                work.andThen(
                    unused -> {
                      throw new IllegalStateException();
                    })));

    assertThat(apply("a", work).jobs()).isEqualTo(jobs);
    assertThat(apply("a", work).jobs()).isEqualTo(jobs);
    assertThat(Project.JSON.readTree(folder.resolve("jobs/a_jobs.json").toFile()).get(1))
        .isEqualTo(
            Project.JSON.valueToTree(Map.of("JobID", "job_2", "Node", "node_1", "Spec", SPEC)));
    assertThat(server.requests("ProposeJob")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"'cut': true", "'code': 'INTERNAL'", "'code': 'UNAVAILABLE', 'delay': 300"})
  void aLostReplyIsMadeUpForByLooking(String fault) {
    server.fault("ProposeJob", fault);
    assertThat(propose("a", SPEC).jobs()).hasSize(1);
    assertThat(server.revisions()).containsExactly(1);
  }

  @Test
  void aLostRequestIsSentAgainOnlyByALaterRun() {
    server.fault("ProposeJob", "'lose': true, 'code': 'UNAVAILABLE'");
    ExecuteOptions retrying = ExecuteOptions.defaults().withRetry(RetryPolicy.attempts(3));
    assertThat(
            assertThrows(
                OutcomeUnknownException.class,
                () ->
                    apply(
                        "a",
                        retrying,
                        environment -> environment.offchain().proposeJob("node_1", SPEC))))
        .hasMessageThat()
        .startsWith("the outcome of 'propose job feed to node_1' is unknown");
    assertThat(server.revisions()).isEmpty();

    propose("a", SPEC);
    assertThat(server.revisions()).containsExactly(1);
  }

  private void leaveOpen(String fault) {
    server.fault("ProposeJob", fault + "'code': 'UNAVAILABLE'");
    server.fault("ListJobs", "'skip': 1, 'code': 'INTERNAL'");
    assertThrows(OutcomeUnknownException.class, () -> propose("a", SPEC));
  }

  @Test
  void aResumedRunWaitsForARequestThatIsStillOnItsWay() throws Exception {
    Project.edit(folder.resolve("environment.yaml"), "timeout_seconds: 1", "timeout_seconds: 20");
    leaveOpen("'delay': 1000, ");
    propose("a", SPEC);
    assertThat(server.requests("ProposeJob")).hasSize(1);
    assertThat(server.revisions()).containsExactly(1);
  }

  @Test
  void itsOwnRevisionCountsAlthoughItWasRejectedSince() {
    leaveOpen("");
    server.ask("edit", "{'job': 'job_1', 'status': 3}");
    propose("a", SPEC);
    assertThat(server.revisions()).containsExactly(1);
  }

  @Test
  void anOlderEqualRevisionIsNotTakenForItsOwn() {
    propose("first", SPEC);
    server.ask("edit", "{'job': 'job_1', 'status': 3}");
    leaveOpen("'lose': true, ");
    propose("a", SPEC);
    assertThat(server.revisions()).containsExactly(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'status': 1|1",
        "'status': 2|1",
        "'status': 77|1",
        "'status': 4|2",
        "'status': 6|2",
        "'delivery_status': 3|2"
      })
  void anotherChangesetProposesAnEqualSpecOnlyIfThatNoLongerStands(String edit, int revisions) {
    propose("a", SPEC);
    server.ask("edit", "{'job': 'job_1', " + edit + "}");
    assertThat(propose("b", SPEC).jobs()).hasSize(1);
    assertThat(server.revisions()).containsExactly(revisions);
  }

  @Test
  void goingBackToAnEarlierSpecIsARevision() {
    apply(
        "a",
        environment ->
            Stream.of(SPEC, SPEC + "x = 1", SPEC)
                .forEach(spec -> environment.offchain().proposeJob("node_1", spec)));
    assertThat(server.revisions()).containsExactly(3);
  }

  @Test
  void aRandomUuidMakesNoSecondJob() {
    Consumer<Environment> work =
        environment ->
            environment
                .offchain()
                .proposeJob(environment.nodeIds(), "externalJobID = \"" + UUID.randomUUID() + "\"");
    server.fault("ProposeJob", "'skip': 1, 'lose': true, 'code': 'FAILED_PRECONDITION'");
    assertThat(
            assertThrows(JobDistributorException.Incomplete.class, () -> apply("a", work))
                .failed()
                .keySet())
        .containsExactly("node_1");

    assertThat(assertThrows(JobDistributorException.Incomplete.class, () -> apply("a", work)))
        .hasCauseThat()
        .isInstanceOf(DivergenceException.class);
    assertThat(server.revisions()).containsExactly(1);
    apply("a", ExecuteOptions.defaults().allowingDivergence(), work);
    assertThat(server.revisions()).containsExactly(1, 1, 1);
  }

  @Test
  void aRefusalLeavesNothingOpen() {
    Consumer<Environment> work =
        environment -> environment.offchain().proposeJob(environment.nodeIds(), SPEC);
    server.fault("ProposeJob", "'lose': true, 'code': 'PERMISSION_DENIED'");
    assertThat(assertThrows(JobDistributorException.Incomplete.class, () -> apply("a", work)))
        .hasCauseThat()
        .isInstanceOf(JobDistributorException.class);
    assertThat(apply("a", work).jobs()).hasSize(2);
    assertThat(server.revisions()).containsExactly(1, 1);
  }

  @Test
  void noFallbackFollowsAnUnknownOutcome() {
    server.fault("ProposeJob", "'code': 'UNAVAILABLE'");
    server.fault("ListJobs", "'skip': 1, 'code': 'INTERNAL'");
    assertThrows(
        DivergenceException.class,
        () ->
            apply(
                "a",
                environment -> {
                  try {
                    environment.offchain().proposeJob("node_1", SPEC);
                  } catch (OperationException e) {
                    environment.offchain().proposeJob("node_2", SPEC);
                  }
                }));
    assertThat(server.revisions()).containsExactly(1);
  }

  @Test
  void everyOtherChangeSurvivesALostReplyToo() {
    List<String> writes =
        List.of(
            "RegisterNode",
            "UpdateNode",
            "DisableNode",
            "EnableNode",
            "UpdateJob",
            "RevokeJob",
            "DeleteJob");
    writes.forEach(method -> server.fault(method, "'code': 'UNAVAILABLE'"));
    Consumer<Environment> work =
        environment -> {
          JobDistributor offchain = environment.offchain();
          String node = offchain.registerNode("new", "key", Label.of("a")).id();
          assertThat(offchain.updateNode(node, "newer", "key", Label.of("b")).name())
              .isEqualTo("newer");
          assertThat(offchain.disableNode(node).enabled()).isFalse();
          offchain.enableNode(node);
          String job = offchain.proposeJob(node, SPEC).jobId();
          offchain.updateJob(job, Label.of("c"));
          assertThat(offchain.revokeJob(job).status()).isEqualTo(JobProposal.Status.REVOKED);
          assertThat(offchain.deleteJob(job).labels()).containsExactly(Label.of("c"));
        };
    assertThrows(
        IllegalStateException.class,
        () ->
            apply(
                "a",
                work.andThen(
                    unused -> {
                      throw new IllegalStateException();
                    })));
    apply("a", work);

    assertThat(server.requests(String.join("|", writes))).hasSize(writes.size() + 2);
  }

  @Test
  void anEnvironmentForReadingChangesNothing() {
    try (StoredEnvironment stored = StoredEnvironment.load(folder, Map.of())) {
      JobDistributor offchain = stored.environment().offchain();
      assertThat(offchain.getNode("node_1").name()).isEqualTo("n1");
      assertThrows(IllegalStateException.class, () -> offchain.proposeJob("node_1", SPEC));
    }
    assertThat(server.revisions()).isEmpty();
  }

  @Test
  void anUnknownNodeIsAnError() throws IOException {
    assertThrows(
        JobDistributorException.NotFound.class,
        () -> apply("a", environment -> environment.offchain().proposeJob("gone", SPEC)));
    assertThat(server.requests("ProposeJob")).isEmpty();

    Project.edit(folder.resolve("nodes.json"), "node_1", "node_9");
    assertThat(assertThrows(InvalidFileException.class, () -> propose("b", SPEC)))
        .hasMessageThat()
        .endsWith("nodes.json:1:26: the Job Distributor has no node node_9");
  }
}
