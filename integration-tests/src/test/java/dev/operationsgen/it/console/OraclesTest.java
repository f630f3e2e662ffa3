package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.RealSafe;
import dev.operationsgen.it.support.WebStub;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.SafeService;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds what we hash and submit against Safe's and Sourcify's own libraries. The profile "oracles"
 * runs it.
 */
@EnabledIfSystemProperty(named = "oracles", matches = "true")
class OraclesTest extends WithOpenZeppelin {
  private static Path modules() throws Exception {
    return Npm.installed(
        "@safe-global/protocol-kit@8.0.7",
        "@safe-global/api-kit@5.0.3",
        "@ethereum-sourcify/lib-sourcify@3.4.0",
        "@ethereum-sourcify/compilers-types@1.0.7",
        Npm.SOLC);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.3.0", "1.4.1", "1.5.0"})
  void hashesAreProtocolKitsAndRequestsAreApiKits(String version) throws Exception {
    RealSafe safe = RealSafe.deploy(local, version);
    Vault vault = Vault.deploy(chain, DEPLOYER).send();
    WriteCall<?> deposit = vault.deposit().withValue(BigInteger.TEN.pow(20));
    for (SafeBatch unsigned :
        List.of(
            safe.batch(chain, deposit),
            safe.batch(chain, deposit, vault.setLimit(BOB, BigInteger.TEN)))) {
      SafeBatch batch = RealSafe.signed(unsigned.withNonce(chain, 12));
      try (WebStub stub =
          new WebStub(request -> WebStub.reply(request.method().equals("GET") ? 404 : 201, ""))) {
        SafeService.of(stub.url() + "/api", "key").submit(batch, chain);
        ObjectNode given =
            Project.JSON
                .createObjectNode()
                .put("url", stub.url() + "/api")
                .put("apiKey", "key")
                .put("chainId", 31337)
                .put("version", version)
                .put("nonce", 12)
                .put("safe", safe.address().toString())
                .put("multiSend", safe.multiSend().toString())
                .put("sender", batch.signers().get(0).toString());
        given.set("calls", Project.JSON.readTree(batch.toJson()).get("transactions"));
        stub.posts()
            .forEach(
                post -> given.withArrayProperty("signatures").add(post.json().get("signature")));

        assertThat(Npm.run(modules(), "safe-oracle.cjs", given.toString()))
            .isEqualTo(batch.signingHash().toHex());
        List<List<Object>> posts =
            stub.posts().stream()
                .map(
                    post ->
                        List.<Object>of(
                            post.path(), post.authorization(), post.contentType(), post.json()))
                .toList();
        assertThat(posts.subList(0, 2)).isEqualTo(posts.subList(2, 4));
      }
    }
  }

  private String match(String address, JsonNode input, String version, String contract)
      throws Exception {
    ObjectNode given =
        Project.JSON
            .createObjectNode()
            .put("url", local.url())
            .put("address", address)
            .put("version", version)
            .put("contract", contract);
    return Npm.run(
        modules(),
        "sourcify-oracle.cjs",
        Project.write(folder.resolve("job.json"), given.set("input", input).toString()).toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"foundry", "hardhat2", "hardhat3"})
  void whatIsSubmittedIsAMatchForLibSourcify(String tool) throws Exception {
    Builds.write(tool, folder);
    List<String> matches = new CopyOnWriteArrayList<>();
    WebStub.Rule services =
        request -> {
          if (request.method().equals("GET")) {
            return request.path().startsWith("/v2/contract")
                ? WebStub.reply(404, "")
                : WebStub.reply(
                    200,
                    request.path().contains("getsourcecode")
                        ? "{'result': []}"
                        : "{'isJobCompleted': true, 'contract': {'match': 'match'}, 'result': 'Pass'}");
          } else if (request.path().startsWith("/v2/verify")) {
            JsonNode job = request.json();
            matches.add(
                match(
                    request.path().replaceFirst(".*/", ""),
                    job.get("stdJsonInput"),
                    job.get("compilerVersion").asText(),
                    job.get("contractIdentifier").asText()));
          } else {
            Map<String, String> form = request.fields();
            matches.add(
                match(
                    form.get("contractaddress"),
                    Project.JSON.readTree(form.get("sourceCode")),
                    form.get("compilerversion"),
                    form.get("contractname")));
          }
          return WebStub.reply(200, "{'verificationId': 'job', 'status': '1', 'result': 'job'}");
        };
    try (WebStub stub = new WebStub(services)) {
      environment(
          "local",
          ALPHA
              + ", verifiers: [{service: sourcify, url: '%s'}, {service: blockscout, url: '%1$s/api'}]"
                  .formatted(stub.url()));
      steps(
          VerifyTest.LINKED
              + "- {id: b, calls: [{deploy: Box, proxy: ERC1967Proxy, call: {function: initialize, args: ['${deployer}', 7]}}]}\n");
      apply().succeeded();
      operations("verify", "BoxImplementation", "Doubler", "Linked").succeeded();
    }
    // Libraries that the compiler links change the hash of the metadata, and nothing else.
    assertThat(matches)
        .containsExactly("perfect", "perfect", "perfect", "perfect", "perfect", "partial")
        .inOrder();
  }
}
