package dev.operationsgen.runtime.deployment.internal.script;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What can only be checked once a step's proposals have been executed.
 *
 * @param firstPrepared how many deployments and writes came before the first prepared one
 * @param upgrades the last of each proxy
 */
public record Deferred(int firstPrepared, Collection<Upgrade> upgrades) {
  /** Returns nothing once it has been confirmed. */
  public static Optional<Deferred> in(ChangesetRecord record) {
    return record
        .last(ChangesetRecord.APPLY)
        .filter(
            report ->
                !record.journal().hasFinished(Marks.CONFIRMED)
                    && !(report.output().path("proposals").isEmpty()
                        && report.output().path("messages").isEmpty()))
        .map(
            apply ->
                of(
                    apply.children().stream().map(record.journal()::report).toList(),
                    report -> report.children().stream().map(record.journal()::report).toList(),
                    report -> report.error() == null ? report.definition().id() : "",
                    StoredReport::input));
  }

  public static Deferred in(ChangesetOutput output) {
    return Deferred.<Report<?>>of(
        output.reports(),
        Report::children,
        report -> report.error().isEmpty() ? report.definition().id() : "",
        Report::input);
  }

  private static <R> Deferred of(
      List<R> reports,
      Function<R, List<R>> children,
      Function<R, String> id,
      Function<R, JsonNode> input) {
    int firstPrepared = Integer.MAX_VALUE;
    Map<List<Object>, Upgrade> upgrades = new LinkedHashMap<>();
    for (R report : withDescendants(reports, children).toList()) {
      if (id.apply(report).equals(Marks.PROPOSE)) {
        firstPrepared = input.apply(report).path(Marks.FIRST_PREPARED).asInt();
      } else if (id.apply(report).equals(Upgrade.EXPECT)) {
        Upgrade upgrade = requireNonNull(StoredValues.restore(input.apply(report), Upgrade.class));
        upgrades.put(List.of(upgrade.chain(), upgrade.proxy()), upgrade);
      }
    }
    return new Deferred(firstPrepared, List.copyOf(upgrades.values()));
  }

  private static <R> Stream<R> withDescendants(List<R> reports, Function<R, List<R>> children) {
    return reports.stream()
        .flatMap(
            report ->
                Stream.concat(
                    Stream.of(report), withDescendants(children.apply(report), children)));
  }
}
