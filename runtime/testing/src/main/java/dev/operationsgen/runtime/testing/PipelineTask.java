package dev.operationsgen.runtime.testing;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.Setting;
import dev.operationsgen.runtime.deployment.internal.run.Failures;
import dev.operationsgen.runtime.deployment.internal.run.Project;
import dev.operationsgen.runtime.deployment.internal.run.Walk;
import dev.operationsgen.runtime.deployment.internal.script.Deferred;
import dev.operationsgen.runtime.deployment.internal.script.Queued;
import dev.operationsgen.runtime.deployment.internal.script.Script;
import dev.operationsgen.runtime.internal.json.Position;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.solana.SolanaChain;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs a pipeline's file on the chains of a test runtime, as far as it can go before a multisig has
 * to act.
 *
 * @param environment the folder whose variables, chain names and multisigs it takes, if any
 */
record PipelineTask(Path file, @Nullable Path environment) implements Task.Transition {
  @Override
  public TestState run(Environment chains, TestState before, List<LocalSolana> solana) {
    Project project =
        Project.of(
            file, Map.of(), Secrets.of(Map.of()), Thread.currentThread().getContextClassLoader());
    Problems problems = new Problems();
    Setting setting =
        new Setting(
            environmentFor(chains, problems),
            Map.of(),
            project.classPath(),
            project.contracts(),
            type -> !before.dataStore().addresses().type(type).list().isEmpty());
    Outline outline = Outline.read(file, setting, problems);
    problems.throwAll();
    AtomicReference<TestState> state = new AtomicReference<>(before);
    String name = setting.environment().name();
    Walk.through(
        outline.steps(),
        1,
        (instance, mayStart) -> mayStart && visit(instance, name, chains, state));
    return requireNonNull(state.get());
  }

  /** The file's chains stand for the runtime's with their selector, and the rest in their order. */
  private EnvironmentFile environmentFor(Environment runtime, Problems problems) {
    EnvironmentFile written =
        environment == null
            ? EnvironmentFile.blank(file, runtime.name())
            : EnvironmentFile.read(environment, problems);
    List<ChainEntry> spare = new ArrayList<>(written.chains());
    runtime
        .chains(Chain.class)
        .forEach(chain -> spare.removeIf(entry -> entry.selector().equals(chain.selector())));
    List<ChainEntry> entries = new ArrayList<>();
    for (Chain chain : runtime.chains(Chain.class)) {
      Optional<ChainEntry> own =
          written
              .chain(chain.selector())
              .or(
                  () ->
                      spare.stream()
                          .filter(entry -> entry.isSolana() == chain instanceof SolanaChain)
                          .findFirst());
      own.ifPresent(spare::remove);
      entries.add(own.map(entry -> entry.standingFor(chain)).orElseGet(() -> ChainEntry.of(chain)));
    }
    Map<String, Position> nodes = new LinkedHashMap<>();
    runtime.nodeIds().forEach(id -> nodes.put(id, Position.of(file)));
    return new EnvironmentFile(
        written.folder(), written.name(), written.vars(), entries, Optional.empty(), nodes);
  }

  private static boolean visit(
      Instance instance, String name, Environment runtime, AtomicReference<TestState> state) {
    TestState now = requireNonNull(state.get());
    try (Bundle bundle = Bundle.inMemory()) {
      List<Chain> chains =
          instance.chains().stream()
              .map(entry -> runtime.chain(entry.selector(), Chain.class))
              .toList();
      Environment environment =
          Environment.of(name, chains, now.dataStore(), now.addressBook(), bundle)
              .withOffchain(runtime.offchain(), runtime.nodeIds());
      state.set(advance(instance, environment, now));
      bundle.prepared();
    } catch (RuntimeException e) {
      if (!instance.policy().allowsFailure() || Failures.leavesDoubt(e)) {
        throw e;
      }
      return true;
    }
    TestState after = requireNonNull(state.get());
    return after.pendingProposals(instance.id()).isEmpty()
        && after.pendingMessages(instance.id()).isEmpty();
  }

  private static TestState advance(Instance instance, Environment environment, TestState now) {
    Script script =
        new Script(
            instance,
            chain ->
                new Queued(
                    now.pendingProposals().stream()
                        .filter(McmsProposal.class::isInstance)
                        .map(McmsProposal.class::cast)
                        .toList(),
                    List.of()),
            false);
    String id = instance.id();
    if (!now.outputs().containsKey(id)) {
      ChangesetOutput output =
          script.isWanted(environment)
              ? apply(instance, script, environment)
              : ChangesetOutput.empty();
      return now.with(id, output, environment.after(output));
    } else if (now.isUnconfirmed(id)) {
      script.checkDeferred(
          Deferred.in(now.output(id)),
          environment,
          () -> ChainValues.signerOf(environment.chains(Chain.class).get(0)));
      return now.withConfirmed(id);
    }
    return now;
  }

  private static ChangesetOutput apply(Instance instance, Script script, Environment environment) {
    for (int retriesLeft = instance.policy().retries(); ; retriesLeft--) {
      try {
        return environment.apply(instance.id(), script.changeset(), Script.configOf(instance));
      } catch (RuntimeException e) {
        if (retriesLeft == 0 || Failures.leavesDoubt(e)) {
          throw e;
        }
      }
    }
  }
}
