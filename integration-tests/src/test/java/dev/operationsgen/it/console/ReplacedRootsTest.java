package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.proposals.Governance;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.root_multi_sig.RootMultiSig;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** MCMS proposals whose root was set, and whose call then reverted. */
class ReplacedRootsTest extends OnChain {
  private static final String WITHDRAW =
      "- {id: %s, depends_on: vault, calls: [{write: Vault.withdraw, args: [10], for_multisig: true}]}\n";

  private Governance governance;

  @BeforeEach
  void setTheRootOfJanuary() throws IOException {
    governance = Governance.deploy(local.chain(LocalChain.signer(3)));
    environment("local", ALPHA + ", multisig: {mcms: " + governance.multisig() + "}");
    // The chain's time stands still, ahead of ours, so all is proposed within one second.
    local.advanceTime(Duration.ofHours(1));
    chain.request("anvil_setBlockTimestampInterval", 0);
    steps(VAULT + WITHDRAW.formatted("jan"));
    apply().succeeded();
    assertThat(signAndExecute(fileOf("jan")).exited(1).err()).contains("LimitExceeded");
    vault().setLimit(governance.multisig(), BigInteger.valueOf(100)).send();
  }

  private static String fileOf(String step) {
    return "environments/local/proposals/" + step + "_mcms_proposal_0.json";
  }

  private Run signAndExecute(String file) {
    Path path = folder.resolve(file);
    McmsProposal.load(path).sign(Governance.FIRST).sign(Governance.SECOND).save(path);
    return operations("proposal", "execute", file);
  }

  private long withdrawn() {
    return 100 - vault().limitOf(governance.multisig()).call().longValueExact();
  }

  @Test
  void anEqualCallUnderTheNextRootIsNotItsOwn() throws IOException {
    chain.request("anvil_removeBlockTimestampInterval");
    local.advanceTime(Duration.ofDays(4));
    steps(VAULT + WITHDRAW.formatted("jan") + WITHDRAW.formatted("feb"));
    apply().succeeded();
    signAndExecute(fileOf("feb")).succeeded();

    assertThat(states()).containsExactly("vault done", "jan waiting", "feb done");
    assertThat(operations("proposal", "renew", fileOf("jan")).exited(1).err())
        .contains("under another root");
    assertThat(withdrawn()).isEqualTo(10);
  }

  @Test
  void theStepThatReplacesItOverridesItsRoot() throws IOException {
    steps(VAULT + WITHDRAW.formatted("feb"));
    apply().succeeded();
    signAndExecute(fileOf("feb")).succeeded();
    operations("proposal", "execute", fileOf("jan")).exited(1);
    assertThat(withdrawn()).isEqualTo(10);
  }

  @Test
  void aClearedRootIsRenewedBeforeItExpires() throws IOException {
    List<Integer> quorums = new ArrayList<>(Collections.nCopies(32, 0));
    quorums.set(0, 2);
    RootMultiSig.at(governance.chain(), governance.multisig())
        .setConfig(
            Stream.of(Governance.FIRST.address(), Governance.SECOND.address()).sorted().toList(),
            List.of(0, 0),
            quorums,
            Collections.nCopies(32, 0),
            true)
        .send();

    assertThat(operations("status").out()).contains("operations proposal renew");
    operations("proposal", "renew", fileOf("jan")).succeeded();
    signAndExecute(fileOf("jan").replace(".json", "_renewal_1.json")).succeeded();
    assertThat(states()).contains("jan done");
    assertThat(withdrawn()).isEqualTo(10);
  }

  @Test
  void eachChainGivesItsOwnRenewalAgain() throws IOException {
    EvmChain beta = beta();
    Governance other = Governance.deploy(beta);
    McmsProposal original =
        McmsProposal.builder()
            .chain(chain, governance.multisig())
            .chain(beta, other.multisig())
            .batch(governance.batch(vault().add()))
            .batch(other.batch(beta.transfer(BOB, BigInteger.ZERO)))
            .build(Bundle.inMemory());
    for (EvmChain each : List.of(chain, beta)) {
      each.request("anvil_removeBlockTimestampInterval");
      each.request("evm_increaseTime", Duration.ofDays(4).toSeconds());
      each.request("evm_mine");
    }
    try (Bundle bundle = Bundle.inMemory()) {
      McmsProposal first = original.renew(bundle, chain);
      assertThat(original.renew(bundle, beta).chains()).containsExactly(beta.selector());
      assertThat(original.renew(bundle, chain)).isEqualTo(first);
    }
  }
}
