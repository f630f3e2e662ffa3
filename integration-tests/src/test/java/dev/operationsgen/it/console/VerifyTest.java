package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.it.support.WebStub;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code verify}, against loopback servers that answer as the services' documents say. */
class VerifyTest extends WithOpenZeppelin {
  static final String LINKED =
      "- {id: a, calls: [{deploy: Doubler}, {deploy: Linked, args: [21, Half], libraries: {Doubler: '${address:Doubler}'}, salt: {text: s}}]}\n";

  private WebStub stub;

  @BeforeEach
  void deploy() throws IOException {
    stub = new WebStub(this::sourcify);
    variables.put("SCAN_KEY", "S3CR3TKEY");
    verifiers("{service: sourcify, url: '%s'}");
    steps(LINKED);
    apply().succeeded();
  }

  @AfterEach
  void stopStub() {
    stub.close();
  }

  private void verifiers(String list) throws IOException {
    environment("local", ALPHA + ", verifiers: [" + list.formatted(stub.url()) + "]");
  }

  private FaultyProxy.Reply sourcify(WebStub.Request request) {
    if (request.path().startsWith("/v2/contract/31337/")) {
      boolean has =
          stub.posts().stream()
              .anyMatch(post -> post.path().equals(request.path().replace("contract", "verify")));
      return WebStub.reply(has ? 200 : 404, has ? "{'match': 'exact_match'}" : "{'match': null}");
    }
    return request.method().equals("POST")
        ? WebStub.reply(202, "{'verificationId': 'job-1'}")
        : WebStub.reply(200, "{'isJobCompleted': true, 'contract': {'match': 'exact_match'}}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"foundry", "hardhat2", "hardhat3"})
  void justTheImportedSourcesAreSubmittedAndOnlyOnce(String tool) throws Exception {
    Builds.write(tool, folder);

    assertThat(json("verify").findValuesAsText("outcome")).containsExactly("verified", "verified");
    JsonNode linked = stub.posts().get(1).json();
    assertThat(stub.posts().get(1).path()).isEqualTo("/v2/verify/31337/" + addressOf("Linked"));
    assertThat(linked.get("contractIdentifier").asText()).isEqualTo("contracts/Linked.sol:Linked");
    assertThat(linked.get("compilerVersion").asText()).matches("0.8.37\\+commit.\\w{8}");
    assertThat(linked.at("/stdJsonInput/sources").findValuesAsText("content"))
        .containsExactly(Files.readString(Project.RESOURCES.resolve("contracts/Linked.sol")));

    assertThat(json("verify").findValuesAsText("outcome"))
        .containsExactly("already_verified", "already_verified");
    assertThat(stub.posts()).hasSize(2);
  }

  @Test
  void outputThatIsNotWhatWasDeployedIsRefused() throws Exception {
    Builds.write("foundry", folder);
    Project.edit(folder.resolve("contracts/Linked.sol"), "library", "// A comment.\nlibrary");
    assertThat(operations("verify").exited(1).out()).contains("has been edited since");

    Builds.write("foundry", folder);
    Path artifact = folder.resolve("out/Any.sol/Linked.json");
    // The hash of the metadata follows the CBOR key "ipfs" and its length.
    Files.writeString(
        artifact,
        Files.readString(artifact).replaceAll("(?<=646970667358221220)\\w{8}", "00000000"));
    assertThat(operations("verify", "Linked").exited(1).out().replaceAll("\\s+", " "))
        .contains("is not what was deployed");
    assertThat(stub.posts()).isEmpty();
  }

  @Test
  void aJobThatEndsWithoutAMatchIsAFailureAndTheNextContractIsTried() throws Exception {
    Builds.write("hardhat2", folder);
    stub.set(
        request ->
            request.path().endsWith("job-1")
                ? WebStub.reply(
                    200,
                    "{'isJobCompleted': true, 'contract': {'match': null}, 'error': {'customCode': 'no_match'}}")
                : sourcify(request));
    try (StoredEnvironment stored =
        StoredEnvironment.load(folder.resolve("environments/local"), variables)) {
      assertThat(
              assertThrows(
                  OperationException.class,
                  () -> stored.verifySources(folder.resolve("artifacts"))))
          .hasMessageThat()
          .containsMatch("(?s)Doubler.*no_match.*Linked.*no_match");
    }
  }

  @Test
  void etherscanAndBlockscoutGetTheArgumentsAndLibrariesAndNoKeyIsShown() throws Exception {
    Builds.write("hardhat2", folder);
    verifiers(
        "{service: etherscan, url: '%s/v2/api', api_key: {env: SCAN_KEY}}, {service: blockscout, url: '%1$s/api'}");
    Deque<String> script =
        new ArrayDeque<>(
            List.of(
                "'1', 'result': [{'SourceCode': ''}]",
                "'0', 'result': 'Unable to locate ContractCode at 0x'",
                "'1', 'result': 'guid'",
                "'0', 'result': 'Max calls per sec rate limit reached (3/sec)'",
                "'0', 'result': 'Pending in queue'",
                "'1', 'result': 'Pass - Verified'",
                "'1', 'result': [{'Address': '0x'}]",
                "'0', 'result': null, 'message': 'Smart-contract already verified.'"));
    stub.set(request -> WebStub.reply(200, "{'status': " + script.remove() + "}"));

    operations("verify", "Linked").succeeded();
    Map<String, String> form = stub.posts().get(0).fields();
    assertThat(script).isEmpty();
    assertThat(form)
        .containsAtLeast(
            "chainid",
            "31337",
            "apikey",
            "S3CR3TKEY",
            "contractname",
            "contracts/Linked.sol:Linked");
    assertThat(form.get("constructorArguments"))
        .isEqualTo(
            Calldata.of("f(uint256,string)", BigInteger.valueOf(21), "Half").toHex().substring(10));
    assertThat(
            Project.JSON
                .readTree(form.get("sourceCode"))
                .at("/settings/libraries/contracts~1Linked.sol/Doubler")
                .asText())
        .isEqualTo(addressOf("Doubler").toBytes().toHex());
    assertThat(stub.posts().get(2).fields().keySet()).containsNoneOf("chainid", "apikey");

    stub.set(
        request ->
            WebStub.reply(
                200, "{'status': '0', 'result': 'Invalid API Key " + request.path() + "'}"));
    Run refused = operations("verify", "Linked", "--json").exited(1);
    assertThat(refused.out()).contains("Invalid API Key");
    assertThat(refused.out() + refused.err()).doesNotContain("S3CR3TKEY");
  }

  @Test
  void nothingIsPublishedUnlessTheEnvironmentNamesAServiceAndNoKeyStandsInIt() throws IOException {
    environment("local", ALPHA);
    assertThat(operations("verify").exited(1).err()).contains("verifiers: [sourcify]");
    verifiers("{service: etherscan, url: '%s', api_key: S3CR3TKEY}");
    assertThat(operations("check").exited(1).err())
        .containsMatch("environment.yaml:3:\\d+: .*never the key itself");
  }

  @Test
  void anyNameOfAProxyMeansWhatItRunsNow() throws Exception {
    Builds.write("hardhat2", folder);
    addSteps(
        "- {id: b, calls: [{deploy: Box, proxy: ERC1967Proxy, call: {function: initialize, args: ['${deployer}', 7]}}, {upgrade: Box, to: BoxV2}]}\n");
    apply().succeeded();
    for (String name : List.of("Box", "BoxV2")) {
      assertThat(operations("verify", name).out())
          .containsMatch("(?s)(?=.*" + addressOf("BoxV2Implementation") + ").*" + addressOf("Box"));
    }
  }
}
