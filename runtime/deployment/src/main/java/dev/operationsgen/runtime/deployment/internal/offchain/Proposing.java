package dev.operationsgen.runtime.deployment.internal.offchain;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Proposes a spec to one node. */
public record Proposing(String node, String spec, List<Label> labels)
    implements Change<JobProposal> {
  private static final String ID = "offchain:propose-job";

  private static final Set<JobProposal.Status> ENDED =
      Set.of(JobProposal.Status.REJECTED, JobProposal.Status.CANCELLED, JobProposal.Status.REVOKED);

  /** Returns the jobs that steps have proposed, at any depth. */
  public static Stream<ProposedJob> jobsIn(List<Report<?>> reports) {
    return reports.stream()
        .flatMap(
            report ->
                report.definition().id().equals(ID) && report.error().isEmpty()
                    ? Stream.of(
                        new ProposedJob(
                            StoredValues.store(report.output()).path("jobId").asText(),
                            report.input().path("node").asText(),
                            report.input().path("spec").asText()))
                    : jobsIn(report.children()));
  }

  @Override
  public String id() {
    return ID;
  }

  @Override
  public JsonNode input() {
    return StoredValues.store(new Proposing(node, spec, Changes.inOrder(labels)));
  }

  @Override
  public Class<JobProposal> outputType() {
    return JobProposal.class;
  }

  @Override
  public OffchainChange shown() {
    Map<String, String> facts = new HashMap<>(Changes.factsOf(labels));
    facts.put("uuid", Specs.uuidOf(spec));
    facts.put(OffchainChange.SPEC, spec);
    Optional.of(Specs.nameOf(spec))
        .filter(name -> !name.isEmpty())
        .ifPresent(name -> facts.put("name", name));
    return new OffchainChange("propose job", node, facts);
  }

  @Override
  public Before<JobProposal> lookBefore(JobDistributor distributor) {
    // Not every distributor refuses a job for a node that it does not have.
    List<Job> jobs = jobs(distributor, distributor.getNode(node).id());
    List<JobProposal> all = distributor.listProposals(jobs.stream().map(Job::id).toList());
    Optional<JobProposal> standing =
        all.stream()
            .filter(
                proposal ->
                    jobs.stream()
                        .anyMatch(job -> job.id().equals(proposal.jobId()) && !job.deleted()))
            .max(Comparator.comparingLong(JobProposal::revision))
            .filter(newest -> hasThisSpec(newest) && !ENDED.contains(newest.status()))
            .filter(newest -> newest.delivery() != JobProposal.Delivery.FAILED);
    if (standing.isEmpty() && !jobs.isEmpty()) {
      warnOfEarlier(jobs, all);
    }
    return new Before<>(standing, all.stream().map(JobProposal::id).toList());
  }

  @Override
  public JobProposal send(JobDistributor distributor) {
    return warnedOf(distributor.proposeJob(node, spec, labels.toArray(Label[]::new)));
  }

  /** Its own revision counts whatever the operator has made of it since. */
  @Override
  public Optional<JobProposal> find(JobDistributor distributor, List<String> known) {
    return distributor
        .listProposals(jobs(distributor, node).stream().map(Job::id).toList())
        .stream()
        .filter(proposal -> !known.contains(proposal.id()) && hasThisSpec(proposal))
        .findFirst()
        .map(this::warnedOf);
  }

  private List<Job> jobs(JobDistributor distributor, String nodeId) {
    return distributor.listJobs(
        Job.Filter.all()
            .withNodeIds(List.of(nodeId))
            .withUuids(Specs.spellingsOfUuid(spec))
            .withDeleted());
  }

  private void warnOfEarlier(List<Job> jobs, List<JobProposal> proposals) {
    String job =
        "node " + Printable.of(node) + " has a job with the externalJobID " + Specs.uuidOf(spec);
    Logger log = LoggerFactory.getLogger(JobDistributor.class);
    if (jobs.stream().allMatch(Job::deleted)) {
      Warnings.warn(
          log,
          job
              + " that was deleted, and a new revision may not bring it back; give the spec a new externalJobID");
    } else if (proposals.stream()
        .anyMatch(other -> !hasThisSpec(other) && !ENDED.contains(other.status()))) {
      Warnings.warn(log, job + " and another spec, which this revision replaces");
    }
  }

  private boolean hasThisSpec(JobProposal proposal) {
    return proposal.spec().strip().equals(spec.strip());
  }

  private JobProposal warnedOf(JobProposal proposal) {
    if (proposal.delivery() == JobProposal.Delivery.FAILED) {
      Warnings.warn(
          LoggerFactory.getLogger(JobDistributor.class),
          "the Job Distributor has job "
              + Printable.of(proposal.jobId())
              + ", but could not deliver it to node "
              + Printable.of(node)
              + ". Once the node is connected, propose it again in a new step.");
    }
    return proposal;
  }
}
