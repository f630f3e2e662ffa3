package dev.operationsgen.runtime.deployment.internal.script;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.calls.ProxyCall;
import dev.operationsgen.runtime.deployment.internal.calls.Question;
import dev.operationsgen.runtime.deployment.internal.calls.SolanaCall;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.SolanaOutput;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** One run through a step's {@code calls}. */
final class CallsRun {
  private final Instance instance;
  private final Instance.Calls work;
  private final Environment environment;
  private final boolean hasLeave;
  private final Chain chain;
  private final ChainValues variables;
  private final Consumer<ContractCall> current;
  private final List<Step<?>> gathered = new ArrayList<>();
  private final Set<AddressRef> renamed = new LinkedHashSet<>();
  private int effects;
  private int firstPrepared = -1;

  CallsRun(
      Instance instance,
      Instance.Calls work,
      Environment environment,
      boolean hasLeave,
      Consumer<ContractCall> current) {
    this.hasLeave = hasLeave;
    this.instance = instance;
    this.work = work;
    this.environment = environment;
    this.chain = environment.chain(instance.chain().selector(), Chain.class);
    this.variables =
        Script.variables(
            instance,
            environment,
            () ->
                ChainValues.signerOf(environment.chain(instance.chain().selector(), Chain.class)));
    this.current = current;
    if (chain instanceof EvmChain evm) {
      Connections.multisig(evm, variables::caller);
    }
  }

  ChangesetOutput apply(Function<ChainSelector, Queued> queued) {
    return chain instanceof SolanaChain solana
        ? SolanaInternals.checkingSigners(solana, this::requireVault, () -> makeAll(queued))
        : makeAll(queued);
  }

  private ChangesetOutput makeAll(Function<ChainSelector, Queued> queued) {
    for (ContractCall call : work.calls()) {
      if (!(call instanceof ContractCall.Write
          || call instanceof ContractCall.Transfer
          || call instanceof SolanaCall.Instructing)) {
        sendGathered();
      }
      current.accept(call);
      if (call.needsDeployer() && chain.account().isEmpty()) {
        throw call.at().error(ChainValues.noDeployer(instance.chain()));
      }
      make(call);
    }
    sendGathered();
    List<PreparedWrite> prepared = environment.bundle().prepared();
    ChangesetOutput output = ChangesetOutput.empty().with(renamed.toArray(AddressRef[]::new));
    if (!prepared.isEmpty() && chain instanceof EvmChain evm) {
      output =
          output.with(
              new Proposer(instance, evm, variables, queued)
                  .propose(environment.bundle(), prepared, firstPrepared));
    } else if (!prepared.isEmpty()) {
      leaveToVault();
    }
    Optional<String> lost = sentButNotReached();
    if (lost.isPresent()) {
      // Moved to another step, it would be new there.
      throw new JournalException(
          "the step has sent a write that it no longer has: "
              + lost.get()
              + "\nPut it back here, where it is not sent again. If it is in no other step either, finish without it by"
              + " ExecuteOptions.allowingDivergence().",
          null);
    }
    return output;
  }

  /** A signer that is neither at hand nor the vault is most likely a wrong address. */
  private void requireVault(String call, PublicKey signer) {
    if (!variables.vault().equals(Optional.of(signer))) {
      throw new UnrecoverableException(
          call
              + " needs the signature of "
              + signer
              + ", whose keypair is not among its 'signers', and "
              + variables
                  .vault()
                  .map(vault -> "the multisig's vault is " + vault)
                  .orElse(ChainValues.noMultisig(instance.chain())));
    }
  }

  private void leaveToVault() {
    Marks.once(
        environment.bundle(),
        Marks.PROPOSE,
        "Leaves a step's prepared writes to the vault",
        "",
        Map.of(Marks.FIRST_PREPARED, firstPrepared),
        Void.class,
        () -> null);
  }

  private void make(ContractCall call) {
    if (call instanceof Question question) {
      // It has held once if a write behind it was sent, and that write may have changed its result.
      if (firstPrepared < 0 && sentButNotReached().isEmpty()) {
        Script.require(question.ask(chain, variables));
      }
    } else if (call instanceof JobCall job) {
      job.make(environment, chain.selector(), variables);
      effects++;
    } else if (call instanceof SolanaCall own) {
      make(own, (SolanaChain) chain);
    } else {
      make(call, (EvmChain) chain, new Values(variables));
    }
  }

  private void make(ContractCall call, EvmChain evm, Values values) {
    if (call instanceof ContractCall.Deploy deploy) {
      variables.add(environment.deployIfAbsent(deploy.bind(evm, values)));
      effects++;
    } else if (call instanceof ProxyCall.Behind behind) {
      AddressRef proxy = behind.make(environment, evm, values);
      Outputs.toBeFiled(environment.bundle()).forEach(variables::add);
      variables.add(proxy);
      effects++;
    } else if (call instanceof ProxyCall.Upgrading upgrade) {
      count(upgrade.make(environment, evm, values, variables.store()));
      Outputs.toBeFiled(environment.bundle()).forEach(variables::add);
    } else {
      send(
          call instanceof ContractCall.Write write
              ? write.bind(evm, values)
              : ((ContractCall.Transfer) call).bind(evm, values));
    }
  }

  private void make(SolanaCall call, SolanaChain solana) {
    if (call instanceof SolanaCall.Deploy deploy) {
      variables.add(deploy.make(environment, solana));
      effects++;
    } else if (call instanceof SolanaCall.Upgrade upgrade) {
      count(environment.bundle().execute(upgrade.bind(solana, variables)).output());
      upgrade
          .renamed(solana, variables)
          .ifPresent(
              ref -> {
                // A deployment joins the output by itself only if that lacks its address.
                Outputs.toBeFiled(environment.bundle())
                    .filter(old -> old.address().equals(ref.address()))
                    .forEach(renamed::add);
                renamed.add(ref);
              });
      renamed.forEach(variables::add);
    } else {
      send(((SolanaCall.Instructing) call).bind(solana, variables));
    }
  }

  private void send(Step<?> write) {
    if (work.together()) {
      gathered.add(write);
    } else {
      count(environment.bundle().execute(write).output());
    }
  }

  /** Returns a write that an earlier attempt has sent, and to which this one has not come. */
  private Optional<String> sentButNotReached() {
    Run run = Run.of(environment.bundle());
    String scope = Scope.of(environment.bundle()).key();
    return run.read(
        journal ->
            journal.writesIn(scope).stream()
                .filter(write -> !hasLeave && write.mayHaveHappened() && write.prepared().isEmpty())
                .filter(write -> write.replacement().isEmpty() && !run.hasTaken(write.key()))
                .map(write -> write.write().summary())
                .findFirst());
  }

  @SuppressWarnings("unchecked") // All are of one chain, and so have one type of output.
  private void sendGathered() {
    if (!gathered.isEmpty()) {
      environment
          .bundle()
          .executeAll(gathered.stream().map(write -> (Step<Object>) write).toList())
          .forEach(report -> count(report.output()));
      gathered.clear();
    }
  }

  private void count(Object output) {
    if (firstPrepared < 0
        && !(output instanceof SolanaOutput own
            ? own.executed()
            : ((WriteOutput) output).executed())) {
      firstPrepared = effects;
    }
    effects++;
  }
}
