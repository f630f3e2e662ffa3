package dev.operationsgen.runtime.deployment.internal.offchain;

import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Is to a distributor what a fork is to a chain: it copies what it is asked for, and changes only
 * the copy.
 */
public final class ForkedDistributor implements JobDistributor {
  /** Begins the ids that it makes up, of which the real one is never asked. */
  private static final String PLANNED = "planned_";

  private final JobDistributor real;
  private final MemoryDistributor copy = new MemoryDistributor(PLANNED);

  public ForkedDistributor(JobDistributor real) {
    this.real = real;
  }

  private static List<String> realOf(List<String> ids) {
    return ids.stream().filter(id -> !id.startsWith(PLANNED)).toList();
  }

  /** In a filter, no ids at all would stand for every id. */
  private static boolean arePlanned(List<String> ids) {
    return !ids.isEmpty() && realOf(ids).isEmpty();
  }

  private MemoryDistributor withNode(String id) {
    realOf(List.of(id)).forEach(own -> copy.adopt(real.getNode(own)));
    return copy;
  }

  private MemoryDistributor withJob(String id) {
    realOf(List.of(id)).forEach(own -> copy.adopt(real.getJob(own)));
    return copy;
  }

  private MemoryDistributor withProposalsOf(List<String> jobIds) {
    real.listProposals(realOf(jobIds)).forEach(copy::adopt);
    return copy;
  }

  private MemoryDistributor withRevisionsOf(List<String> nodeIds, String spec) {
    listNodes(ChainlinkNode.Filter.all().withIds(nodeIds));
    Job.Filter same =
        Job.Filter.all().withNodeIds(nodeIds).withUuids(List.of(Specs.uuidOf(spec))).withDeleted();
    return withProposalsOf(listJobs(same).stream().map(Job::id).toList());
  }

  @Override
  public ChainlinkNode registerNode(String name, String publicKey, Label... labels) {
    return copy.registerNode(name, publicKey, labels);
  }

  @Override
  public ChainlinkNode updateNode(String id, String name, String publicKey, Label... labels) {
    return withNode(id).updateNode(id, name, publicKey, labels);
  }

  @Override
  public ChainlinkNode enableNode(String id) {
    return withNode(id).enableNode(id);
  }

  @Override
  public ChainlinkNode disableNode(String id) {
    return withNode(id).disableNode(id);
  }

  @Override
  public ChainlinkNode getNode(String id) {
    return withNode(id).getNode(id);
  }

  @Override
  public List<ChainlinkNode> listNodes(ChainlinkNode.Filter filter) {
    if (!arePlanned(filter.ids())) {
      real.listNodes(filter.withIds(realOf(filter.ids()))).forEach(copy::adopt);
    }
    return copy.listNodes(filter);
  }

  @Override
  public List<ChainConfig> listChainConfigs(List<String> nodeIds) {
    return real.listChainConfigs(realOf(nodeIds));
  }

  @Override
  public JobProposal proposeJob(String nodeId, String spec, Label... labels) {
    return withRevisionsOf(List.of(nodeId), spec).proposeJob(nodeId, spec, labels);
  }

  @Override
  public Map<String, JobProposal> proposeJob(List<String> nodeIds, String spec, Label... labels) {
    return withRevisionsOf(nodeIds, spec).proposeJob(nodeIds, spec, labels);
  }

  @Override
  public Job getJob(String id) {
    return withJob(id).getJob(id);
  }

  @Override
  public List<Job> listJobs(Job.Filter filter) {
    if (!arePlanned(filter.ids()) && !arePlanned(filter.nodeIds())) {
      real.listJobs(filter.withIds(realOf(filter.ids())).withNodeIds(realOf(filter.nodeIds())))
          .forEach(copy::adopt);
    }
    return copy.listJobs(filter);
  }

  @Override
  public Job updateJob(String id, Label... labels) {
    return withJob(id).updateJob(id, labels);
  }

  @Override
  public JobProposal revokeJob(String jobId) {
    return withProposalsOf(List.of(jobId)).revokeJob(jobId);
  }

  @Override
  public Job deleteJob(String id) {
    return withJob(id).deleteJob(id);
  }

  @Override
  public JobProposal getProposal(String id) {
    realOf(List.of(id)).forEach(own -> copy.adopt(real.getProposal(own)));
    return copy.getProposal(id);
  }

  @Override
  public List<JobProposal> listProposals(List<String> jobIds) {
    return withProposalsOf(jobIds).listProposals(jobIds);
  }

  @Override
  public List<String> listKeypairs() {
    return real.listKeypairs();
  }

  @Override
  public Duration timeout() {
    return Duration.ZERO;
  }

  @Override
  public void close() {}
}
