package dev.operationsgen.runtime.jobs.internal;

import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.internal.engine.Opaque;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The service's methods. Each list is filtered again, since not every server applies every filter.
 */
final class GrpcDistributor implements JobDistributor, Opaque {
  private static final String NODES = "api.node.v1.NodeService/";
  private static final String JOBS = "api.job.v1.JobService/";
  private static final String KEYS = "api.csa.v1.CSAService/";

  private record Page(List<ChainlinkNode> nodes, long total) {}

  private record Batch(Map<String, JobProposal> proposed, Map<String, String> failed) {}

  private final Line line;

  GrpcDistributor(Line line) {
    this.line = line;
  }

  private static Wire.Out byId(String id) {
    return new Wire.Out().text(1, id);
  }

  private static Wire.Out filtered(Wire.Out filter) {
    return new Wire.Out().message(1, filter);
  }

  private static <T> Function<Wire, T> one(Function<Wire, T> reader) {
    return reply -> reader.apply(reply.message(1));
  }

  private static <T> Function<Wire, List<T>> all(Function<Wire, T> reader, Predicate<T> wanted) {
    return reply -> reply.messages(1).map(reader).filter(wanted).toList();
  }

  @Override
  public ChainlinkNode registerNode(String name, String publicKey, Label... labels) {
    return line.write(
        NODES + "RegisterNode",
        new Wire.Out()
            .text(1, name)
            .text(2, publicKey)
            .messages(3, List.of(labels), Messages::write),
        one(Messages::node));
  }

  @Override
  public ChainlinkNode updateNode(String id, String name, String publicKey, Label... labels) {
    return line.write(
        NODES + "UpdateNode",
        byId(id).text(2, name).text(3, publicKey).messages(4, List.of(labels), Messages::write),
        one(Messages::node));
  }

  @Override
  public ChainlinkNode enableNode(String id) {
    return line.write(NODES + "EnableNode", byId(id), one(Messages::node));
  }

  @Override
  public ChainlinkNode disableNode(String id) {
    return line.write(NODES + "DisableNode", byId(id), one(Messages::node));
  }

  @Override
  public ChainlinkNode getNode(String id) {
    return line.read(NODES + "GetNode", byId(id), one(Messages::node));
  }

  /** It asks for all at once. A server that gives fewer has thereby named the size of its pages. */
  @Override
  public List<ChainlinkNode> listNodes(ChainlinkNode.Filter filter) {
    Page first = page(filter, 0, 0);
    Map<String, ChainlinkNode> nodes = new LinkedHashMap<>();
    first.nodes().forEach(node -> nodes.put(node.id(), node));
    for (int number = 2; nodes.size() < first.total(); number++) {
      int before = nodes.size();
      page(filter, first.nodes().size(), number)
          .nodes()
          .forEach(node -> nodes.put(node.id(), node));
      if (nodes.size() == before) {
        throw new JobDistributorException(
            "the Job Distributor counts "
                + first.total()
                + " nodes, but its pages have "
                + before
                + "; ask again");
      }
    }
    return nodes.values().stream().filter(filter::matches).toList();
  }

  private Page page(ChainlinkNode.Filter filter, int size, int number) {
    return line.read(
        NODES + "ListNodes",
        filtered(Messages.write(filter)).number(2, size).number(3, number),
        reply -> new Page(reply.messages(1).map(Messages::node).toList(), reply.number(2)));
  }

  @Override
  public List<ChainConfig> listChainConfigs(List<String> nodeIds) {
    return nodeIds.isEmpty()
        ? List.of()
        : line.read(
            NODES + "ListNodeChainConfigs",
            filtered(new Wire.Out().texts(1, nodeIds)),
            all(Messages::chainConfig, config -> nodeIds.contains(config.nodeId())));
  }

  @Override
  public JobProposal proposeJob(String nodeId, String spec, Label... labels) {
    return line.write(
        JOBS + "ProposeJob",
        byId(nodeId).text(2, spec).messages(3, List.of(labels), Messages::write),
        one(Messages::proposal));
  }

  @Override
  public Map<String, JobProposal> proposeJob(List<String> nodeIds, String spec, Label... labels) {
    List<String> nodes = nodeIds.stream().distinct().toList();
    if (nodes.isEmpty()) {
      return Map.of();
    }
    Batch batch =
        line.write(
            JOBS + "BatchProposeJob",
            new Wire.Out()
                .texts(1, nodes)
                .text(2, spec)
                .messages(3, List.of(labels), Messages::write),
            reply -> batch(reply, nodes));
    if (!batch.failed().isEmpty()) {
      throw new JobDistributorException.Incomplete(batch.proposed(), batch.failed(), null);
    }
    return Collections.unmodifiableMap(batch.proposed());
  }

  private Batch batch(Wire reply, List<String> nodes) {
    Map<String, JobProposal> proposed = new TreeMap<>(Comparator.comparing(nodes::indexOf));
    Map<String, String> failed = new HashMap<>();
    reply
        .messages(1)
        .forEach(
            entry -> proposed.put(entry.text(1), Messages.proposal(entry.message(2).message(1))));
    reply
        .messages(2)
        .forEach(entry -> failed.put(entry.text(1), line.inWords(entry.message(2).text(1))));
    if (!nodes.stream().allMatch(node -> proposed.containsKey(node) || failed.containsKey(node))) {
      throw new IllegalArgumentException("says nothing of some of the nodes");
    }
    return new Batch(new LinkedHashMap<>(proposed), failed);
  }

  @Override
  public Job getJob(String id) {
    return line.read(JOBS + "GetJob", byId(id), one(Messages::job));
  }

  @Override
  public List<Job> listJobs(Job.Filter filter) {
    return line.read(
        JOBS + "ListJobs", filtered(Messages.write(filter)), all(Messages::job, filter::matches));
  }

  @Override
  public Job updateJob(String id, Label... labels) {
    return line.write(
        JOBS + "UpdateJob",
        byId(id).messages(3, List.of(labels), Messages::write),
        one(Messages::job));
  }

  @Override
  public JobProposal revokeJob(String jobId) {
    return line.write(JOBS + "RevokeJob", byId(jobId), one(Messages::proposal));
  }

  @Override
  public Job deleteJob(String id) {
    return line.write(JOBS + "DeleteJob", byId(id), one(Messages::job));
  }

  @Override
  public JobProposal getProposal(String id) {
    return line.read(JOBS + "GetProposal", byId(id), one(Messages::proposal));
  }

  @Override
  public List<JobProposal> listProposals(List<String> jobIds) {
    if (jobIds.isEmpty()) {
      return List.of();
    }
    Set<String> wanted = Set.copyOf(jobIds);
    return line
        .read(
            JOBS + "ListProposals",
            filtered(new Wire.Out().texts(2, jobIds)),
            all(Messages::proposal, proposal -> wanted.contains(proposal.jobId())))
        .stream()
        .sorted(Comparator.comparingLong(JobProposal::revision))
        .toList();
  }

  @Override
  public List<String> listKeypairs() {
    return line.read(
        KEYS + "ListKeypairs", new Wire.Out(), all(keypair -> keypair.text(2), key -> true));
  }

  @Override
  public Duration timeout() {
    return line.timeout();
  }

  @Override
  public void close() {
    line.channel().shutdownNow();
  }

  @Override
  public String toString() {
    return "the Job Distributor at " + line.endpoint().address();
  }
}
