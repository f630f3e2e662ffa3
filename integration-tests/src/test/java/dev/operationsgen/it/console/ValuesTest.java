package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.Bytes;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.WalletUtils;

/** What a pipeline writes is what the contract gets. */
class ValuesTest extends OnChain {
  @Test
  void amountsBytesAndStructsReachTheContract() throws IOException {
    steps(
        VAULT
            + """
            - id: set
              calls:
              - {write: Vault.setLimit, args: {limit: 2.5 ether, who: %s}}
              - {write: Vault.setLimit, args: [%s, 1_000e15]}
              - {write: "Vault.add(uint8,bool)", args: [0x10, true]}
              - {write: Vault.add, args: {large: 1, twice: false}}
              - {write: Vault.grantRole, args: [{keccak: PAUSER_ROLE}, "${deployer}"]}
              - {write: Vault.fallback, args: [{text: hi}]}
              - write: Vault.setPolicies
                args: [[{label: 1.10, windows: [], price: 3 gwei, tag: {text: ETH}, enabled: true}]]
              - {read: Vault.getPolicies, equals: [[[1.10, [], 3e9, "0x45544800", true]], 1]}
            """
                .formatted(ALICE, BOB));
    apply().succeeded();
    assertThat(vault().limitOf(ALICE).call()).isEqualTo(new BigInteger("2500000000000000000"));
    assertThat(vault().limitOf(BOB).call()).isEqualTo(new BigInteger("1000000000000000000"));
    assertThat(count()).isEqualTo(1032);
    assertThat(vault().hasRole(Bytes.utf8("PAUSER_ROLE").keccak256(), DEPLOYER).call()).isTrue();
    assertThat(vault().getPolicies().call().all())
        .containsExactly(
            new Vault.Policy(
                "1.10",
                List.of(),
                BigInteger.valueOf(3_000_000_000L),
                Bytes.fromHex("0x45544800"),
                true));
    assertThat(operations("call", "Vault.limitOf", ALICE.toString()).succeeded().out())
        .isEqualTo("2500000000000000000\n");
    assertThat(
            json("call", "Vault.hasRole", "{keccak: PAUSER_ROLE}", "${deployer}")
                .get("result")
                .asBoolean())
        .isTrue();
    assertThat(operations("call", "Vault.check", "1").exited(1).err())
        .contains("one is not allowed");
  }

  @Test
  void variablesAreLayeredAndStayText() throws IOException {
    Project.write(
        folder.resolve("inner.yaml"),
        "version: 1\nvars: {A: inner, B: inner, C: inner, D: inner}\nsteps:\n"
            + VAULT
            + "- {id: t, changeset: "
            + Changesets.TYPED
            + ", config: {chain: '${chain}', fee: '${FEE}', limits: '${LIMITS}',"
            + " name: '${A} ${B} ${C} ${D} ${E:-${environment}} $${A} ${chain_id}'}}");
    Project.write(
        folder.resolve("pipeline.yaml"),
        "version: 1\nincludes: [inner.yaml]\nvars: {B: outer, C: outer, D: outer, FEE: 1, LIMITS: [{who: '${deployer}', limit: 1e3}, {who: '${address:Vault}', limit: 2 gwei}]}");
    Files.writeString(
        environment("local", ALPHA), "vars: {C: env, D: env}\n", StandardOpenOption.APPEND);

    apply("--var", "D=${A}', x: $(y)", "--var", "FEE=2e3").succeeded();

    assertThat(Changesets.lastConfig)
        .isEqualTo(
            new Changesets.Typed.Config(
                chain.selector(),
                List.of(
                    new Vault.SetLimitArgs(DEPLOYER, BigInteger.valueOf(1_000)),
                    new Vault.SetLimitArgs(vault().address(), BigInteger.valueOf(2_000_000_000))),
                Optional.of("inner outer env ${A}', x: $(y) local ${A} 31337"),
                Optional.of(BigInteger.valueOf(2_000))));
  }

  @Test
  void aTypeWithSeveralContractsNeedsItsQualifier() throws IOException {
    steps(
        VAULT
            + "- {id: a, calls: [{deploy: Vault, qualifier: blue, args: ["
            + ALICE
            + "]}, {write: Vault.add}]}\n");
    assertThat(apply().exited(1).err())
        .containsMatch(
            "(?s)pipeline.yaml:6:\\d+: .*has 2 of Vault on alpha; .* among Vault/, Vault/blue");
    edit(
        "{write: Vault.add}",
        "{write: Vault.add, at: '${address:Vault/}'}, {read: Vault/blue.owner, equals: "
            + ALICE
            + "}");
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
    assertThat(json("addresses").findValuesAsText("qualifier")).containsExactly("", "blue");
  }

  @Test
  void aKeyComesFromAFileOfVariablesOrAKeystore() throws Exception {
    steps(VAULT);
    variables.remove("KEY");
    Project.write(
        folder.resolve("keys.env"), "# keys\nexport KEY='" + KEY + "' # ours\nEMPTY=\n" + KEY);
    assertThat(apply("--env-file", "keys.env").exited(1).err())
        .startsWith("keys.env:4:1: must be NAME=value");
    Project.edit(folder.resolve("keys.env"), "\n" + KEY, "");
    apply("--env-file", "keys.env").succeeded();

    steps(VAULT + "- {id: a, calls: [{write: Vault.add}]}\n");
    String keystore =
        WalletUtils.generateWalletFile(
            "pw",
            Credentials.create(KEY).getEcKeyPair(),
            folder.resolve("environments/local").toFile(),
            false);
    String chain = ALPHA.replace("env: KEY", "keystore: " + keystore);
    environment("local", chain + ", deployer: " + ALICE);
    assertThat(apply().exited(1).err()).contains("nobody can be asked");
    answers("pw", () -> null);
    assertThat(apply().exited(1).err()).contains("another account");
    environment("local", chain);
    apply().succeeded();
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void anvilsOwnKeysServeLocalNodesOnly() throws IOException {
    steps(VAULT);
    environment("local", ALPHA.replace("env: KEY", "anvil_account: 0"));
    proxy.set(
        call ->
            call.json().path("method").asText().endsWith("_metadata")
                ? call.error(-32601, "method not found")
                : call.forward());
    assertThat(apply().exited(1).err()).contains("anvil's keys are public");
    proxy.heal();
    apply().succeeded();
    assertThat(sent()).isEqualTo(1);
  }

  @Test
  void viewWritesTheOnlyViewOnTheClassPath() throws IOException {
    steps(VAULT);
    apply().succeeded();
    operations("view").succeeded();
    assertThat(Files.readString(folder.resolve("environments/local/state.json")))
        .contains("\"owner\": \"" + DEPLOYER + "\"");
  }

  @Test
  void aConfigGetsTextAsItIsWrittenAndNumbersAsTheyAreMeant() throws IOException {
    steps(
        "- {id: a, changeset: "
            + Changesets.TYPED
            + ", config: {chain: 31337, limits: [], name: 2024_01, fee: 0xff}}\n");
    apply().succeeded();
    assertThat(Changesets.lastConfig)
        .isEqualTo(
            new Changesets.Typed.Config(
                chain.selector(),
                List.of(),
                Optional.of("2024_01"),
                Optional.of(BigInteger.valueOf(255))));
  }
}
