package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.StatusReport;
import dev.operationsgen.runtime.deployment.internal.status.FiledMessage;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How far a {@link Pipeline} was when its journals and chains were asked. Immutable. */
public final class PipelineStatus {
  private final Survey survey;

  PipelineStatus(Survey survey) {
    this.survey = survey;
  }

  /**
   * Returns each step's state by its id, which has its chain and value, in the order of running.
   */
  public Map<String, StepStatus> steps() {
    Map<String, StepStatus> steps = new LinkedHashMap<>();
    new StatusReport(survey).rows().forEach(row -> steps.put(row.id(), row.status()));
    return Collections.unmodifiableMap(steps);
  }

  /**
   * Returns the files of the proposals that the chains do not show as executed, the oldest first,
   * and then those of the Solana messages.
   */
  public List<Path> waitingProposals() {
    return Stream.concat(
            survey.proposals().stream()
                .filter(each -> !each.isExecuted() && !each.isWithdrawn())
                .map(FiledProposal::file),
            survey.messages().stream().filter(each -> !each.isExecuted()).map(FiledMessage::file))
        .distinct()
        .toList();
  }

  /** Returns the newest hash of each transaction whose outcome is still unknown. */
  public List<String> unresolved() {
    return survey.open().stream().map(open -> open.newest().hash()).toList();
  }

  /** Returns what {@code operations status --json} prints. */
  public String toJson() {
    return Reports.text("status", survey.errors().isEmpty(), new StatusReport(survey).toJson());
  }

  /** Returns what {@code operations status} prints, which says what to do next. */
  @Override
  public String toString() {
    return new StatusReport(survey).sheet().toString();
  }
}
