package dev.operationsgen.runtime.deployment.offchain;

/** A spec that a changeset has proposed to a node, as the jobs file keeps it. */
public record ProposedJob(String jobId, String nodeId, String spec) {}
