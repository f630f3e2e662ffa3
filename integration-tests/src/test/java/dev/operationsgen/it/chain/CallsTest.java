package dev.operationsgen.it.chain;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.meter.Meter;
import fixtures.v1_0_0.operations.root_multi_sig.RootMultiSig;
import fixtures.v1_0_0.operations.scale.Scale;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.protocol.http.HttpService;

/** Deploying, reading and writing directly. */
class CallsTest extends OnAnvil {
  static final Vault.Policy POLICY =
      new Vault.Policy(
          "größe",
          List.of(new Vault.Window(1, 4_294_967_295L)),
          BigInteger.TWO.pow(223),
          Bytes.fromHex("0xdeadbeef"),
          true);

  @Test
  void nestedStructsRoundTripThroughTheContract() {
    List<Vault.Policy> policies =
        List.of(POLICY, POLICY.toBuilder().label("").windows(List.of()).build());
    vault.setPolicies(policies).send();
    assertThat(vault.getPolicies().call()).isEqualTo(new Vault.GetPoliciesResult(policies, 2));
  }

  @Test
  void overloadsReachTheirOwnSelectors() {
    vault.add().send();
    vault.addUint8(5, true).send();
    vault.addUint128(big(3), false).send();
    assertThat(vault.count().call()).isEqualTo(big(3_011));
  }

  @Test
  void etherGoesToConstructorsFunctionsAndReceive() {
    Vault funded = Vault.deploy(chain, OWNER).withQualifier("x").withValue(big(1)).send();
    funded.deposit().withValue(big(20)).send();
    funded.receive().withValue(big(300)).send();
    assertThat(chain.balanceOf(funded.address())).isEqualTo(big(321));
  }

  @Test
  void fallbackTakesRawData() {
    assertThat(vault.fallback(Bytes.fromHex("0x0102030405")).simulate())
        .isEqualTo(Bytes.fromHex("0x0102030405"));
  }

  @Test
  void simulateSendsNothing() {
    long before = vault.setLimit(OWNER, TEN).send().blockNumber();
    assertThat(vault.withdraw(big(3)).simulate()).isEqualTo(big(7));
    assertThat(vault.limitOf(OWNER).call()).isEqualTo(TEN);
    assertThat(vault.limitOf(OWNER).call(before - 1)).isEqualTo(BigInteger.ZERO);
    assertThrows(RevertException.class, () -> vault.withdraw(big(3)).simulate(ALICE));
    assertThat(chain.blockNumber()).isEqualTo(before);
  }

  @Test
  void anAddressWithoutCodeSaysSo() {
    Vault nothing = Vault.at(chain, BOB);
    assertThat(assertThrows(NoCodeException.class, () -> nothing.owner().call()))
        .hasMessageThat()
        .containsMatch("Vault.owner: there is no code at " + BOB + ".*check the address");
    assertThrows(NoCodeException.class, () -> nothing.check(TEN).call());
    assertThrows(NoCodeException.class, () -> nothing.deposit().withValue(TEN).send());
    assertThat(nonce()).isEqualTo(1);
    assertThat(Vault.at(chain, vault.address()).owner().call()).isEqualTo(OWNER);
  }

  @Test
  void aChainWithoutASignerOnlyReads() {
    try (EvmChain reader = EvmChain.connect(local.url())) {
      assertThat(Vault.at(reader, vault.address()).owner().call()).isEqualTo(OWNER);
      assertThat(
              assertThrows(
                  IllegalStateException.class,
                  () -> Vault.at(reader, vault.address()).add().send()))
          .hasMessageThat()
          .contains("read-only; connect with a Signer");
    }
    try (EvmChain writer = EvmChain.connect(local.url(), LocalChain.signer(0))) {
      Vault.at(writer, vault.address()).add().send();
    }
    assertThat(vault.count().call()).isEqualTo(big(1));
  }

  @Test
  void aConnectionNeedsAnHttpUrlOrAService() {
    EvmChain.Builder builder = EvmChain.builder();
    assertThat(assertThrows(IllegalStateException.class, builder::connect))
        .hasMessageThat()
        .contains("url(...) or service(...)");
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () -> EvmChain.connect(local.url().replace("http", "ws"))))
        .hasMessageThat()
        .contains("pass a Web3jService");

    try (EvmChain byUrl = builder.url(local.url()).connect();
        EvmChain byService = EvmChain.builder().service(new HttpService(local.url())).connect()) {
      assertThat(List.of(byUrl.selector(), byService.selector()))
          .containsExactly(chain.selector(), chain.selector());
    }
  }

  @Test
  void aUsersOwnServiceCarriesSendsAndReverts() {
    try (EvmChain own = EvmChain.connect(new HttpService(local.url()), LocalChain.signer(0))) {
      Vault same = Vault.at(own, vault.address());
      same.setLimit(OWNER, TEN).send();
      assertThat(assertThrows(RevertException.class, () -> same.withdraw(big(12)).send()))
          .hasMessageThat()
          .endsWith("LimitExceeded(asked=12, limit=10)");
    }
  }

  @Test
  void aSignerMayReturnWhatAKmsDoes() {
    Signer key = LocalChain.signer(1);
    Signer kms =
        new Signer() {
          @Override
          public Address address() {
            return key.address();
          }

          @Override
          public Signature sign(Bytes hash) {
            Signature low = key.sign(hash);
            return new Signature(
                low.r(), org.web3j.crypto.Sign.CURVE_PARAMS.getN().subtract(low.s()), 0);
          }
        };
    Vault.at(local.chain(kms), vault.address()).add().send();
    assertThat(nonce(chain, ALICE)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"berlin, 0x0", "london, 0x2"})
  void feesFollowTheChain(String hardfork, String type) {
    try (LocalChain other = LocalChain.builder().hardfork(hardfork).chainId(11_155_111).start()) {
      Receipt receipt = Token.deploy(other.chain(), "T", TEN).sendForReceipt();
      JsonNode sent = other.chain().request("eth_getTransactionByHash", receipt.transactionHash());
      assertThat(sent.path("type").asText()).isEqualTo(type);
      assertThat(sent.path("chainId").asText()).isEqualTo("0xaa36a7");
      assertThat(other.chain().selector().toString()).isEqualTo("16015286601757825753");
    }
  }

  @Test
  void anUnknownChainHasADerivedSelectorUnlessItIsGivenOne(@TempDir Path folder)
      throws IOException {
    try (LocalChain other = LocalChain.builder().chainId(7_095_321_190L).start()) {
      try (EvmChain derived = EvmChain.connect(other.url())) {
        assertThat(derived.selector().toString()).isEqualTo("18000000007095321190");
      }
      try (EvmChain own =
          EvmChain.builder().url(other.url()).selector(ChainSelector.of("5")).connect()) {
        assertThat(own.toString()).isEqualTo("chain 5 (chain id 7095321190)");
      }
      Path file =
          Project.write(
              folder.resolve("selectors.yml"),
              "selectors:\n  7095321190:\n    selector: 18446744073709551615\n    name: x\n");
      try (EvmChain named =
          EvmChain.builder()
              .url(other.url())
              .selectors(ChainSelectors.load(file))
              .signer(LocalChain.signer(0))
              .connect()) {
        assertThat(named.selector().toString()).isEqualTo("18446744073709551615");
        AddressRef ref = Bundle.inMemory().execute(Token.deploy(named, "T", TEN)).output();
        assertThat(assertThrows(IllegalArgumentException.class, () -> Token.at(chain, ref)))
            .hasMessageThat()
            .contains("cannot be used on chain");
      }
      assertThrows(
          IllegalArgumentException.class,
          () -> EvmChain.builder().url(other.url()).selector(chain.selector()).connect());
    }
  }

  @Test
  void oneBytecodeDeploysUnderSeveralTypes() {
    Bundle bundle = Bundle.inMemory();
    AddressRef ref =
        bundle
            .execute(
                RootMultiSig.deploy(chain)
                    .as(RootMultiSig.CANCELLER_MULTI_SIG)
                    .withQualifier("blue"))
            .output();
    assertThat(ref.typeAndVersion().toString()).isEqualTo("CancellerMultiSig 1.0.0");
    assertThat(ref.qualifier()).isEqualTo("blue");
    assertThat(
            assertThrows(
                IllegalStateException.class, () -> bundle.execute(RootMultiSig.deploy(chain))))
        .hasMessageThat()
        .containsMatch("with as\\(...\\): one of .*ProposerMultiSig");
    assertThat(
            bundle
                .execute(RootMultiSig.deploy(chain).as(RootMultiSig.PROPOSER_MULTI_SIG))
                .output()
                .type())
        .isEqualTo("ProposerMultiSig");
    assertThat(nonce()).isEqualTo(3);
    assertThrows(
        IllegalArgumentException.class,
        () -> RootMultiSig.deploy(chain).as(RootMultiSig.TYPE_AND_VERSION));
  }

  @Test
  void aLibraryMustBeLinkedToCode() {
    assertThat(assertThrows(IllegalStateException.class, () -> Meter.deploy(chain).send()))
        .hasMessageThat()
        .containsMatch("library Meter.sol:Scale.*deploy each and pass it with withLibrary");
    assertThrows(
        IllegalArgumentException.class, () -> Meter.deploy(chain).withLibrary("Scales", BOB));
    assertThrows(NoCodeException.class, () -> Meter.deploy(chain).withLibrary("Scale", BOB).send());
    Meter meter =
        Meter.deploy(chain)
            .withLibrary("Meter.sol:Scale", Scale.deploy(chain).send().address())
            .send();
    assertThat(meter.measure(big(21)).call()).isEqualTo(big(42));
  }

  @Test
  void aProgramExitsWhenItsMainReturns() throws Exception {
    assertThat(Run.of(Run.main(Unclosed.class, List.of(), local.url())).succeeded().out().strip())
        .isEqualTo("[main]");
  }

  /** Sends, closes nothing, and lists the threads that would keep the JVM alive. */
  public static final class Unclosed {
    public static void main(String[] args) {
      Token.deploy(EvmChain.connect(args[0], LocalChain.signer(0)), "T", TEN).send();
      Token.deploy(EvmChain.connect(new HttpService(args[0]), LocalChain.signer(0)), "T", TEN)
          .send();
      System.out.println(
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> !thread.isDaemon())
              .map(Thread::getName)
              .toList());
    }
  }
}
