package dev.operationsgen.runtime.console.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.offchain.Nodes;
import dev.operationsgen.runtime.deployment.internal.offchain.Specs;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.LabelSelector;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code nodes} and {@code jobs}. */
record OffchainCommands(Context context, Site site) {
  private JobDistributor distributor() {
    return site.offchain().distributor().get();
  }

  private LabelSelector[] labels() {
    return context.typed.all(Flag.LABEL).stream()
        .map(label -> label.split("=", 2))
        .map(
            parts ->
                parts.length == 1
                    ? LabelSelector.has(parts[0])
                    : LabelSelector.is(parts[0], parts[1]))
        .toArray(LabelSelector[]::new);
  }

  /** An environment that lists none is shown all, so that its user can find their ids. */
  private List<ChainlinkNode> chosenNodes() {
    List<String> named = context.typed.operands();
    List<String> ids = named.isEmpty() ? site.offchain().nodeIds() : named;
    if (named.isEmpty() && (ids.isEmpty() || context.typed.has(Flag.ALL))) {
      return distributor().listNodes(ChainlinkNode.Filter.all()).stream()
          .sorted(Comparator.comparing(ChainlinkNode::name))
          .toList();
    } else if (named.isEmpty()) {
      site.requireKnown(distributor());
    }
    return Nodes.find(distributor(), ids);
  }

  Verdict nodes() {
    ChainlinkNode.Filter filter = ChainlinkNode.Filter.all().withLabels(labels());
    List<ChainlinkNode> nodes = chosenNodes().stream().filter(filter::matches).toList();
    Map<String, List<ChainConfig>> configs =
        distributor().listChainConfigs(nodes.stream().map(ChainlinkNode::id).toList()).stream()
            .collect(Collectors.groupingBy(ChainConfig::nodeId));
    Sheet sheet = new Sheet();
    for (ChainlinkNode node : nodes) {
      sheet
          .heading(titleOf(node))
          .line(
              2,
              node.enabled() && node.connected() ? Sheet.Tone.GOOD : Sheet.Tone.NOTICE,
              (node.enabled() ? "enabled, " : "disabled, ")
                  + (node.connected() ? "connected" : "not connected")
                  + (node.version().isEmpty() ? "" : ", version " + node.version()));
      addLabels(sheet, 2, node.labels());
      configs.getOrDefault(node.id(), List.of()).forEach(config -> addChain(sheet, config));
    }
    context.show(nodes.isEmpty() ? sheet.line(0, "There is no such node.") : sheet);
    return Verdict.of(
        true,
        Reports.objects(
            Reports.object(),
            "nodes",
            nodes,
            node -> toJson(node, configs.getOrDefault(node.id(), List.of()))));
  }

  private static String titleOf(ChainlinkNode node) {
    return node.name() + " (" + node.id() + ")";
  }

  private static void addLabels(Sheet sheet, int indent, List<Label> labels) {
    if (!labels.isEmpty()) {
      sheet.line(
          indent,
          Sheet.Tone.DIM,
          "labels " + labels.stream().map(Label::toString).collect(joining(", ")));
    }
  }

  private static void addChain(Sheet sheet, ChainConfig config) {
    sheet.line(
        2,
        config.family()
            + " chain "
            + config.chainId()
            + (config.account().isEmpty() ? "" : ", sends from " + config.account()));
    config
        .ocr2()
        .or(config::ocr1)
        .ifPresent(
            ocr ->
                sheet.line(
                    4,
                    Sheet.Tone.DIM,
                    "peer "
                        + ocr.peerId()
                        + (ocr.bootstrap() ? ", bootstrap at " + ocr.multiaddr() : "")));
  }

  private static JsonNode toJson(ChainlinkNode node, List<ChainConfig> configs) {
    ObjectNode json = (ObjectNode) StoredValues.store(node);
    return json.set("chains", StoredValues.store(configs));
  }

  Verdict jobs() {
    List<ChainlinkNode> nodes = chosenNodes();
    Job.Filter filter =
        Job.Filter.all()
            .withNodeIds(nodes.stream().map(ChainlinkNode::id).toList())
            .withLabels(labels());
    List<Job> jobs =
        distributor().listJobs(context.typed.has(Flag.ALL) ? filter.withDeleted() : filter).stream()
            .sorted(Comparator.comparing(Job::createdAt).thenComparing(Job::id))
            .toList();
    Map<String, JobProposal> newest =
        distributor().listProposals(jobs.stream().map(Job::id).toList()).stream()
            .collect(
                Collectors.toMap(
                    JobProposal::jobId, proposal -> proposal, (earlier, later) -> later));
    Sheet sheet = new Sheet();
    for (ChainlinkNode node : nodes) {
      List<Job> own = jobs.stream().filter(job -> job.nodeId().equals(node.id())).toList();
      sheet.heading(titleOf(node));
      own.forEach(job -> addJob(sheet, job, newest.get(job.id())));
      if (own.isEmpty()) {
        sheet.line(2, Sheet.Tone.DIM, "no jobs");
      }
    }
    context.show(nodes.isEmpty() ? sheet.line(0, "There is no node.") : sheet);
    return Verdict.of(
        true,
        Reports.objects(
            Reports.object(),
            "jobs",
            jobs,
            job ->
                ((ObjectNode) StoredValues.store(job))
                    .set("newest", StoredValues.store(newest.get(job.id())))));
  }

  private static void addJob(Sheet sheet, Job job, @Nullable JobProposal newest) {
    String name = newest == null ? "" : Specs.nameOf(newest.spec());
    String state =
        newest == null
            ? "no proposal"
            : "revision "
                + newest.revision()
                + ", "
                + Reports.word(newest.status())
                + (newest.delivery() == JobProposal.Delivery.FAILED ? ", not delivered" : "");
    sheet
        .line(
            2,
            (name.isEmpty() ? job.uuid() : name)
                + ": "
                + state
                + (job.deleted() ? ", deleted" : ""))
        .line(4, Sheet.Tone.DIM, job.id() + ", externalJobID " + job.uuid());
    addLabels(sheet, 4, job.labels());
  }
}
