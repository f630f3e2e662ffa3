package dev.operationsgen.runtime.deployment.internal.script;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.calls.ProxyCall;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** One run through a step's {@code calls}. */
final class CallsRun {
  private final Instance instance;
  private final Instance.Calls work;
  private final Environment environment;
  private final boolean hasLeave;
  private final EvmChain chain;
  private final ChainValues variables;
  private final Consumer<ContractCall> current;
  private final List<WriteCall<?>> gathered = new ArrayList<>();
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
    this.chain = environment.chain(instance.chain().selector(), EvmChain.class);
    this.variables = Script.variables(instance, environment, chain::signerAddress);
    this.current = current;
    Connections.multisig(chain, variables::caller);
  }

  ChangesetOutput apply(Function<ChainSelector, Queued> queued) {
    for (ContractCall call : work.calls()) {
      if (!(call instanceof ContractCall.Write || call instanceof ContractCall.Transfer)) {
        sendGathered();
      }
      current.accept(call);
      if (call.needsDeployer() && chain.signerAddress().isEmpty()) {
        throw call.at().error(ChainValues.noDeployer(instance.chain()));
      }
      make(call);
    }
    sendGathered();
    List<PreparedWrite> prepared = environment.bundle().prepared();
    ChangesetOutput output =
        prepared.isEmpty()
            ? ChangesetOutput.empty()
            : ChangesetOutput.empty()
                .with(
                    new Proposer(instance, chain, variables, queued)
                        .propose(environment.bundle(), prepared, firstPrepared));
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

  private void make(ContractCall call) {
    Values values = new Values(variables);
    if (call instanceof ContractCall.Deploy deploy) {
      variables.add(environment.deployIfAbsent(deploy.bind(chain, values)));
      effects++;
    } else if (call instanceof ProxyCall.Behind behind) {
      AddressRef proxy = behind.make(environment, chain, values);
      Outputs.toBeFiled(environment.bundle()).forEach(variables::add);
      variables.add(proxy);
      effects++;
    } else if (call instanceof ProxyCall.Upgrading upgrade) {
      count(upgrade.make(environment, chain, values, variables.store()));
      Outputs.toBeFiled(environment.bundle()).forEach(variables::add);
    } else if (call instanceof JobCall job) {
      job.make(environment, chain.selector(), variables);
      effects++;
    } else if (call instanceof ContractCall.Write write) {
      send(write.bind(chain, values));
    } else if (call instanceof ContractCall.Transfer transfer) {
      send(transfer.bind(chain, values));
    } else if (firstPrepared < 0 && sentButNotReached().isEmpty()) {
      // It has held once if a write behind it was sent, and that write may have changed its result.
      Script.require(((ContractCall.Read) call).ask(chain, values));
    }
  }

  private void send(WriteCall<?> write) {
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

  private void sendGathered() {
    if (!gathered.isEmpty()) {
      environment
          .bundle()
          .executeAll(List.copyOf(gathered))
          .forEach(report -> count(report.output()));
      gathered.clear();
    }
  }

  private void count(WriteOutput write) {
    if (firstPrepared < 0 && !write.executed()) {
      firstPrepared = effects;
    }
    effects++;
  }
}
