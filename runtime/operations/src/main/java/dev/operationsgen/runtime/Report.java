package dev.operationsgen.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The record of one execution of a step.
 *
 * @param <O> the output
 */
public final class Report<O> {
  private final StoredReport stored;
  private final @Nullable O output;
  private final List<Report<?>> children;
  private final boolean replayed;

  Report(StoredReport stored, @Nullable O output, List<Report<?>> children, boolean replayed) {
    this.stored = stored;
    this.output = output;
    this.children = List.copyOf(children);
    this.replayed = replayed;
  }

  /** Returns the report's id, which a replay keeps. */
  public UUID id() {
    return stored.id();
  }

  /** Returns the operation that was executed. */
  public Definition definition() {
    return stored.definition();
  }

  /** Returns the input, as it is stored. */
  public JsonNode input() {
    return stored.input().deepCopy();
  }

  /**
   * Returns the output; null for a failed step or a {@code Void} one. The children of a replayed
   * report give theirs as a {@link JsonNode}.
   */
  @SuppressWarnings("NullAway") // Declaring it nullable would burden every caller for Void's sake.
  public O output() {
    return output;
  }

  /** Returns when the step ended. */
  public Instant timestamp() {
    return stored.timestamp();
  }

  /** Returns the message of the failure, if the step failed. */
  public Optional<String> error() {
    return Optional.ofNullable(stored.error()).map(StoredReport.Failure::message);
  }

  /** Returns the reports of the steps that this one executed, in the order in which they ended. */
  public List<Report<?>> children() {
    return children;
  }

  /** Returns whether the result was taken from the journal instead of being executed now. */
  public boolean replayed() {
    return replayed;
  }

  /**
   * Returns reports and all their descendants as the JSON array that Chainlink's deployments
   * framework stores, children before their parent.
   */
  public static String toJson(List<? extends Report<?>> reports) {
    Map<UUID, StoredReport> all = new LinkedHashMap<>();
    reports.forEach(report -> collect(report, all));
    return GoJson.write(StoredValues.store(List.copyOf(all.values())));
  }

  private static void collect(Report<?> report, Map<UUID, StoredReport> all) {
    report.children.forEach(child -> collect(child, all));
    all.putIfAbsent(report.id(), report.stored);
  }

  @Override
  public String toString() {
    return definition().id()
        + ": "
        + error().map(message -> "failed: " + message).orElseGet(() -> stored.output().toString());
  }
}
