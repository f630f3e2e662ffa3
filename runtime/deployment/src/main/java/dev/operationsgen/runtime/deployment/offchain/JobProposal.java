package dev.operationsgen.runtime.deployment.offchain;

import java.time.Instant;

/**
 * One revision of a job, for the node's operator to approve.
 *
 * @param revision counted from 1
 */
public record JobProposal(
    String id,
    String jobId,
    long revision,
    Status status,
    Delivery delivery,
    String spec,
    Instant createdAt) {
  /** What the operator has made of it. */
  public enum Status {
    /** The service gave none, or one that this release does not know. */
    UNKNOWN,
    /** It has not been decided. */
    PROPOSED,
    /** The node runs it. */
    APPROVED,
    /** The operator has refused it. */
    REJECTED,
    /** The operator has stopped it. */
    CANCELLED,
    /** It is under review. */
    PENDING,
    /** Its proposer has taken it back. */
    REVOKED
  }

  /** How far it has come on its way to the node. */
  public enum Delivery {
    /** The service gave none, or one that this release does not know. */
    UNKNOWN,
    /** It was sent to the node. */
    DELIVERED,
    /** The node has confirmed that. */
    ACKNOWLEDGED,
    /** It did not reach the node. */
    FAILED
  }
}
