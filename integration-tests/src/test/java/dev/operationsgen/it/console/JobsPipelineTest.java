package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.it.support.Distributor.spec;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Jobs from the command line. */
class JobsPipelineTest extends OnChain {
  private static final String FEED =
      "- {id: feed, calls: [{propose: jobs/feed.toml, labels: {product: feeds}}]}\n";

  private Distributor server;

  @BeforeEach
  void addNodes() throws Exception {
    server = Distributor.empty();
    server.addNodes(3);
    Files.writeString(
        environment("local", ALPHA),
        "offchain: {address: '"
            + server.plaintext
            + "', plaintext: true, timeout_seconds: 2}\nnode_ids: [node_1, node_2]\n",
        StandardOpenOption.APPEND);
    Project.write(
        folder.resolve("jobs/feed.toml"),
        spec(1, "name = \"feed\"\ncontractID = ${address:Vault}\n"));
    steps(VAULT + FEED);
  }

  @Test
  void aPlanListsJobsAndProposesNone() throws IOException {
    assertThat(operations("plan").succeeded().out())
        .contains(
            """
            Job Distributor

              feed
                propose job feed to node_1
                  labels: product=feeds
                  | externalJobID = "00000000-0000-4000-8000-000000000001"
                  | name = "feed"
                  | contractID = "%s"
                propose job feed to node_2
                  labels: product=feeds
                  spec: as above

            1 transaction to send now. The Job Distributor gets 2 requests now.
            """
                .formatted(vault().address()));
    assertThat(operations("plan", "--format", "markdown").out())
        .contains("- `propose job feed to node_2`");
    assertThat(json("plan").at("/steps/1/offchain/1/subject").asText()).isEqualTo("node_2");
    assertThat(server.revisions()).isEmpty();
    assertThat(Project.files(folder.resolve("environments"))).hasSize(1);
  }

  @Test
  void anApplyProposesOnceAndTheCommandsShowIt() throws IOException {
    apply("vault").succeeded();
    assertThat(operations("apply").exited(2).err()).contains("needs --yes");
    assertThat(operations("apply", "--yes").succeeded().out())
        .contains("feed: propose job feed to node_2");
    operations("apply", "--yes").succeeded();
    assertThat(server.revisions()).containsExactly(1, 1);

    server.ask("edit", "{'job': 'job_1', 'status': 2}");
    assertThat(operations("jobs").succeeded().out())
        .startsWith("n1 (node_1)\n  feed: revision 1, approved\n");
    assertThat(json("jobs", "node_2").get("jobs").findValuesAsText("status"))
        .containsExactly("PROPOSED");
    assertThat(json("jobs", "--label", "product=other").get("jobs")).isEmpty();
    assertThat(operations("nodes").out())
        .startsWith("n1 (node_1)\n  enabled, not connected\n  labels half=odd\n");
    assertThat(json("nodes", "--all", "--label", "half=odd").get("nodes").findValuesAsText("id"))
        .containsExactly("node_1", "node_3");

    Project.edit(folder.resolve("jobs/feed.toml"), "\n", "\r\n");
    assertThat(states()).contains("feed done");
    Project.edit(folder.resolve("jobs/feed.toml"), "\"feed\"", "\"other\"");
    assertThat(states()).contains("feed changed");
  }

  @Test
  void aChangesetSeesItsOwnChangesInAPlan() throws IOException {
    Changesets.work =
        environment -> {
          JobDistributor offchain = environment.offchain();
          String node = offchain.registerNode("new", "key").id();
          String job = offchain.proposeJob(node, spec(2, "")).jobId();
          assertThat(offchain.listJobs(Job.Filter.all().withNodeIds(List.of(node))).get(0).id())
              .isEqualTo(job);
          offchain.revokeJob(job);
          offchain.disableNode("node_3");
          assertThat(offchain.listNodes(ChainlinkNode.Filter.all().withEnabled(true))).hasSize(3);
          return ChangesetOutput.empty();
        };
    steps("- {id: coded, changeset: %s}\n".formatted(Changesets.Scripted.class.getName()));

    assertThat(operations("plan").succeeded().out()).contains("gets 4 requests now");
    assertThat(server.requests("(?!List|Get).*")).hasSize(3);
  }

  @Test
  void whatThePlanLacksIsNotSent() throws IOException {
    AtomicReference<String> node = new AtomicReference<>("node_1");
    Changesets.work =
        environment -> {
          environment.offchain().proposeJob(node.get(), spec(2, ""));
          return ChangesetOutput.empty();
        };
    steps("- {id: coded, changeset: %s}\n".formatted(Changesets.Scripted.class.getName()));
    answers("yes", () -> node.getAndSet("node_2"));

    assertThat(operations("apply").exited(1).err()).contains("00000002 to node_2");
    assertThat(server.revisions()).isEmpty();
  }

  @Test
  void anOpenRequestIsShownAndNotPassedOver() throws IOException {
    steps(VAULT + FEED.replace("id: feed,", "id: feed, allow_failure: true,"));
    server.fault("ProposeJob", "'lose': true, 'code': 'UNAVAILABLE'");
    assertThat(apply().exited(1).err())
        .contains("node_1: the outcome of 'propose job feed to node_1' is unknown");

    assertThat(operations("status").out()).contains("feed, to the Job Distributor");
    String request = json("tx", "list").at("/transactions/0/hash").asText();
    assertThat(operations("tx", "cancel", request).exited(1).err()).contains("cannot be outbid");
    operations("tx", "abandon", request, "--yes").succeeded();
    apply().succeeded();
    assertThat(server.revisions()).containsExactly(1, 1);
  }

  @Test
  void stepsOnTwoChainsProposeOneRevisionAlsoInParallel() throws IOException {
    beta();
    Project.edit(
        folder.resolve("environments/local/environment.yaml"),
        "offchain:",
        "  - {" + BETA + "}\noffchain:");
    Project.write(folder.resolve("jobs/feed.toml"), spec(1, ""));
    Changesets.work =
        environment -> {
          environment.offchain().proposeJob("node_3", spec(2, ""));
          return ChangesetOutput.empty();
        };
    server.fault("ProposeJob", "'delay': 300, 'code': 'UNAVAILABLE', 'times': 9");
    steps(FEED.replace("id: feed,", "id: feed, chains: all,"));
    operations("apply", "--yes", "--parallel", "2").succeeded();
    steps(
        "- {id: coded, chains: all, changeset: %s}\n"
            .formatted(Changesets.Scripted.class.getName()));
    apply("--parallel", "2").succeeded();

    assertThat(server.revisions()).containsExactly(1, 1, 1);
  }

  @Test
  void onlyAStepThatIsYetToRunNeedsItsNodes() throws IOException {
    edit("labels:", "nodes: [node_1, node_2], labels:");
    apply().succeeded();
    Project.edit(folder.resolve("environments/local/environment.yaml"), ", node_2]", "]");
    assertThat(states()).contains("feed done");

    edit("id: feed", "id: again");
    assertThat(operations("check").exited(1).err()).contains("has no node 'node_2'");
  }

  @Test
  void aDisabledNodeStopsOnlyTheJobsThatAreForIt() throws IOException {
    try (JobDistributor client = server.connect()) {
      client.disableNode("node_2");
    }
    assertThat(apply().exited(1).err()).contains("node_2 (n2) is disabled");
    edit("labels:", "nodes: {half: odd}, labels:");
    apply().succeeded();
    assertThat(server.revisions()).containsExactly(1);
  }

  @Test
  void aPlanWarnsOfAJobThatIsReplacedOrWasDeleted() throws IOException {
    try (JobDistributor client = server.connect()) {
      client.proposeJob("node_1", spec(1, "name = 'other'"));
      client.deleteJob(client.proposeJob("node_2", spec(1, "")).jobId());
    }
    String plan = operations("plan").succeeded().out();
    assertThat(plan).containsMatch("node node_1 has a job .* which this revision replaces");
    assertThat(plan).containsMatch("node node_2 has a job .* that was deleted");
  }

  @Test
  void anAbandonedRequestThatArrivesLateIsNotRepeated() throws Exception {
    server.fault("ProposeJob", "'lose': true, 'code': 'UNAVAILABLE'");
    apply().exited(1);
    String request = json("tx", "list").at("/transactions/0/hash").asText();
    String spec = server.ask("state", "null").at("/proposals/0/spec").asText();
    server.fault("ProposeJob", "'delay': 1500, 'cut': true");
    try (JobDistributor client = server.connect()) {
      assertThrows(
          JobDistributorException.Unanswered.class, () -> client.proposeJob("node_1", spec));
    }
    operations("tx", "abandon", request, "--yes").succeeded();
    assertThat(apply().succeeded().out()).contains("to node_1 (it is there already");
    assertThat(server.revisions()).containsExactly(1, 1);
  }
}
