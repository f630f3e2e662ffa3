package dev.operationsgen.runtime.deployment.internal.offchain;

import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.engine.Opaque;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A distributor that keeps all in memory. Like the service, it adds a revision for each proposal.
 */
public final class MemoryDistributor implements JobDistributor, Opaque {
  private static final String OWN_KEY =
      Bytes.utf8("the distributor in memory").keccak256().toHex().substring(2);

  private final String idPrefix;
  private Map<String, ChainlinkNode> nodes = new LinkedHashMap<>();
  private Map<String, Job> jobs = new LinkedHashMap<>();
  private Map<String, JobProposal> proposals = new LinkedHashMap<>();
  private Map<List<String>, ChainConfig> configs = new LinkedHashMap<>();
  private long made;

  public MemoryDistributor(String idPrefix) {
    this.idPrefix = idPrefix;
  }

  /** Returns what puts all back as it is now. */
  public synchronized Runnable snapshot() {
    var savedNodes = new LinkedHashMap<>(nodes);
    var savedJobs = new LinkedHashMap<>(jobs);
    var savedProposals = new LinkedHashMap<>(proposals);
    var savedConfigs = new LinkedHashMap<>(configs);
    return () -> {
      synchronized (this) {
        nodes = savedNodes;
        jobs = savedJobs;
        proposals = savedProposals;
        configs = savedConfigs;
      }
    };
  }

  /** Takes a record from elsewhere, and returns false if it has one with that id. */
  public synchronized boolean adopt(ChainlinkNode node) {
    return nodes.putIfAbsent(node.id(), node) == null;
  }

  synchronized void adopt(Job job) {
    jobs.putIfAbsent(job.id(), job);
  }

  synchronized void adopt(JobProposal proposal) {
    proposals.putIfAbsent(proposal.id(), proposal);
  }

  /** Does what a node does when it reports a chain. */
  public synchronized void report(ChainConfig config) {
    configs.put(List.of(getNode(config.nodeId()).id(), config.family(), config.chainId()), config);
  }

  /** Does what an operator does with a job's newest proposal, if that is open. */
  public synchronized JobProposal decide(String jobId, JobProposal.Status verdict) {
    JobProposal proposal = requireNewestOf(jobId);
    return change(proposal, verdict, isOpen(proposal));
  }

  private static boolean isOpen(JobProposal proposal) {
    return proposal.status() == JobProposal.Status.PROPOSED
        || proposal.status() == JobProposal.Status.PENDING;
  }

  private JobProposal change(JobProposal old, JobProposal.Status status, boolean isAllowed) {
    if (!isAllowed) {
      throw new JobDistributorException(
          "proposal " + old.id() + " is " + old.status() + ", so it cannot be " + status);
    }
    JobProposal changed =
        new JobProposal(
            old.id(),
            old.jobId(),
            old.revision(),
            status,
            old.delivery(),
            old.spec(),
            old.createdAt());
    proposals.put(changed.id(), changed);
    return changed;
  }

  private String newId(String kind) {
    return idPrefix + kind + "_" + ++made;
  }

  private static <T> T found(Map<String, T> all, String kind, String id) {
    T value = all.get(id);
    if (value == null) {
      throw new JobDistributorException.NotFound(
          "the Job Distributor has no " + kind + " " + Printable.of(id));
    }
    return value;
  }

  private ChainlinkNode put(ChainlinkNode node) {
    nodes.put(node.id(), node);
    return node;
  }

  private Job put(Job old, List<String> proposalIds, List<Label> labels, boolean deleted) {
    Job job =
        new Job(old.id(), old.uuid(), old.nodeId(), proposalIds, labels, old.createdAt(), deleted);
    jobs.put(job.id(), job);
    return job;
  }

  @Override
  public synchronized ChainlinkNode registerNode(String name, String publicKey, Label... labels) {
    return put(
        new ChainlinkNode(
            newId("node"), name, publicKey, true, false, List.of(labels), List.of(), "", ""));
  }

  @Override
  public synchronized ChainlinkNode updateNode(
      String id, String name, String publicKey, Label... labels) {
    ChainlinkNode old = getNode(id);
    return put(
        new ChainlinkNode(
            id,
            name.isEmpty() ? old.name() : name,
            publicKey.isEmpty() ? old.publicKey() : publicKey,
            old.enabled(),
            old.connected(),
            labels.length == 0 ? old.labels() : List.of(labels),
            old.peerIds(),
            old.workflowKey(),
            old.version()));
  }

  @Override
  public ChainlinkNode enableNode(String id) {
    return setEnabled(id, true);
  }

  @Override
  public ChainlinkNode disableNode(String id) {
    return setEnabled(id, false);
  }

  private synchronized ChainlinkNode setEnabled(String id, boolean enabled) {
    ChainlinkNode old = getNode(id);
    return put(
        new ChainlinkNode(
            id,
            old.name(),
            old.publicKey(),
            enabled,
            old.connected(),
            old.labels(),
            old.peerIds(),
            old.workflowKey(),
            old.version()));
  }

  @Override
  public synchronized ChainlinkNode getNode(String id) {
    return found(nodes, "node", id);
  }

  @Override
  public synchronized List<ChainlinkNode> listNodes(ChainlinkNode.Filter filter) {
    return nodes.values().stream().filter(filter::matches).toList();
  }

  @Override
  public synchronized List<ChainConfig> listChainConfigs(List<String> nodeIds) {
    return configs.values().stream().filter(config -> nodeIds.contains(config.nodeId())).toList();
  }

  @Override
  public synchronized JobProposal proposeJob(String nodeId, String spec, Label... labels) {
    String uuid = Specs.uuidOf(spec);
    Job job =
        listJobs(
                Job.Filter.all()
                    .withNodeIds(List.of(getNode(nodeId).id()))
                    .withUuids(List.of(uuid))
                    .withDeleted())
            .stream()
            .findFirst()
            .orElseGet(
                () ->
                    new Job(
                        newId("job"),
                        uuid,
                        nodeId,
                        List.of(),
                        List.of(labels),
                        Instant.now(),
                        false));
    JobProposal proposal =
        new JobProposal(
            newId("prop"),
            job.id(),
            newestOf(job.id()).map(JobProposal::revision).orElse(0L) + 1,
            JobProposal.Status.PROPOSED,
            JobProposal.Delivery.DELIVERED,
            spec,
            Instant.now());
    proposals.put(proposal.id(), proposal);
    put(
        job,
        Stream.concat(job.proposalIds().stream(), Stream.of(proposal.id())).toList(),
        job.labels(),
        job.deleted());
    return proposal;
  }

  @Override
  public synchronized Map<String, JobProposal> proposeJob(
      List<String> nodeIds, String spec, Label... labels) {
    Map<String, JobProposal> proposed = new LinkedHashMap<>();
    Map<String, String> failed = new HashMap<>();
    for (String nodeId : nodeIds.stream().distinct().toList()) {
      try {
        proposed.put(nodeId, proposeJob(nodeId, spec, labels));
      } catch (JobDistributorException.NotFound e) {
        failed.put(nodeId, String.valueOf(e.getMessage()));
      }
    }
    if (!failed.isEmpty()) {
      throw new JobDistributorException.Incomplete(proposed, failed, null);
    }
    return Collections.unmodifiableMap(proposed);
  }

  private JobProposal requireNewestOf(String jobId) {
    return newestOf(jobId)
        .orElseThrow(
            () ->
                new JobDistributorException.NotFound(
                    "the Job Distributor has no proposal of a job " + Printable.of(jobId)));
  }

  private Optional<JobProposal> newestOf(String jobId) {
    return listProposals(List.of(jobId)).stream().reduce((earlier, later) -> later);
  }

  @Override
  public synchronized Job getJob(String id) {
    return found(jobs, "job", id);
  }

  @Override
  public synchronized List<Job> listJobs(Job.Filter filter) {
    return jobs.values().stream().filter(filter::matches).toList();
  }

  @Override
  public synchronized Job updateJob(String id, Label... labels) {
    Job job = getJob(id);
    return put(
        job, job.proposalIds(), labels.length == 0 ? job.labels() : List.of(labels), job.deleted());
  }

  @Override
  public synchronized JobProposal revokeJob(String jobId) {
    JobProposal newest = requireNewestOf(jobId);
    return change(
        newest,
        JobProposal.Status.REVOKED,
        isOpen(newest) || newest.status() == JobProposal.Status.CANCELLED);
  }

  @Override
  public synchronized Job deleteJob(String id) {
    Job job = getJob(id);
    return put(job, job.proposalIds(), job.labels(), true);
  }

  @Override
  public synchronized JobProposal getProposal(String id) {
    return found(proposals, "proposal", id);
  }

  @Override
  public synchronized List<JobProposal> listProposals(List<String> jobIds) {
    return proposals.values().stream()
        .filter(proposal -> jobIds.contains(proposal.jobId()))
        .sorted(Comparator.comparingLong(JobProposal::revision))
        .toList();
  }

  @Override
  public List<String> listKeypairs() {
    return List.of(OWN_KEY);
  }

  @Override
  public Duration timeout() {
    return Duration.ZERO;
  }

  @Override
  public void close() {}
}
