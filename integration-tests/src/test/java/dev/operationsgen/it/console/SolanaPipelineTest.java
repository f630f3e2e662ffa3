package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.GatewayProgram;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.testing.LocalSolana;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Pipelines over an EVM chain and Solana. */
class SolanaPipelineTest extends OnChain {
  static final String PAYERS_KEY =
      Base58.encode(
          ByteString.utf8("operations-gen local 0")
              .sha256()
              .concat(LocalSolana.keypair(0).publicKey().toBytes())
              .toByteArray());

  private static final PublicKey PAYEE = LocalSolana.keypair(1).publicKey();
  private static final PublicKey SQUAD = LocalSolana.keypair(2).publicKey();
  private static final long SOL = 1_000_000_000;
  private static final String SOLANA =
      "name: sol, family: solana, cluster: local, rpc_urls: ['${SOL}'], key: {env: SOL_KEY}, multisig: {vault: "
          + SQUAD
          + "}";
  private static final String PAY =
      "- {id: pay, chains: sol, calls: [{transfer: " + PAYEE + ", value: 1 SOL}]}\n";

  private LocalSolana cluster;
  private Path classes;

  @BeforeEach
  void addSolana() throws Exception {
    cluster = LocalSolana.start();
    variables.putAll(Map.of("SOL", cluster.url(), "SOL_KEY", PAYERS_KEY));
    environment("local", ALPHA, SOLANA);
    classes = GatewayProgram.compiled().classes();
  }

  @Override
  Run operations(String... args) {
    return super.operations(
        Stream.concat(Stream.of(args), Stream.of("--class-path", classes.toString()))
            .toArray(String[]::new));
  }

  @AfterEach
  void stopSolana() throws IOException {
    cluster.close();
    for (Path file : Project.files(folder.resolve("environments"))) {
      assertThat(Files.readString(file)).doesNotContain(variables.get("SOL_KEY"));
    }
  }

  private UnsignedMessage message(String step) {
    return new Ledger(folder.resolve("environments/local"))
        .record(step + "." + cluster.chain().selector())
        .messages()
        .get(0);
  }

  private String fileOf(String step) {
    return "environments/local/proposals/"
        + step
        + "."
        + cluster.chain().selector()
        + "_solana_message_0.json";
  }

  private List<String> steps() throws IOException {
    return states().stream().map(state -> state.replaceFirst("\\.\\d+", "")).toList();
  }

  @Test
  void theGatewayIsDeployedHandedOverAndPausedByTheMultisig() throws Exception {
    Files.copy(GatewayProgram.keypair(), folder.resolve("gateway.json"));
    steps(
        """
        - id: launch
          chains: sol
          calls:
            - {deploy: Gateway, version: 1.0.0, keypair: gateway.json}
            - {write: Gateway.initialize, version: 1.0.0, args: {tss_address: {text: tss}, chain_id: 902}, accounts: {signer: "${deployer}"}}
            - {write: Gateway.updateAuthority, version: 1.0.0, args: ["${multisig}"], accounts: {signer: "${deployer}"}}
            - {read: Gateway.Pda, version: 1.0.0, equals: {authority: "${multisig}", chain_id: 902}}
            - {upgrade: Gateway, version: 1.1.0}
            - {upgrade: Gateway, version: 1.1.0, authority: "${multisig}"}
        - id: pause
          chains: sol
          when: {read: Gateway.Pda, version: 1.0.0, equals: {deposit_paused: false}}
          calls:
            - {write: Gateway.set_deposit_paused, version: 1.0.0, args: [true], accounts: {signer: "${multisig}"}}
            - {read: Gateway.Pda, version: 1.0.0, equals: {deposit_paused: true}}
        """
            + PAY);

    assertThat(apply().succeeded().out())
        .containsMatch(
            "(?s)Gateway.initialize on sol is in slot .*waits for "
                + SQUAD
                + " to sign.*--tx SIGNATURE");
    assertThat(steps()).containsExactly("launch done", "pause waiting", "pay pending").inOrder();
    assertThat(json("addresses").findValuesAsText("version")).containsAtLeast("1.0.0", "1.1.0");
    assertThat(operations("proposal", "sign", fileOf("pause")).exited(1).err())
        .contains("is an unsigned Solana message");

    operations("proposal", "status", fileOf("pause"), "--tx", cluster.execute(message("pause")))
        .succeeded();
    assertThat(
            json("call", "Gateway.Pda", "--chain", "sol", "--contract-version", "1.0.0")
                .at("/result/deposit_paused")
                .asBoolean())
        .isTrue();
    apply().succeeded();
    apply().succeeded();
    assertThat(steps()).containsExactly("launch done", "pause done", "pay done");
    assertThat(cluster.chain().balanceOf(PAYEE)).isEqualTo(SOL);
  }

  @Test
  void aPlanSaysThatItCannotForkAndSendsNothing() throws IOException {
    steps(
        VAULT.replace("calls:", "chains: alpha\n  calls:")
            + PAY
            + "- {id: last, chains: alpha, calls: [{write: Vault.add}]}\n");

    assertThat(operations("plan").succeeded().out())
        .containsMatch(
            "(?s)send deploy Vault.*step pay.\\d+ is not planned.*chain sol is Solana's, which cannot be forked");
    assertThat(operations("apply", "--yes").exited(1).err()).contains("was not applied");
    assertThat(steps()).containsExactly("vault done", "pay pending", "last pending");
    assertThat(cluster.chain().balanceOf(PAYEE)).isEqualTo(0);

    assertThat(operations("status").out()).contains("operations apply --no-plan pay -e local");
    assertThat(
            json("apply", "--yes", "--no-plan", "pay")
                .at("/applied/0/transactions/0/call")
                .asText())
        .isEqualTo("System.transfer");
    operations("apply", "--yes").succeeded();
    assertThat(List.of(count(), cluster.chain().balanceOf(PAYEE))).containsExactly(1L, SOL);
  }

  @Test
  void oneTransactionCountsForOneMessage() throws IOException {
    cluster.fund(SQUAD, 5 * SOL);
    String fromVault =
        PAY.replace("SOL}", "SOL, for_multisig: true}")
            .replace("chains:", "depends_on: [], chains:");
    steps(fromVault + fromVault.replace("id: pay", "id: again"));
    String earlier =
        cluster.execute(
            new UnsignedMessage(
                cluster.chain().selector(),
                SQUAD,
                List.of("x"),
                List.of(
                    cluster.chain().transfer(PAYEE, SOL).withAccount("from", SQUAD).prepare())));
    apply().succeeded();
    assertThat(operations("proposal", "status", fileOf("pay"), "--tx", earlier).exited(1).err())
        .contains("is older than this message");

    String signature = cluster.execute(message("pay"));
    operations("proposal", "status", fileOf("pay"), "--tx", signature).succeeded();
    assertThat(operations("proposal", "status", fileOf("again"), "--tx", signature).exited(1).err())
        .contains("cannot count for both");
    assertThat(steps()).containsExactly("pay done", "again waiting");
  }

  @Test
  void anOpenTransactionIsAbandonedOnlyOnceItHasLapsed() throws IOException {
    steps(PAY);
    environment("local", SOLANA + ", timeout_seconds: 1");
    cluster.chain().request("litesvm_configure", Map.of("holds", true));
    assertThat(apply().exited(1).err()).contains("is unknown");
    String signature = json("tx", "list").at("/transactions/0/hash").asText();
    assertThat(operations("tx", "cancel", signature).exited(1).err()).contains("cannot outbid");
    assertThat(operations("tx", "abandon", signature, "--yes").exited(1).err())
        .contains("has not expired");

    cluster.chain().request("litesvm_mine", 200);
    cluster
        .chain()
        .request(
            "litesvm_configure",
            Map.of("holds", false, "prunedBefore", cluster.chain().request("getSlot").asLong()));
    assertThat(apply().exited(1).err()).contains("history does not reach back");
    operations("tx", "abandon", signature, "--yes").succeeded();
    apply().succeeded();
    assertThat(cluster.chain().balanceOf(PAYEE)).isEqualTo(SOL);
  }

  @Test
  void aWrongSignerStopsTheStepAtOnceAndCanBeCorrected() throws Exception {
    Files.copy(GatewayProgram.keypair(), folder.resolve("gateway.json"));
    String launch =
        """
        - id: launch
          chains: sol
          calls:
            - {deploy: Gateway, version: 1.0.0, keypair: gateway.json}
            - {write: Gateway.initialize, version: 1.0.0, args: [{text: tss}, 902], accounts: {signer: "%s"}}
            - {transfer: %s, value: 1 SOL}
        """;
    steps(launch.formatted(PAYEE, PAYEE));
    assertThat(apply().exited(1).err()).contains("needs the signature of " + PAYEE);
    assertThat(cluster.chain().balanceOf(PAYEE)).isEqualTo(0);
    steps(launch.formatted("${deployer}", PAYEE));
    apply().succeeded();
    assertThat(cluster.chain().balanceOf(PAYEE)).isEqualTo(SOL);
  }

  @Test
  void aTestRuntimeRunsSuchAPipeline() throws IOException {
    steps(
        PAY.replace(PAYEE.toString(), "'${multisig}'")
            + PAY.replace("id: pay", "id: on").replace("SOL}", "SOL, for_multisig: true}"));
    try (TestRuntime runtime =
        TestRuntime.builder().chains(1).solana(LocalSolana.builder()).start()) {
      Task pipeline = Task.pipeline(folder.resolve("pipeline.yaml"), "local");
      runtime.exec(pipeline, Task.signAndExecute(), pipeline);
      assertThat(runtime.solana().get(0).chain().balanceOf(PAYEE)).isEqualTo(SOL);
    }
  }

  @Test
  void errorsComeFirstAndTogether() throws IOException {
    String key = variables.get("SOL_KEY");
    steps(
        """
        - id: a
          chains: sol
          calls:
            - {transfer: "${deployer}", value: 1 ether}
            - {write: Showcase.give, args: {value: -1}}
            - {write: Showcase.gvie}
            - {write: Showcase.open, args: {id: null}, accounts: {owner: "${deployer}"}}
            - {write: Showcase.give, args: ["${chain_id}"], value: 1}
            - {read: Showcase.Config, equals: {pasued: true}}
            - {read: Showcase.Vault, equals: {owner: "${deployer}"}}
            - {deploy: Gateway, version: 1.0.0, keypair: %s}
            - {deploy: Vault}
        - {id: b, chains: alpha, calls: [{write: Showcase.give}]}
        """
            .formatted(key));

    String errors = operations("check").exited(1).err();

    for (String error :
        List.of(
            ":6:.*'1 ether' is not a whole number",
            ":7:.*-1 is outside u32",
            ":8:.*did you mean 'give'",
            ":9:.*'accounts' lacks ticket",
            ":10:.*has no meaning on Solana",
            ":10:.*has no ..chain_id",
            ":11:.*did you mean 'paused'",
            ":12:.*needs 'account'",
            ":13:.*never a key",
            ":14:.*is an EVM contract",
            ":15:.*is a Solana program")) {
      assertThat(errors).containsMatch(error);
    }
    environment(
        "local",
        SOLANA.replace("{env: SOL_KEY}", "{env: " + key + "}"),
        SOLANA.replace("{env: SOL_KEY}", "{keypair: " + key + "}, deployer: " + key));
    assertThat(errors + operations("check").exited(1).err()).doesNotContain(key);
    environment("local", SOLANA);
  }
}
