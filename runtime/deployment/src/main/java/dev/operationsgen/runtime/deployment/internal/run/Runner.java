package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.script.Queued;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.Finding;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a pipeline as far as it can go without anyone executing a proposal. */
final class Runner {
  private enum Stage {
    TO_APPLY,
    WAITING,
    /** Its proposals have been executed, if it has any. */
    TO_CONFIRM,
    CLEAR
  }

  private final Survey survey;
  private final Set<String> chosen;
  private final StepRun.Context context;
  private final @Nullable Map<String, StepOutcome> approved;
  private final Map<String, Stage> stages = new ConcurrentHashMap<>();
  private final List<FiledProposal> queued = new CopyOnWriteArrayList<>();
  private final List<StepOutcome> outcomes = Collections.synchronizedList(new ArrayList<>());
  private final Set<Instance> unforkable = Collections.synchronizedSet(new LinkedHashSet<>());
  private volatile boolean halted;

  /**
   * With a plan, it runs only the steps that this shows as running now, and only as it has them.
   */
  Runner(
      Survey survey, RunOptions options, Venue venue, @Nullable Forecast plan, Observer observer) {
    this.survey = survey;
    this.chosen = options.chosenIn(survey.outline());
    this.context = new StepRun.Context(venue, options, observer, this::queuedOn, survey.strays());
    this.approved =
        plan == null
            ? null
            : plan.outcomes().stream()
                .filter(each -> each.phase() == 0)
                .collect(
                    Collectors.toMap(
                        each -> each.instance().id(), each -> each, (first, later) -> first));
    survey.findings().forEach((id, finding) -> stages.put(id, stageOf(finding)));
    queue(survey.proposals());
  }

  private static Stage stageOf(Finding finding) {
    if (finding.status() == StepStatus.WAITING) {
      return Stage.WAITING;
    } else if (finding.isApplied()) {
      return finding.proposals().isEmpty() && finding.instance().canBePlanned()
          ? Stage.CLEAR
          : Stage.TO_CONFIRM;
    }
    return finding.isSettled() ? Stage.CLEAR : Stage.TO_APPLY;
  }

  private void queue(List<FiledProposal> proposals) {
    proposals.stream().filter(each -> each.isAt(Standing.Stage.WAITING)).forEach(queued::add);
  }

  private Queued queuedOn(ChainSelector chain) {
    return new Queued(queuedOn(chain, false), queuedOn(chain, true));
  }

  private List<McmsProposal> queuedOn(ChainSelector chain, boolean withdrawn) {
    return queued.stream()
        .filter(each -> each.chain().equals(chain) && each.proposal() instanceof McmsProposal)
        .filter(each -> each.isWithdrawn() == withdrawn)
        .map(each -> (McmsProposal) each.proposal())
        .toList();
  }

  /** Returns what became of the steps that it has run. */
  List<StepOutcome> walk(int phase, int parallel) {
    outcomes.clear();
    Thread caller = Thread.currentThread();
    Walk.through(
        survey.outline().steps(),
        parallel,
        (instance, mayStart) -> {
          if (mayStart && chosen.contains(instance.id()) && !halted && !caller.isInterrupted()) {
            advance(instance, phase);
          }
          return stages.get(instance.id()) == Stage.CLEAR;
        });
    return List.copyOf(outcomes);
  }

  private void advance(Instance instance, int phase) {
    String id = instance.id();
    boolean lacksAFork = !instance.canBePlanned() && (context.venue().isFork() || approved != null);
    if (lacksAFork && stages.get(id) == Stage.TO_APPLY) {
      unforkable.add(instance);
    } else if (lacksAFork && context.venue().isFork()) {
      stages.put(id, survey.of(instance).isSettled() ? Stage.CLEAR : Stage.WAITING);
    } else if (stages.get(id) == Stage.TO_CONFIRM) {
      stages.put(id, Stage.CLEAR);
      new StepRun(context, instance, phase, null)
          .confirm(survey.of(instance).proposals())
          .ifPresent(this::note);
    } else if (stages.get(id) == Stage.TO_APPLY && approved == null) {
      note(new StepRun(context, instance, phase, null).apply());
    } else if (stages.get(id) == Stage.TO_APPLY && approved != null && approved.containsKey(id)) {
      note(new StepRun(context, instance, phase, new Approval(approved.get(id))).apply());
    }
  }

  private void note(StepOutcome outcome) {
    if (outcome.kind() == StepOutcome.Kind.FAILED) {
      halted = true;
    }
    stages.put(
        outcome.instance().id(),
        switch (outcome.kind()) {
          case DONE, SKIPPED, PASSED_OVER -> Stage.CLEAR;
          case WAITING -> Stage.WAITING;
          case FAILED -> Stage.TO_APPLY;
        });
    queue(outcome.proposals());
    outcomes.add(outcome);
    context.observer().ended(outcome);
  }

  /** Says of each step that was due, and that no plan can show, what has not become of it. */
  List<String> passedOver(String fate) {
    return List.copyOf(unforkable).stream()
        .map(
            instance ->
                "step "
                    + instance.id()
                    + " "
                    + fate
                    + ", nor any that depends on it: chain "
                    + instance.chains().stream()
                        .filter(ChainEntry::isSolana)
                        .findFirst()
                        .orElseThrow()
                    + " is Solana's, which cannot be forked for a plan. Run 'operations apply "
                    + instance.step()
                    + " --no-plan'.")
        .toList();
  }

  boolean hasFailed() {
    return halted;
  }

  /** Goes on as if a step's proposals had been executed. */
  void executed(Instance instance) {
    stages.put(instance.id(), Stage.TO_CONFIRM);
  }
}
