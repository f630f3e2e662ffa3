package dev.operationsgen.runtime.deployment;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import dev.operationsgen.runtime.deployment.internal.pipeline.Selection;
import dev.operationsgen.runtime.deployment.internal.proposal.MessageFile;
import dev.operationsgen.runtime.deployment.internal.proposal.ProposalExecutor;
import dev.operationsgen.runtime.deployment.internal.proposal.ProposalFile;
import dev.operationsgen.runtime.deployment.internal.proposal.Renewer;
import dev.operationsgen.runtime.deployment.internal.report.Graphs;
import dev.operationsgen.runtime.deployment.internal.report.ProgressLines;
import dev.operationsgen.runtime.deployment.internal.run.Applied;
import dev.operationsgen.runtime.deployment.internal.run.Observer;
import dev.operationsgen.runtime.deployment.internal.run.Operator;
import dev.operationsgen.runtime.deployment.internal.run.Project;
import dev.operationsgen.runtime.deployment.internal.run.RunOptions;
import dev.operationsgen.runtime.deployment.internal.run.Transactions;
import dev.operationsgen.runtime.deployment.internal.verify.Verification;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.internal.Warnings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A project's {@code pipeline.yaml} in one of its environments: what the {@code operations} command
 * works on. It reads a key or asks a node only once that is needed, and closing it closes its
 * chains. It is for one thread at a time.
 */
public final class Pipeline implements AutoCloseable {
  private final Operator operator;
  private final RunOptions options;
  private final Observer observer;

  private Pipeline(Operator operator, RunOptions options, Observer observer) {
    this.operator = operator;
    this.options = options;
    this.observer = observer;
  }

  /** Begins the settings for the folder that has {@code pipeline.yaml} and the environments. */
  public static Builder builder(Path project, String environment) {
    return new Builder(project, environment);
  }

  /** Returns the steps and what they depend on, as a Mermaid flowchart. */
  public String graph() {
    return Graphs.mermaid(operator.outline(), PipelineStep::description);
  }

  /** Reads the journals, and asks the chains about the proposals. It changes nothing. */
  public PipelineStatus status() {
    return new PipelineStatus(operator.survey());
  }

  /**
   * Runs what is not done on anvil forks, over a copy of the environment's folder. Where the
   * environment names its {@code deployer}, it reads no key.
   */
  public Plan plan() {
    return new Plan(this, operator.plan(operator.survey(), options));
  }

  /**
   * Applies the steps of a plan, as far as it can go before a multisig has to act. A write that
   * differs from the plan in target, function or value stops it before anything more is signed.
   *
   * @throws OperationException if a step fails, or the plan has errors
   * @throws IllegalArgumentException if another pipeline has made the plan
   */
  public PipelineStatus apply(Plan plan) {
    if (!equals(plan.maker)) {
      throw new IllegalArgumentException("the plan was made by another pipeline");
    } else if (!plan.forecast.succeeded()) {
      throw new OperationException(String.join("\n", plan.errors()));
    }
    return statusAfter(operator.apply(options, plan.forecast, observer));
  }

  /** Like {@link #apply(Plan)}, where no fork can be had. Nothing is held against a plan. */
  public PipelineStatus applyWithoutPlan() {
    return statusAfter(operator.apply(options, null, observer));
  }

  private static PipelineStatus statusAfter(Applied applied) {
    if (!applied.succeeded()) {
      throw new OperationException(String.join("\n", applied.problems()));
    }
    return new PipelineStatus(applied.after());
  }

  /**
   * Outbids one of {@link PipelineStatus#unresolved()} with an empty transaction.
   *
   * @return true if it can no longer take effect, false if it did
   */
  public boolean cancel(String hash) {
    return new Transactions(operator.site()).cancel(hash);
  }

  /**
   * Like {@link Bundle#abandon}, so <b>a wrong finding pays twice</b>.
   *
   * @throws OperationException if it can still take effect, or has
   */
  public void abandon(String hash) {
    new Transactions(operator.site()).abandon(hash);
  }

  /**
   * Sends what can be sent now of a signed proposal, under a journal of its own. For a scheduled
   * one, call it again once the delay has passed.
   *
   * @return the batch that it has written, where only a Safe may have the timelock execute
   */
  public Optional<Path> execute(Path proposal) {
    return ProposalExecutor.execute(open(proposal), false, observer);
  }

  /** Like {@link StoredEnvironment#renew}. */
  public Path renew(Path proposal) {
    return new Renewer(open(proposal)).renew();
  }

  /** Like {@link StoredEnvironment#verifySources}. */
  public List<AddressRef> verifySources(Path... compilerOutput) {
    return Verification.ofAll(operator.site(), List.of(compilerOutput));
  }

  private ProposalFile open(Path proposal) {
    return ProposalFile.of(operator.site(), proposal, Optional.of(operator.outline()));
  }

  /**
   * Notes the transactions in which a Safe has made a batch's calls, where no search finds them, or
   * the one in which a Solana multisig has run a message.
   *
   * @throws OperationException if the chain does not show that they did
   */
  public void executedIn(Path batch, String... hashes) {
    if (MessageFile.isOne(batch)) {
      new MessageFile(operator.site(), batch).executedIn(List.of(hashes));
    } else {
      open(batch).executedIn(List.of(hashes));
    }
  }

  /** Returns the stores as they are now, and connections without keys, for reads and views. */
  public Environment environment() {
    return operator.site().reading(operator.site().file().chains());
  }

  @Override
  public void close() {
    operator.close();
  }

  /** The settings of a pipeline, which are those that the command takes as flags. */
  public static final class Builder {
    private final Path project;
    private final String environment;
    private final Map<String, String> vars = new HashMap<>();
    private Map<String, String> variables = System.getenv();
    private @Nullable Signer signer;
    private ClassLoader loader = Thread.currentThread().getContextClassLoader();
    private List<String> steps = List.of();
    private List<String> tags = List.of();
    private List<String> skippedTags = List.of();
    private List<String> diverging = List.of();
    private int parallel = 1;
    private Observer observer = Observer.WARNINGS_ONLY;

    private Builder(Path project, String environment) {
      this.project = requireNonNull(project, "project");
      this.environment = requireNonNull(environment, "environment");
    }

    /** Sets a variable of the pipeline, over those of its files. */
    public Builder var(String name, String value) {
      vars.put(name, value);
      return this;
    }

    /** Sets what stands in for the process's environment variables, which hold keys and URLs. */
    public Builder environmentVariables(Map<String, String> values) {
      variables = Map.copyOf(values);
      return this;
    }

    /** Sets the deployer of the chains that have no {@code key}, such as a KMS signer. */
    public Builder signer(Signer deployer) {
      signer = requireNonNull(deployer, "signer");
      return this;
    }

    /** Sets where generated code, changesets and includes are. The default is this thread's. */
    public Builder classLoader(ClassLoader classes) {
      loader = requireNonNull(classes, "classLoader");
      return this;
    }

    /** Chooses steps by their ids, with all that they depend on. */
    public Builder steps(String... ids) {
      steps = List.of(ids);
      return this;
    }

    /** Chooses the steps that have any of these tags, with all that they depend on. */
    public Builder tags(String... names) {
      tags = List.of(names);
      return this;
    }

    /** Leaves out the steps that have any of these tags, and so all that depend on them. */
    public Builder skipTags(String... names) {
      skippedTags = List.of(names);
      return this;
    }

    /** Lets so many independent steps run at once, as long as they share no chain. */
    public Builder parallel(int most) {
      if (most < 1) {
        throw new IllegalArgumentException("at least one step runs at a time, not " + most);
      }
      parallel = most;
      return this;
    }

    /** Gives steps {@link ExecuteOptions#allowingDivergence()}. */
    public Builder allowingDivergence(String... ids) {
      diverging = List.of(ids);
      return this;
    }

    /** Gives each line of an apply's progress to a listener, from any thread. */
    public Builder progress(Consumer<String> lines) {
      observer =
          new ProgressLines(sheet -> sheet.lines().forEach(line -> lines.accept(line.toString())));
      return this;
    }

    /**
     * Reads and checks the files, without any key or node.
     *
     * @throws InvalidFileException with a line for each error
     */
    public Pipeline load() {
      Project files =
          Project.of(
              project,
              Map.copyOf(vars),
              new Secrets(variables, keystore -> Optional.empty(), signer),
              loader);
      Problems problems = new Problems();
      Outline outline = files.outline(environment, problems);
      problems.throwAll();
      problems
          .sorted()
          .forEach(
              warning ->
                  Warnings.warn(LoggerFactory.getLogger(Pipeline.class), warning.toString()));
      return new Pipeline(
          files.operator(outline),
          new RunOptions(new Selection(steps, tags, skippedTags), parallel, diverging),
          observer);
    }
  }
}
