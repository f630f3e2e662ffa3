package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.DivergenceException;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a journal refuses: a changed script, and another chain. */
class DivergenceTest extends Reruns {
  private record Context(AddressRef target, List<Address> made) {}

  @Test
  void aReferenceInTheDependenciesCountsAndAListThatHandlersFillDoesNot() {
    Sequence<Context, String, Void> add =
        Sequence.of(
            "add",
            "1.0.0",
            "",
            Void.class,
            (bundle, context, none) -> {
              bundle.execute(Vault.at(chain, context.target()).add());
              context.made().add(ALICE);
              return null;
            });
    List<AddressRef> refs =
        Stream.of(vault, Vault.deploy(chain, OWNER).send())
            .map(
                each ->
                    AddressRef.of(
                        chain.selector(), each.address().toString(), Vault.TYPE_AND_VERSION))
            .toList();
    assertSendsOnlyOnce(
        2,
        bundle -> {
          Context context = new Context(refs.get(0), new ArrayList<>());
          List.of("a", "b").forEach(input -> bundle.execute(add.bind(context, input)));
        });
    assertDiverges(bundle -> bundle.execute(add.bind(new Context(refs.get(1), List.of()), "a")));
  }

  @Test
  void aChangedWriteIsRefusedShowingBothUntilOverridden() {
    run(bundle -> bundle.execute(vault.setLimit(ALICE, big(1))));
    assertThat(
            assertThrows(
                DivergenceException.class,
                () -> run(bundle -> bundle.execute(vault.setLimit(ALICE, big(2))))))
        .hasMessageThat()
        .containsMatch("(?s)recorded: Vault.setLimit.*limit=1\\).*now: .*limit=2\\)");
    assertSendsOnlyOnce(
        2,
        bundle -> {
          bundle.execute(
              vault.setLimit(ALICE, big(2)), ExecuteOptions.defaults().allowingDivergence());
          bundle.execute(vault.add());
        });
  }

  @Test
  void aChangedDeploymentSenderOrSequenceInputIsRefused() {
    run(
        bundle -> {
          bundle.execute(deposit.bind(vault, 1L));
          bundle.execute(Token.deploy(chain, "T", TEN));
        });
    assertDiverges(bundle -> bundle.execute(deposit.bind(vault, 2L)));
    assertDiverges(bundle -> bundle.execute(vault.deposit().withValue(big(1))));
    assertDiverges(
        bundle -> {
          bundle.execute(deposit.bind(vault, 1L));
          bundle.execute(Token.deploy(chain, "U", TEN));
        });
    assertDiverges(
        bundle -> {
          bundle.execute(deposit.bind(vault, 1L));
          bundle.execute(Token.deploy(local.chain(LocalChain.signer(1)), "T", TEN));
        });
  }

  @Test
  void aChangedInputStaysRefusedAfterItHasWrittenOnAnotherChain() {
    try (LocalChain other = LocalChain.builder().chainId(1337).start()) {
      Sequence<List<Vault>, Long, Void> pay =
          Sequence.of(
              "pay",
              "1.0.0",
              "",
              Void.class,
              (bundle, vaults, wei) -> {
                vaults
                    .subList(wei == 10 ? 1 : 0, 2)
                    .forEach(each -> bundle.execute(each.deposit().withValue(big(wei))));
                return null;
              });
      List<Vault> vaults = List.of(Vault.deploy(other.chain(), OWNER).send(), vault);
      run(bundle -> bundle.execute(pay.bind(vaults, 10L)));
      for (int i = 0; i < 2; i++) {
        assertDiverges(bundle -> bundle.execute(pay.bind(vaults, 20L)));
      }
    }
  }

  @Test
  void sequencesThatDifferOnlyInTheirContractOrSignerNeverSwapRecords() {
    Vault other = Vault.deploy(chain, OWNER).send();
    run(bundle -> bundle.execute(deposit.bind(vault, 5L)));
    assertDiverges(bundle -> bundle.execute(deposit.bind(other, 5L)));
    assertDiverges(bundle -> bundle.execute(deposit.bind(vaultAsAlice(), 5L)));
    assertSendsOnlyOnce(
        1, bundle -> List.of(vault, other).forEach(each -> bundle.execute(deposit.bind(each, 5L))));
    assertThat(chain.balanceOf(other.address())).isEqualTo(big(5));
  }

  @Test
  void aJournalOfAnotherChainAResetOneOrAForkIsRefused() {
    String snapshot = chain.request("evm_snapshot").asText();
    run(bundle -> bundle.execute(vault.add()));
    for (LocalChain.Builder settings :
        List.of(
            LocalChain.builder(),
            LocalChain.builder().chainId(1337),
            LocalChain.builder().fork(local.url()))) {
      try (LocalChain other = settings.start()) {
        assertThat(
                assertThrows(
                    JournalException.class,
                    () ->
                        run(
                            bundle ->
                                bundle.execute(Vault.at(other.chain(), vault.address()).add()))))
            .hasMessageThat()
            .containsMatch("Connect to the chain that it was written on|the wrong network");
      }
    }
    chain.request("evm_revert", snapshot);
    assertThat(
            assertThrows(JournalException.class, () -> run(bundle -> bundle.execute(vault.add()))))
        .hasMessageThat()
        .contains("is no longer");
    assertThat(count()).isEqualTo(0);
  }
}
