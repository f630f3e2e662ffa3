package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.Anvil;
import dev.operationsgen.runtime.proposals.Batch;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.util.List;

/** Does in a test what a proposal's signers and executors do over days. */
record ProposalRunner(Environment environment, List<Signer> signers) {
  void run(Proposal proposal) {
    if (proposal instanceof SafeBatch safe) {
      Batch batch = safe.batches().get(0);
      batch
          .calls()
          .forEach(
              call ->
                  SafeAbi.execute(
                      environment.bundle(),
                      chain(batch.chainSelector()),
                      safe.safe(),
                      call.transaction(),
                      signers));
      return;
    }
    McmsProposal signed = (McmsProposal) proposal;
    for (Signer signer : signers) {
      signed = signed.sign(signer);
    }
    for (ChainSelector chain : signed.chains()) {
      signed.execute(environment.bundle(), chain(chain));
    }
    if (signed instanceof TimelockProposal timelocked
        && timelocked.action() == TimelockProposal.Action.SCHEDULE) {
      timelocked.batches().stream()
          .map(Batch::chainSelector)
          .distinct()
          .forEach(
              chain -> {
                new Anvil(chain(chain)).advanceTime(timelocked.delay().plusSeconds(1));
                timelocked.executeBatches(
                    environment.bundle(),
                    chain(chain),
                    executor(chain, timelocked.timelock(chain)));
              });
    }
  }

  /**
   * Returns the call proxy that shares the timelock's qualifier, or with none, the timelock itself.
   */
  private Address executor(ChainSelector chain, Address timelock) {
    AddressQuery onChain = environment.dataStore().addresses().on(chain);
    String qualifier =
        onChain.address(timelock.toString()).list().stream()
            .map(AddressRef::qualifier)
            .findFirst()
            .orElse("");
    AddressQuery proxies = onChain.type("CallProxy");
    if (!qualifier.isEmpty() || !proxies.qualifier(qualifier).list().isEmpty()) {
      proxies = proxies.qualifier(qualifier);
    }
    return proxies.list().isEmpty() ? timelock : Address.of(proxies.one().address());
  }

  private EvmChain chain(ChainSelector selector) {
    return environment.chain(selector, EvmChain.class);
  }
}
