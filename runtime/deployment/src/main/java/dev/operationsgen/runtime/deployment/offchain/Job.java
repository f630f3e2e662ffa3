package dev.operationsgen.runtime.deployment.offchain;

import java.time.Instant;
import java.util.List;

/**
 * One job of one node, with any number of revisions.
 *
 * @param uuid its specs' {@code externalJobID}, which the same job of other nodes shares
 */
public record Job(
    String id,
    String uuid,
    String nodeId,
    List<String> proposalIds,
    List<Label> labels,
    Instant createdAt,
    boolean deleted) {
  /** Copies the lists. */
  public Job {
    proposalIds = List.copyOf(proposalIds);
    labels = List.copyOf(labels);
  }

  /** Chooses jobs. All of its parts have to match, and an empty part matches every job. */
  public record Filter(
      List<String> ids,
      List<String> nodeIds,
      List<String> uuids,
      List<LabelSelector> labels,
      boolean deletedToo) {
    /** Copies the lists. */
    public Filter {
      ids = List.copyOf(ids);
      nodeIds = List.copyOf(nodeIds);
      uuids = List.copyOf(uuids);
      labels = List.copyOf(labels);
    }

    /** Returns the filter that every job passes, unless it is deleted. */
    public static Filter all() {
      return new Filter(List.of(), List.of(), List.of(), List.of(), false);
    }

    /** Returns a copy for the jobs with these ids. */
    public Filter withIds(List<String> wanted) {
      return new Filter(wanted, nodeIds, uuids, labels, deletedToo);
    }

    /** Returns a copy for the jobs of these nodes. */
    public Filter withNodeIds(List<String> wanted) {
      return new Filter(ids, wanted, uuids, labels, deletedToo);
    }

    /** Returns a copy for the jobs with these {@code externalJobID}s. */
    public Filter withUuids(List<String> wanted) {
      return new Filter(ids, nodeIds, wanted, labels, deletedToo);
    }

    /** Returns a copy for the jobs whose labels pass all of these. */
    public Filter withLabels(LabelSelector... wanted) {
      return new Filter(ids, nodeIds, uuids, List.of(wanted), deletedToo);
    }

    /** Returns a copy that deleted jobs pass too. */
    public Filter withDeleted() {
      return new Filter(ids, nodeIds, uuids, labels, true);
    }

    /** Returns whether a job passes. */
    public boolean matches(Job job) {
      return (ids.isEmpty() || ids.contains(job.id()))
          && (nodeIds.isEmpty() || nodeIds.contains(job.nodeId()))
          && (uuids.isEmpty() || uuids.stream().anyMatch(job.uuid()::equalsIgnoreCase))
          && labels.stream().allMatch(selector -> selector.matches(job.labels()))
          && (deletedToo || !job.deleted());
    }
  }
}
