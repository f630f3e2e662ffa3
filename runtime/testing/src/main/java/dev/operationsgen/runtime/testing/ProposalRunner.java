package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.anvil.Anvil;
import dev.operationsgen.runtime.proposals.Batch;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Does in a test what a proposal's signers and executors do over days. */
record ProposalRunner(Environment environment, List<Signer> signers) {
  /**
   * Proposals that follow each other in a timelock wait together, so that none expires meanwhile.
   */
  void run(List<Proposal> proposals) {
    List<TimelockProposal> waiting = new ArrayList<>();
    for (Proposal proposal : proposals) {
      if (proposal instanceof TimelockProposal timelocked
          && timelocked.action() != TimelockProposal.Action.BYPASS) {
        execute(timelocked);
        if (timelocked.action() == TimelockProposal.Action.SCHEDULE) {
          waiting.add(timelocked);
        } else {
          waiting.removeIf(scheduled -> scheduled.batchIds().equals(timelocked.batchIds()));
        }
        continue;
      }
      executeBatches(waiting);
      if (proposal instanceof SafeBatch safe) {
        execute(safe);
      } else {
        execute((McmsProposal) proposal);
      }
    }
    executeBatches(waiting);
  }

  private void execute(McmsProposal proposal) {
    McmsProposal signed = proposal;
    for (Signer signer : signers) {
      signed = signed.sign(signer);
    }
    for (ChainSelector chain : signed.chains()) {
      signed.execute(environment.bundle(), chain(chain));
    }
  }

  /** A test need not deploy a Safe: an address without code makes the calls itself. */
  private void execute(SafeBatch safe) {
    Batch batch = safe.batches().get(0);
    EvmChain chain = chain(batch.chainSelector());
    Anvil anvil = new Anvil(chain);
    for (ProposedCall call : batch.calls()) {
      if (anvil.hasCode(safe.safe())) {
        SafeAbi.execute(environment.bundle(), chain, safe.safe(), call.transaction(), signers);
      } else if (anvil.sendAs(safe.safe(), call.transaction()).isPresent()) {
        throw new OperationException(
            "the call to "
                + call.transaction().to()
                + " from "
                + safe.safe()
                + " reverted; a rehearsal shows why");
      }
    }
  }

  private void executeBatches(List<TimelockProposal> waiting) {
    for (TimelockProposal proposal : waiting) {
      for (ChainSelector selector :
          proposal.batches().stream().map(Batch::chainSelector).distinct().toList()) {
        EvmChain chain = chain(selector);
        proposal
            .readyAt(chain)
            .map(ready -> Duration.between(chain.blockTime(), ready))
            .filter(wait -> !wait.isNegative())
            .ifPresent(wait -> new Anvil(chain).advanceTime(wait.plusSeconds(1)));
        proposal.executeBatches(
            environment.bundle(),
            chain,
            Stores.executorOf(environment.dataStore(), selector, proposal.timelock(selector)));
      }
    }
    waiting.clear();
  }

  private EvmChain chain(ChainSelector selector) {
    return environment.chain(selector, EvmChain.class);
  }
}
