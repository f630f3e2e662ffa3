package dev.operationsgen.runtime.deployment.internal.offchain;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The changes other than proposing. Each asks for a state, which the distributor either shows or
 * does not.
 */
final class Changes {
  /** A change that is there if a look finds it, whoever has made it. */
  private record ToState<O>(
      String action,
      String subject,
      Map<String, String> facts,
      Class<O> outputType,
      Function<JobDistributor, O> request,
      Function<JobDistributor, Optional<O>> look)
      implements Change<O> {
    @Override
    public String id() {
      return "offchain:" + action.replace(' ', '-');
    }

    @Override
    public JsonNode input() {
      Map<String, String> all = new TreeMap<>(facts);
      all.put("subject", subject);
      return StoredValues.store(all);
    }

    @Override
    public OffchainChange shown() {
      return new OffchainChange(action, subject, facts);
    }

    @Override
    public Before<O> lookBefore(JobDistributor distributor) {
      return new Before<>(look.apply(distributor), List.of());
    }

    @Override
    public O send(JobDistributor distributor) {
      return request.apply(distributor);
    }

    @Override
    public Optional<O> find(JobDistributor distributor, List<String> known) {
      return look.apply(distributor);
    }
  }

  private Changes() {}

  /** Labels often come from a hash map, whose order must not tell two steps apart. */
  static List<Label> inOrder(List<Label> labels) {
    return labels.stream().sorted(Comparator.comparing(Label::toString)).toList();
  }

  static Map<String, String> factsOf(List<Label> labels) {
    return labels.isEmpty()
        ? Map.of()
        : Map.of("labels", inOrder(labels).stream().map(Label::toString).collect(joining(", ")));
  }

  private static Map<String, String> factsOf(String name, String publicKey, List<Label> labels) {
    Map<String, String> facts = new HashMap<>(factsOf(labels));
    facts.putAll(Map.of("name", name, "public key", publicKey));
    return facts;
  }

  private static boolean areSet(List<Label> wanted, List<Label> found) {
    return wanted.isEmpty() || inOrder(wanted).equals(inOrder(found));
  }

  static Change<ChainlinkNode> register(String name, String publicKey, Label[] labels) {
    return new ToState<>(
        "register node",
        name,
        factsOf(name, publicKey, List.of(labels)),
        ChainlinkNode.class,
        distributor -> distributor.registerNode(name, publicKey, labels),
        distributor ->
            distributor
                .listNodes(ChainlinkNode.Filter.all().withPublicKeys(List.of(publicKey)))
                .stream()
                .filter(node -> node.name().equals(name) && areSet(List.of(labels), node.labels()))
                .findFirst());
  }

  static Change<ChainlinkNode> update(String id, String name, String publicKey, Label[] labels) {
    return new ToState<>(
        "update node",
        id,
        factsOf(name, publicKey, List.of(labels)),
        ChainlinkNode.class,
        distributor -> distributor.updateNode(id, name, publicKey, labels),
        distributor ->
            Optional.of(distributor.getNode(id))
                .filter(node -> name.isEmpty() || node.name().equals(name))
                .filter(node -> publicKey.isEmpty() || node.publicKey().equals(publicKey))
                .filter(node -> areSet(List.of(labels), node.labels())));
  }

  static Change<ChainlinkNode> setEnabled(String id, boolean enabled) {
    return new ToState<>(
        enabled ? "enable node" : "disable node",
        id,
        Map.of(),
        ChainlinkNode.class,
        distributor -> enabled ? distributor.enableNode(id) : distributor.disableNode(id),
        distributor ->
            Optional.of(distributor.getNode(id)).filter(node -> node.enabled() == enabled));
  }

  static Change<Job> relabel(String id, Label[] labels) {
    return new ToState<>(
        "update job",
        id,
        factsOf(List.of(labels)),
        Job.class,
        distributor -> distributor.updateJob(id, labels),
        distributor ->
            Optional.of(distributor.getJob(id))
                .filter(job -> areSet(List.of(labels), job.labels())));
  }

  static Change<JobProposal> revoke(String jobId) {
    return new ToState<>(
        "revoke job",
        jobId,
        Map.of(),
        JobProposal.class,
        distributor -> distributor.revokeJob(jobId),
        distributor ->
            distributor.listProposals(List.of(jobId)).stream()
                .max(Comparator.comparingLong(JobProposal::revision))
                .filter(newest -> newest.status() == JobProposal.Status.REVOKED));
  }

  static Change<Job> delete(String id) {
    return new ToState<>(
        "delete job",
        id,
        Map.of(),
        Job.class,
        distributor -> distributor.deleteJob(id),
        distributor ->
            distributor.listJobs(Job.Filter.all().withIds(List.of(id)).withDeleted()).stream()
                .filter(Job::deleted)
                .findFirst());
  }
}
