package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Accruing;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.RehearsalException;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RehearsalTest extends OnAnvil {
  private Governance governance;

  @BeforeEach
  void handOver() throws IOException {
    governance = Governance.deploy(chain);
    vault.transferOwnership(governance.timelock()).send();
  }

  private TimelockProposal scheduling(Duration delay, WriteCall<?>... calls) {
    return governance
        .through(TimelockProposal.schedule(delay))
        .batch(governance.batch(calls))
        .build(Bundle.inMemory());
  }

  private RehearsalException failure(Proposal proposal) {
    return assertThrows(
        RehearsalException.class, () -> proposal.rehearse(chain, Token.CONTRACT, Vault.CONTRACT));
  }

  @Test
  void eachCallSeesThoseBeforeItAndAllIsRolledBack() {
    long height = chain.blockNumber();
    Instant time = chain.blockTime();
    TimelockProposal proposal =
        scheduling(
            Governance.DELAY,
            vault.setLimit(governance.timelock(), TEN),
            vault.withdraw(big(7)),
            vault.withdraw(big(7)),
            vault.pause());
    RehearsalException failure = failure(proposal);

    assertThat(failure)
        .hasMessageThat()
        .containsMatch(
            "^call 3 of batch 1 .* Vault.withdraw\\(amount=7\\) .* reverted: LimitExceeded\\(asked=7, limit=3\\)$");
    assertThat(failure.call()).isEqualTo(proposal.batches().get(0).calls().get(2));
    assertThat(chain.blockNumber()).isEqualTo(height);
    assertThat(vault.limitOf(governance.timelock()).call()).isEqualTo(big(0));
    vault.add().send();
    assertThat(chain.request("eth_getBlockByNumber", "latest", false).get("baseFeePerGas").asText())
        .isNotEqualTo("0x0");
    assertThat(chain.blockTime()).isLessThan(time.plus(Governance.DELAY));
  }

  @Test
  void aGoodProposalPassesOnAForkAndThenExecutes() {
    TimelockProposal proposal =
        governance
            .through(TimelockProposal.bypass())
            .batch(governance.batch(vault.setLimit(ALICE, TEN)))
            .build(Bundle.inMemory());
    try (LocalChain fork =
        LocalChain.builder().fork(local.url()).blockTime(Duration.ofMinutes(1)).start()) {
      proposal.rehearse(fork.chain());
    }
    proposal.rehearse(chain);
    Governance.signed(proposal).execute(Bundle.inMemory(), chain);
    assertThat(vault.limitOf(ALICE).call()).isEqualTo(TEN);
    assertThat(assertThrows(UnrecoverableException.class, () -> proposal.rehearse(chain)))
        .hasMessageThat()
        .contains("has run 1");
  }

  @Test
  void aShortDelayTheWrongCallerMissingEtherAndAMissingContractAreFound() {
    assertThat(failure(scheduling(Duration.ofSeconds(1), vault.add())))
        .hasMessageThat()
        .endsWith("insufficient delay");
    assertThat(
            failure(
                governance
                    .direct()
                    .batch(governance.batch(vault.sweep()))
                    .build(Bundle.inMemory())))
        .hasMessageThat()
        .endsWith("NotAllowed(caller=" + governance.multisig() + ")");
    assertThat(failure(scheduling(Governance.DELAY, vault.deposit().withValue(TEN))))
        .hasMessageThat()
        .endsWith("needs 10 wei, but the caller has 0");
    assertThat(failure(scheduling(Governance.DELAY, Vault.at(chain, BOB).add())))
        .hasMessageThat()
        .contains("no code");
  }

  @Test
  void aRealNodeIsRefusedAndItsForkIsNot() throws IOException {
    try (FaultyProxy proxy = new FaultyProxy(local.url());
        EvmChain real = EvmChain.connect(proxy.url())) {
      proxy.on("anvil_metadata", call -> call.error(-32601, "the method does not exist"));
      TimelockProposal proposal = scheduling(Governance.DELAY, vault.add());

      assertThat(assertThrows(IllegalArgumentException.class, () -> proposal.rehearse(real)))
          .hasMessageThat()
          .contains("needs anvil, such as a fork");
      try (LocalChain fork = LocalChain.builder().fork(proxy.url()).start()) {
        proposal.rehearse(fork.chain());
      }
      assertThat(proxy.broadcasts()).isEmpty();
      assertThat(vault.count().call()).isEqualTo(big(0));
    }
  }

  @Test
  void aCallThatCostsMoreOnceTheClockHasMovedHasGasEnough() throws IOException {
    Proposal proposal = scheduling(Governance.DELAY, Vault.at(chain, Accruing.putOn(chain)).add());
    chain.request("evm_setAutomine", false);
    try (FaultyProxy proxy = new FaultyProxy(local.url());
        EvmChain slow = EvmChain.connect(proxy.url())) {
      AtomicBoolean isSent = new AtomicBoolean();
      proxy.on(
          "eth_sendTransaction",
          call -> {
            var reply = call.forward();
            chain.request("evm_increaseTime", Duration.ofDays(30).toSeconds());
            isSent.set(true);
            return reply;
          });
      proposal.rehearse(slow);
      assertThat(isSent.get()).isTrue();
    }
  }
}
