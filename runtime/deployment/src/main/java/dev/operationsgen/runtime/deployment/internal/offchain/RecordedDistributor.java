package dev.operationsgen.runtime.deployment.internal.offchain;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.StepsFailedException;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The distributor that an environment gives. Reads ask it now, and each change is a step of the
 * bundle.
 */
public record RecordedDistributor(Offchain offchain, Bundle bundle)
    implements JobDistributor, Opaque {
  /** Throws now if there is none, so that no step fails for that. */
  public static RecordedDistributor connected(Offchain offchain, Bundle bundle) {
    requireNonNull(offchain.distributor().get());
    return new RecordedDistributor(offchain, bundle);
  }

  private <O> O execute(Change<O> change) {
    return bundle.execute(new ChangeStep<>(offchain, change)).output();
  }

  @Override
  public ChainlinkNode registerNode(String name, String publicKey, Label... labels) {
    return execute(Changes.register(name, publicKey, labels));
  }

  @Override
  public ChainlinkNode updateNode(String id, String name, String publicKey, Label... labels) {
    return execute(Changes.update(id, name, publicKey, labels));
  }

  @Override
  public ChainlinkNode enableNode(String id) {
    return execute(Changes.setEnabled(id, true));
  }

  @Override
  public ChainlinkNode disableNode(String id) {
    return execute(Changes.setEnabled(id, false));
  }

  @Override
  public JobProposal proposeJob(String nodeId, String spec, Label... labels) {
    return execute(new Proposing(nodeId, spec, List.of(labels)));
  }

  @Override
  public Map<String, JobProposal> proposeJob(List<String> nodeIds, String spec, Label... labels) {
    return proposeAll(
        nodeIds.stream()
            .distinct()
            .map(node -> new Proposing(node, spec, List.of(labels)))
            .toList());
  }

  /** Proposes to each of several nodes, whatever becomes of the others. */
  public Map<String, JobProposal> proposeAll(List<Proposing> all) {
    Map<String, JobProposal> proposed = new LinkedHashMap<>();
    try {
      List<Report<JobProposal>> reports =
          bundle.executeAll(all.stream().map(each -> new ChangeStep<>(offchain, each)).toList());
      all.forEach(each -> proposed.put(each.node(), reports.get(proposed.size()).output()));
      return Collections.unmodifiableMap(proposed);
    } catch (StepsFailedException e) {
      Map<String, String> failed = new HashMap<>();
      e.finished()
          .forEach(
              (index, report) ->
                  proposed.put(all.get(index).node(), (JobProposal) report.output()));
      e.failures()
          .forEach(
              (index, why) -> failed.put(all.get(index).node(), String.valueOf(why.getMessage())));
      throw new JobDistributorException.Incomplete(proposed, failed, e.getCause());
    }
  }

  @Override
  public Job updateJob(String id, Label... labels) {
    return execute(Changes.relabel(id, labels));
  }

  @Override
  public JobProposal revokeJob(String jobId) {
    return execute(Changes.revoke(jobId));
  }

  @Override
  public Job deleteJob(String id) {
    return execute(Changes.delete(id));
  }

  @Override
  public ChainlinkNode getNode(String id) {
    return offchain.distributor().get().getNode(id);
  }

  @Override
  public List<ChainlinkNode> listNodes(ChainlinkNode.Filter filter) {
    return offchain.distributor().get().listNodes(filter);
  }

  @Override
  public List<ChainConfig> listChainConfigs(List<String> nodeIds) {
    return offchain.distributor().get().listChainConfigs(nodeIds);
  }

  @Override
  public Job getJob(String id) {
    return offchain.distributor().get().getJob(id);
  }

  @Override
  public List<Job> listJobs(Job.Filter filter) {
    return offchain.distributor().get().listJobs(filter);
  }

  @Override
  public JobProposal getProposal(String id) {
    return offchain.distributor().get().getProposal(id);
  }

  @Override
  public List<JobProposal> listProposals(List<String> jobIds) {
    return offchain.distributor().get().listProposals(jobIds);
  }

  @Override
  public List<String> listKeypairs() {
    return offchain.distributor().get().listKeypairs();
  }

  @Override
  public Duration timeout() {
    return offchain.distributor().get().timeout();
  }

  /** The connection is the environment's. */
  @Override
  public void close() {}
}
