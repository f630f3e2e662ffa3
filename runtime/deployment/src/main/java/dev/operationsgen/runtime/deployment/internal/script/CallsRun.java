package dev.operationsgen.runtime.deployment.internal.script;

import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.proposals.McmsProposal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One run through a step's {@code calls}. */
final class CallsRun {
  private final Instance instance;
  private final Instance.Calls work;
  private final Environment environment;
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
      Consumer<ContractCall> current) {
    this.instance = instance;
    this.work = work;
    this.environment = environment;
    this.chain = environment.chain(instance.chain().selector(), EvmChain.class);
    this.variables = Script.variables(instance, environment, chain::signerAddress);
    this.current = current;
  }

  ChangesetOutput apply(Supplier<List<McmsProposal>> queued) {
    for (ContractCall call : work.calls()) {
      if (!(call instanceof ContractCall.Write)) {
        sendGathered();
      }
      current.accept(call);
      if (!(call instanceof ContractCall.Read) && chain.signerAddress().isEmpty()) {
        throw call.at().error(ChainValues.noDeployer(instance.chain()));
      }
      make(call);
    }
    sendGathered();
    List<PreparedWrite> prepared = environment.bundle().prepared();
    return prepared.isEmpty()
        ? ChangesetOutput.empty()
        : ChangesetOutput.empty()
            .with(
                new Proposer(instance, chain, variables, queued)
                    .propose(environment.bundle(), prepared, firstPrepared));
  }

  private void make(ContractCall call) {
    Values values = new Values(variables);
    if (call instanceof ContractCall.Deploy deploy) {
      variables.add(environment.deployIfAbsent(deploy.bind(chain, values)));
      effects++;
    } else if (call instanceof ContractCall.Write write && work.together()) {
      gathered.add(write.bind(chain, values));
    } else if (call instanceof ContractCall.Write write) {
      count(environment.bundle().execute(write.bind(chain, values)));
    } else if (firstPrepared < 0) {
      // A recorded read would keep its wrong result for good, so only its success is recorded.
      ContractCall.Read read = (ContractCall.Read) call;
      Marks.once(
          environment.bundle(),
          Marks.ASSERT,
          "Requires a read to give a value",
          chain,
          read.toJson(new Values(null, new Problems())),
          Void.class,
          () -> {
            Script.require(read.ask(chain, values));
            return null;
          });
    }
  }

  private void sendGathered() {
    if (!gathered.isEmpty()) {
      environment.bundle().executeAll(List.copyOf(gathered)).forEach(this::count);
      gathered.clear();
    }
  }

  private void count(Report<WriteOutput> write) {
    if (firstPrepared < 0 && !write.output().executed()) {
      firstPrepared = effects;
    }
    effects++;
  }
}
