package dev.operationsgen.runtime.deployment.offchain;

import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Chainlink's Job Distributor, which knows the nodes and takes jobs to their operators. It is safe
 * for several threads. A failure is a {@link JobDistributorException}.
 *
 * <p>In the one that an environment gives, each change is a step of the bundle. Any other sends
 * what it is told to, so proposing twice there makes two revisions.
 */
public interface JobDistributor extends AutoCloseable {
  /** Adds a node by the public half of its CSA key. */
  ChainlinkNode registerNode(String name, String publicKey, Label... labels);

  /** Sets a node's name, key and labels. Give all three: an empty one may be left as it was. */
  ChainlinkNode updateNode(String id, String name, String publicKey, Label... labels);

  /** Lets a node connect. */
  ChainlinkNode enableNode(String id);

  /** Keeps a node from connecting. */
  ChainlinkNode disableNode(String id);

  /** Returns one node, enabled or not. */
  ChainlinkNode getNode(String id);

  /** Returns all nodes that pass a filter, from every page. */
  List<ChainlinkNode> listNodes(ChainlinkNode.Filter filter);

  /** Returns what these nodes have reported of their chains. */
  List<ChainConfig> listChainConfigs(List<String> nodeIds);

  /**
   * Proposes a revision of the job that the spec's {@code externalJobID} names on this node.
   *
   * @param spec TOML
   * @param labels for a job that is new
   */
  JobProposal proposeJob(String nodeId, String spec, Label... labels);

  /**
   * Proposes one spec to several nodes, and returns the proposals by node.
   *
   * @throws JobDistributorException.Incomplete once all were tried, if any has failed
   */
  Map<String, JobProposal> proposeJob(List<String> nodeIds, String spec, Label... labels);

  /** Returns one job, deleted or not. */
  Job getJob(String id);

  /** Returns the jobs that pass a filter. */
  List<Job> listJobs(Job.Filter filter);

  /** Replaces a job's labels, of which at least one has to be given. */
  Job updateJob(String id, Label... labels);

  /** Takes back a job's newest proposal, which its operator has not approved. */
  JobProposal revokeJob(String jobId);

  /** Marks a job as deleted, which asks its operator to stop it. */
  Job deleteJob(String id);

  /** Returns one proposal. */
  JobProposal getProposal(String id);

  /** Returns the proposals of these jobs, the lowest revision first. */
  List<JobProposal> listProposals(List<String> jobIds);

  /** Returns the public halves of the distributor's own keys, by which nodes know it. */
  List<String> listKeypairs();

  /** Returns how long after it was sent a request can still take effect. */
  Duration timeout();

  @Override
  void close();
}
