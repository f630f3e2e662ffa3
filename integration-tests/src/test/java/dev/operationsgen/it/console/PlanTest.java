package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;

/** A plan shows what an apply then sends, and changes nothing. */
class PlanTest extends OnChain {
  private static final String ADD =
      "- {id: add, calls: [{write: Vault.add}, {write: Vault.add}]}\n";

  /** Returns each transaction of a chain as its target, data, value, gas and new address. */
  private static List<String> mined(EvmChain chain) {
    List<String> all = new ArrayList<>();
    for (long block = 1; block <= chain.blockNumber(); block++) {
      for (JsonNode sent :
          chain
              .request("eth_getBlockByNumber", "0x" + Long.toHexString(block), true)
              .get("transactions")) {
        JsonNode receipt = chain.request("eth_getTransactionReceipt", sent.get("hash").asText());
        all.add(
            String.join(
                " ",
                sent.path("to").asText(""),
                sent.get("input").asText(),
                new BigInteger(sent.get("value").asText().substring(2), 16).toString(),
                Long.decode(receipt.get("gasUsed").asText()).toString(),
                receipt.path("contractAddress").asText("")));
      }
    }
    return all;
  }

  private static List<String> planned(JsonNode chain) {
    List<String> all = new ArrayList<>();
    for (JsonNode call : chain.get("transactions")) {
      all.add(
          Stream.of("to", "data", "value", "gas", "newAddress")
              .map(key -> call.path(key).asText(""))
              .collect(joining(" "))
              .toLowerCase(Locale.ROOT));
    }
    return all;
  }

  @Test
  void itIsWhatApplyThenSendsByteForByteAndNeedsNoKey() throws IOException {
    EvmChain beta = beta();
    steps(
        """
        - id: launch
          chains: all
          calls:
          - {deploy: Vault, args: ["${deployer}"], value: 1 ether}
          - {deploy: Token, args: ["On ${chain}", 1e18]}
          - {deploy: Scale}
          - {deploy: Meter, libraries: {Scale: "${address:Scale}"}}
          - {read: Meter.measure, args: [21], equals: 42}
        - {id: pay, chains: [beta], depends_on: launch, for: [1, 2], together: true, calls: [{write: Vault.deposit, value: "${item} gwei"}, {write: Vault.add}]}
        - {id: limit, chains: all, depends_on: launch, changeset: %s, config: {chain: "${chain}", limits: [{who: "${address:Token}", limit: 2e3}]}}
        """
            .formatted(Changesets.TYPED));
    environment(
        "local",
        ALPHA + ", deployer: " + DEPLOYER + ", confirmations: 50",
        BETA + ", deployer: " + DEPLOYER);
    Set<String> asked = ConcurrentHashMap.newKeySet();
    proxy.set(
        call -> {
          asked.add(call.json().path("method").asText());
          return call.forward();
        });
    variables.remove("KEY");
    Map<String, String> before = Project.texts(folder, "");

    JsonNode plan = json("plan");

    assertThat(Project.texts(folder, "")).isEqualTo(before);
    assertThat(List.of(chain.blockNumber(), beta.blockNumber())).containsExactly(0L, 0L);
    assertThat(
            asked.stream()
                .filter(method -> method.matches(".*(send|sign|set|impersonate|mine).*"))
                .toList())
        .isEmpty();
    assertThat(operations("apply", "--yes").exited(1).err()).contains("KEY is not set");

    variables.put("KEY", KEY);
    environment("local", ALPHA, BETA);
    operations("apply", "--yes", "--parallel", "2").succeeded();
    assertThat(mined(chain)).hasSize(5);
    assertThat(mined(chain)).isEqualTo(planned(plan.at("/chains/0")));
    assertThat(mined(beta)).hasSize(9);
    assertThat(mined(beta)).isEqualTo(planned(plan.at("/chains/1")));
    assertThat(operations("plan", "--exit-code").succeeded().out()).contains("Nothing to do.");
  }

  @Test
  void itGoesOnFromAHalfFinishedJournalAndItsOpenTransaction() throws IOException {
    steps(VAULT);
    apply().succeeded();
    steps(VAULT + ADD);
    String hash = leaveOpen();
    Map<String, String> before = Project.texts(folder, "");

    String plan = operations("plan", "--exit-code").exited(3).out();

    assertThat(plan)
        .containsMatch(
            "(?s)await Vault.add \\(signed by an earlier run\\).*send Vault.add.*" + hash);
    assertThat(plan).contains("1 transaction to send now.");
    assertThat(Project.texts(folder, "")).isEqualTo(before);
    assertThat(chain.blockNumber()).isEqualTo(1);
    mineAgain();
    operations("apply", "--yes").succeeded();
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aRevertNamesItsStepItsCallAndItsReasonAndNothingIsSent() throws IOException {
    steps(VAULT + "- {id: take, calls: [{write: Vault.withdraw, args: [12]}]}\n" + ADD);
    String plan = operations("apply", "--yes").exited(1).out();
    assertThat(plan).contains("step take would fail");
    assertThat(plan)
        .contains("pipeline.yaml:6:22: Vault.withdraw reverted: LimitExceeded(asked=12, limit=0)");
    assertThat(plan).contains("call: Vault.withdraw(amount=12) at " + vault().address());
    assertThat(plan).contains("add is not planned");
    assertThat(sent()).isEqualTo(0);
  }

  @Test
  void aDeployerWithoutEnoughEtherGetsTheWholeCost() throws IOException {
    local.fund(DEPLOYER, BigInteger.valueOf(1_000));
    steps(VAULT + "- {id: fund, calls: [{write: Vault.receive, value: 3 ether}]}\n");
    JsonNode plan = json("plan");
    JsonNode alpha = plan.at("/chains/0");
    BigInteger price = new BigInteger(chain.request("eth_gasPrice").asText().substring(2), 16);
    long gas = alpha.at("/transactions/0/gas").asLong() + alpha.at("/transactions/1/gas").asLong();
    assertThat(alpha.get("balance").asText()).isEqualTo("1000");
    assertThat(new BigInteger(alpha.get("cost").asText()))
        .isEqualTo(
            price.multiply(BigInteger.valueOf(gas)).add(new BigInteger("3000000000000000000")));
    assertThat(plan.at("/warnings/0").asText()).contains("balance on alpha is not enough");
  }

  @Test
  void textFromFilesStaysTextInMarkdown() throws IOException {
    String text = "` <img src=x> [a](b) **c**\\n# d\\n```\\e[0m";
    steps(
        "- {id: a, description: \"%s\", calls: [{deploy: Token, args: [\"%1$s\", 1]}]}\n"
            .formatted(text));
    String markdown = operations("plan", "--format", "markdown").succeeded().out();
    String html = HtmlRenderer.builder().build().render(Parser.builder().build().parse(markdown));
    assertThat(html).doesNotContainMatch("<img|<a |<strong>c|<h1>d|\\x1b");
    assertThat(html)
        .containsMatch("<pre><code class=\"language-mermaid\">flowchart TD\n[^<]*</code></pre>");
    assertThat(html).contains("<code>deploy Token 1.0.0</code>");
  }

  @Test
  void journalsOfARestartedNodeAreRefusedUntilTheyAreDeleted() throws IOException {
    steps(VAULT);
    apply().succeeded();
    try (LocalChain restarted = LocalChain.start()) {
      variables.put("ALPHA", restarted.url());
      assertThat(operations("status").exited(1).out())
          .contains("is not the one that the journals were written on");
      operations("plan").exited(1);
      assertThat(apply().exited(1).err())
          .contains("delete all in environments/local but environment.yaml");

      DurableFiles.deleteTree(folder.resolve("environments/local"));
      environment("local", ALPHA);
      apply().succeeded();
      assertThat(sent(restarted.chain())).isEqualTo(1);
    }
  }

  @Test
  void aNodeThatCannotBeForkedIsAppliedToWithoutAPlanAndItsUrlStaysSecret() throws IOException {
    steps(VAULT);
    variables.put("ALPHA", proxy.url() + "/s3cr3t-token");
    AtomicBoolean planning = new AtomicBoolean(true);
    proxy.on(
        "eth_getBlockByNumber",
        call -> planning.get() ? call.error(-32000, "no, for /s3cr3t-token") : call.forward());
    Run plan = operations("plan").exited(1);
    assertThat(plan.out()).contains("apply with --no-plan");
    assertThat(plan.out() + plan.err()).doesNotContain("s3cr3t");
    planning.set(false);
    apply().succeeded();
  }
}
