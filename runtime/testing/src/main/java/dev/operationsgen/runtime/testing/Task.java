package dev.operationsgen.runtime.testing;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.internal.run.Project;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Something for {@link TestRuntime#exec} to run. */
public final class Task {
  /** The work of a user's own task. Unlike a changeset it may call {@code send()}. */
  @FunctionalInterface
  public interface Work {
    /** Does the work, and returns what is new. */
    ChangesetOutput run(Environment environment) throws Exception;
  }

  /** Takes the state one task further. */
  interface Transition {
    TestState run(Environment environment, TestState before, List<LocalSolana> solana)
        throws Exception;
  }

  final String name;
  final Transition transition;

  private Task(String name, Transition transition) {
    this.name = name;
    this.transition = transition;
  }

  /** Returns a task of the user's own. Its id names its output, and is used once per runtime. */
  public static Task of(String id, Work work) {
    requireNonNull(work, "work");
    return new Task(
        requireNonNull(id, "id"),
        (environment, before, solana) -> {
          if (before.outputs().containsKey(id)) {
            throw new IllegalArgumentException(
                "a task '" + id + "' has already run; give this one another id");
          }
          ChangesetOutput output =
              Outputs.complete("task " + id, environment, work.run(environment));
          return before.with(id, output, environment.after(output));
        });
  }

  /** Returns a task that verifies and applies a changeset. */
  public static <C> Task changeset(String id, Changeset<C> changeset, C config) {
    return of(id, environment -> environment.apply(id, changeset, config));
  }

  /**
   * Returns a task that runs a pipeline's file until a step has to wait for a proposal. After
   * {@link #signAndExecute}, the same task goes on with the rest. Each step's output is under its
   * id. The environment is named {@code test}, and its chains by their chain ids.
   */
  public static Task pipeline(Path file) {
    return new Task(file.toString(), new PipelineTask(file, null));
  }

  /**
   * Like {@link #pipeline(Path)}, with the name, variables, chain names and multisigs of one of the
   * project's environments. The runtime's chains and Chainlink nodes take the place of its own,
   * whose URLs and keys are not used.
   */
  public static Task pipeline(Path file, String environment) {
    Path folder = file.resolveSibling(Project.ENVIRONMENTS).resolve(environment);
    return new Task(file.toString(), new PipelineTask(file, folder));
  }

  /**
   * Returns a task that signs and executes all pending proposals, in order. For a scheduled one it
   * moves time past the delay and executes the batches, through the datastore's {@code CallProxy}
   * if the chain has one. Then it runs the pending Solana messages, which need no signer.
   */
  public static Task signAndExecute(Signer... signers) {
    return signAndExecute(state -> state.outputs().keySet(), List.of(signers));
  }

  /** Like {@link #signAndExecute(Signer...)}, for the proposals of one task. */
  public static Task signAndExecute(String taskId, Signer... signers) {
    return signAndExecute(state -> List.of(taskId), List.of(signers));
  }

  private static Task signAndExecute(
      Function<TestState, Collection<String>> which, List<Signer> signers) {
    return new Task(
        "sign and execute",
        (environment, before, solana) -> {
          Collection<String> taskIds = which.apply(before);
          new ProposalRunner(environment, signers)
              .run(
                  taskIds.stream()
                      .flatMap(taskId -> before.pendingProposals(taskId).stream())
                      .toList());
          for (UnsignedMessage message :
              taskIds.stream()
                  .flatMap(taskId -> before.pendingMessages(taskId).stream())
                  .toList()) {
            solana.stream()
                .filter(local -> local.chain().selector().equals(message.chainSelector()))
                .findFirst()
                .orElseThrow()
                .execute(message);
          }
          return before.withExecuted(taskIds);
        });
  }

  @Override
  public String toString() {
    return name;
  }
}
