package dev.operationsgen.runtime.deployment.internal.offchain;

import dev.operationsgen.runtime.internal.Printable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A change to a distributor, as a person is shown it and approves it.
 *
 * @param action such as "propose job"
 * @param subject the id of its node or job, or a new node's key
 * @param facts all else, by name
 */
public record OffchainChange(String action, String subject, Map<String, String> facts) {
  public static final String SPEC = "spec";

  /** How it has come about. */
  public enum Way {
    SENT,
    /** An earlier run has sent it. */
    TAKEN_UP,
    /** The distributor had it before anything was sent. */
    PRESENT
  }

  /** A change that a step has made. */
  public record Made(OffchainChange change, Way way) {}

  public OffchainChange {
    facts = Collections.unmodifiableMap(new TreeMap<>(facts));
  }

  /** Returns it in one line, without a spec. */
  @Override
  public String toString() {
    String job =
        facts.containsKey(SPEC)
            ? " " + facts.getOrDefault("name", facts.getOrDefault("uuid", "")) + " to"
            : "";
    return Printable.shortened(action + job + " " + subject, 300);
  }
}
