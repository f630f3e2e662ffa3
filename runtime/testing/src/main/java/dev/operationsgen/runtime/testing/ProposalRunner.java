package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.anvil.Anvil;
import dev.operationsgen.runtime.proposals.Batch;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.SafeContract;
import dev.operationsgen.runtime.proposals.internal.SafeTransaction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
      } else if (proposal instanceof TimelockOperation operation) {
        execute(operation);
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

  /** One by one, so that a test needs no MultiSendCallOnly. */
  private void execute(SafeBatch safe) {
    Batch batch = safe.batches().get(0);
    batch
        .calls()
        .forEach(call -> makeAs(safe.safe(), chain(batch.chainSelector()), call.transaction()));
  }

  private void execute(TimelockOperation operation) {
    EvmChain chain = chain(operation.batches().get(0).chainSelector());
    if (operation.state(chain) == TimelockOperation.State.UNSCHEDULED) {
      makeAs(operation.proposer(), chain, operation.scheduleCall(chain).prepare());
    }
    operation
        .readyAt(chain)
        .ifPresent(
            ready -> {
              waitUntil(ready, chain);
              try (Bundle own = Bundle.inMemory()) {
                own.execute(operation.executeCall(chain));
                own.prepared()
                    .forEach(
                        write ->
                            makeAs(
                                operation.proposer(), chain, ProposedCall.of(write).transaction()));
              }
            });
  }

  /** A test need not deploy a Safe: an address without code makes the call itself. */
  private void makeAs(Address account, EvmChain chain, Transaction call) {
    SafeContract safe = new SafeContract(chain, account);
    if (safe.hasCode()) {
      SafeTransaction transaction = SafeTransaction.of(call, false);
      Bytes hash = transaction.hash(safe.domain(), safe.nonce());
      Map<Address, Signature> signatures = new TreeMap<>();
      signers.forEach(signer -> signatures.put(signer.address(), signer.sign(hash)));
      environment
          .bundle()
          .execute(
              safe.bound()
                  .write(
                      SafeTransaction.EXECUTE,
                      SafeContract.arguments(
                          transaction, List.copyOf(signatures.keySet()), signatures)));
    } else if (new Anvil(chain).sendAs(account, call).isPresent()) {
      throw new OperationException(
          "the call to " + call.to() + " from " + account + " reverted; a rehearsal shows why");
    }
  }

  private static void waitUntil(Instant ready, EvmChain chain) {
    Duration wait = Duration.between(chain.blockTime(), ready);
    if (!wait.isNegative()) {
      new Anvil(chain).advanceTime(wait.plusSeconds(1));
    }
  }

  private void executeBatches(List<TimelockProposal> waiting) {
    for (TimelockProposal proposal : waiting) {
      for (ChainSelector selector :
          proposal.batches().stream().map(Batch::chainSelector).distinct().toList()) {
        EvmChain chain = chain(selector);
        proposal.readyAt(chain).ifPresent(ready -> waitUntil(ready, chain));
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
