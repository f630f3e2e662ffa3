package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.OpenZeppelin;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.RealSafe;
import dev.operationsgen.it.support.WebStub;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Batches and timelock operations, taken to their end by {@code operations proposal}. */
class SafeCommandsTest extends WithOpenZeppelin {
  private static final String ADDING =
      "calls: [{write: Vault.add, for_multisig: true}, {write: Vault.add, for_multisig: true}]";
  private static final String A = fileOf("a", "safe_batch");
  private static final String B = fileOf("b", "safe_batch");
  private static final String OPERATION = fileOf("a", "timelock_operation");

  private RealSafe safe;

  @BeforeEach
  void deploySafe() throws Exception {
    safe = RealSafe.deploy(local, "1.4.1");
    environment("local", ALPHA + ", multisig: {safe: " + safe.address() + "}");
    steps(VAULT + "- {id: a, " + ADDING + "}\n");
  }

  private void useNonce() {
    RealSafe.signed(safe.batch(chain, chain.transfer(BOB, BigInteger.ZERO)).withNonce(chain))
        .execute(Bundle.inMemory(), chain);
  }

  @Test
  void equalBatchesGetTheirOwnNoncesAndEachRunsOnce() throws IOException {
    addSteps("- {id: b, depends_on: vault, " + ADDING + "}\n");
    apply().succeeded();
    Files.copy(folder.resolve(B), folder.resolve("copy.json"));
    operations("proposal", "sign", B, "--key-env", "FIRST").succeeded();
    assertThat(json("proposal", "sign", A, "--key-env", "FIRST").get("nonce").asInt()).isEqualTo(1);
    assertThat(operations("status").out().replaceAll("\\s+", " "))
        .contains(
            "with 1 signature for nonce 0 signed by %s missing: 1 more of %s, %s"
                .formatted(RealSafe.OWNERS.stream().map(Signer::address).toArray()));

    signAndExecute(B);
    assertThat(states()).containsExactly("vault done", "a waiting", "b done");
    operations("proposal", "execute", B).succeeded();
    assertThat(
            operations("proposal", "sign", "copy.json", "--key-env", "FIRST", "--nonce", "5")
                .exited(1)
                .err())
        .contains("is executed");
    signAndExecute(A);
    assertThat(states()).containsExactly("vault done", "a done", "b done");
    assertThat(count()).isEqualTo(4);
  }

  @Test
  void aBatchThatHasLostItsNonceIsRenewedUnlessItsCallsWereMade() throws IOException {
    apply().succeeded();
    operations("proposal", "sign", A, "--key-env", "FIRST").succeeded();
    assertThat(operations("proposal", "renew", A).exited(1).err()).contains("needs no renewal");
    useNonce();
    assertThat(operations("status").out())
        .containsMatch("(?s)superseded.*operations proposal renew");
    assertThat(operations("proposal", "renew", A).succeeded().out())
        .contains("0 signatures for nonce 1");

    operations("proposal", "sign", A, "--key-env", "FIRST").succeeded();
    RealSafe.signed(safe.batch(chain, vault().add()).withNonce(chain))
        .execute(Bundle.inMemory(), chain);
    assertThat(operations("proposal", "renew", A).exited(1).err())
        .contains("it would repeat those");
    operations("proposal", "execute", A).exited(1);
    assertThat(count()).isEqualTo(1);
  }

  @Test
  void theBuildersOwnFileTakesTheEnvironmentsSafeAndRunsAgainOnlyOnRequest() throws IOException {
    apply("vault").succeeded();
    String theirs =
        "{'version': '1.0', 'chainId': '31337', 'createdAt': %d, 'meta': {'name': 'Add'}, 'transactions': [{'to': '%s', 'value': '0', 'data': null, 'contractMethod': {'name': 'add', 'inputs': []}}]}"
            .formatted(System.currentTimeMillis(), vault().address())
            .replace('\'', '"');
    Project.write(folder.resolve("theirs.json"), theirs);
    assertThat(signAndExecute("theirs.json").out()).contains("executed in");

    Project.write(folder.resolve("theirs.json"), theirs);
    assertThat(operations("proposal", "sign", "theirs.json", "--key-env", "FIRST").exited(1).err())
        .contains("give --nonce");
    operations("proposal", "sign", "theirs.json", "--key-env", "FIRST", "--nonce", "1").succeeded();
    signAndExecute("theirs.json");
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aLaterSignerNeedsNoNodeAndTheServiceGetsBothSignatures() throws IOException {
    try (WebStub stub =
        new WebStub(
            request ->
                WebStub.reply(
                    request.path().contains("executed=false")
                        ? 200
                        : request.method().equals("GET") ? 404 : 201,
                    "{'results': [{'nonce': 2}]}"))) {
      variables.putAll(Map.of("SERVICE", stub.url(), "SAFE_KEY", "s3cr3t-key"));
      environment(
          "local",
          ALPHA
              + ", multisig: {safe: "
              + safe.address()
              + "}, safe_service: {url: '${SERVICE}/api', api_key: {env: SAFE_KEY}}");
      apply().succeeded();
      assertThat(operations("proposal", "submit", A).exited(1).err())
          .contains("has no signature yet");
      operations("proposal", "sign", A, "--key-env", "FIRST").succeeded();
      int requests = proxy.requests();
      operations("proposal", "sign", A, "--key-env", "SECOND").succeeded();
      assertThat(proxy.requests()).isEqualTo(requests);

      operations("proposal", "submit", A).succeeded();
      assertThat(stub.posts()).hasSize(2);
      assertThat(stub.posts().get(0).json().get("nonce").asInt()).isEqualTo(3);
      assertThat(Project.texts(folder, "").toString()).doesNotContain("s3cr3t");
    }
  }

  @Test
  void theDeployerSchedulesInItsApplyAndAResumedStepSchedulesNothingMore() throws Exception {
    String entry =
        ALPHA
            + ", multisig: {timelock: "
            + OpenZeppelin.timelock(local.chain(LocalChain.signer(5)), DEPLOYER, DEPLOYER)
            + "}";
    environment("local", entry);
    apply("vault").succeeded();
    leaveOpen(entry);
    mineAgain();
    edit("{write: Vault.add, for_multisig: true}]", "{write: Vault.sweep, for_multisig: true}]");
    apply().exited(1);
    edit("{write: Vault.sweep, for_multisig: true}]", "{write: Vault.add, for_multisig: true}]");
    assertThat(operations("apply", "--yes").succeeded().out())
        .contains("scheduled, and ready from");
    assertThat(sent()).isEqualTo(2);

    addSteps("- {id: b, depends_on: vault, " + ADDING + "}\n");
    assertThat(operations("apply", "--yes").succeeded().out()).doesNotContain("arguments differ");
    operations("proposal", "cancel", fileOf("b", "timelock_operation")).succeeded();
    local.advanceTime(Duration.ofHours(1));
    for (int i = 0; i < 2; i++) {
      operations("proposal", "execute", OPERATION).succeeded();
    }
    assertThat(operations("proposal", "execute", fileOf("b", "timelock_operation")).exited(1).err())
        .contains("is cancelled");
    assertThat(states()).containsExactly("vault done", "a done", "b waiting");
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aSafeRenewsSchedulesAndCancelsAnOperation() throws Exception {
    Address timelock =
        OpenZeppelin.timelock(local.chain(LocalChain.signer(5)), safe.address(), Address.ZERO);
    environment(
        "local", ALPHA + ", multisig: {safe: " + safe.address() + ", timelock: " + timelock + "}");
    apply().succeeded();
    assertThat(operations("proposal", "cancel", OPERATION).exited(1).err())
        .contains("is not scheduled");
    operations("proposal", "sign", OPERATION, "--key-env", "FIRST").succeeded();
    useNonce();
    operations("proposal", "renew", OPERATION).succeeded();
    signAndExecute(OPERATION);

    assertThat(operations("proposal", "cancel", OPERATION).succeeded().out())
        .contains("Only the Safe may cancel it");
    signAndExecute(OPERATION.replace(".json", "_cancel.json"));
    assertThat(json("status").at("/proposals/0/state").asText()).isEqualTo("cancelled");
    assertThat(operations("proposal", "renew", OPERATION).exited(1).err()).contains("is cancelled");
  }

  private void sign(String file, String... flags) {
    for (String key : List.of("FIRST", "SECOND")) {
      operations(
              Stream.concat(Stream.of("proposal", "sign", file, "--key-env", key), Stream.of(flags))
                  .toArray(String[]::new))
          .succeeded();
    }
  }

  @Test
  void equalCallsOfAnotherBatchNeitherFinishASignedOneNorLetItRunUnasked() throws IOException {
    apply().succeeded();
    sign(A, "--nonce", "1");
    RealSafe.signed(safe.batch(chain, vault().add(), vault().add()).withNonce(chain))
        .execute(Bundle.inMemory(), chain);

    assertThat(operations("status").out()).containsMatch("(?s)still\\s+valid.*--repeat-calls");
    assertThat(operations("proposal", "execute", A).exited(1).err()).contains("would repeat");
    operations("proposal", "execute", A, "--repeat-calls").succeeded();
    assertThat(states()).contains("a done");
    assertThat(count()).isEqualTo(4);
  }

  @Test
  void cancellingUsesUpTheNonceOfABatchThatRanUnderAnother() throws IOException {
    apply().succeeded();
    sign(A, "--nonce", "2");
    assertThat(operations("proposal", "execute", A).exited(1).err())
        .contains("proposal cancel FILE --nonce 0");
    operations("proposal", "cancel", A, "--nonce", "0").succeeded();
    signAndExecute(A.replace(".json", "_reject_0.json"));
    RealSafe.signed(safe.batch(chain, vault().add(), vault().add()).withNonce(chain))
        .execute(Bundle.inMemory(), chain);
    assertThat(states()).contains("a waiting");

    operations("proposal", "cancel", A).succeeded();
    signAndExecute(A.replace(".json", "_reject_2.json"));
    assertThat(states()).contains("a done");
    assertThat(count()).isEqualTo(2);
  }

  @Test
  void aCopyFromBeforeTheFirstSignatureGetsTheSameNonce() throws IOException {
    apply().succeeded();
    Files.copy(folder.resolve(A), folder.resolve("copy.json"));
    operations("proposal", "sign", A, "--key-env", "FIRST", "--nonce", "3").succeeded();
    assertThat(
            operations("proposal", "sign", "copy.json", "--key-env", "SECOND", "--nonce", "0")
                .exited(1)
                .err())
        .contains("could be executed twice");
    assertThat(json("proposal", "sign", "copy.json", "--key-env", "SECOND").get("nonce").asInt())
        .isEqualTo(3);
  }

  @Test
  void theBatchThatExecutesAnOperationKeepsItsNonceFromOthers() throws Exception {
    Address timelock =
        OpenZeppelin.timelock(local.chain(LocalChain.signer(5)), safe.address(), safe.address());
    environment(
        "local", ALPHA + ", multisig: {safe: " + safe.address() + ", timelock: " + timelock + "}");
    addSteps("- {id: b, depends_on: vault, " + ADDING + "}\n");
    apply().succeeded();
    signAndExecute(OPERATION);
    local.advanceTime(Duration.ofHours(1));
    operations("proposal", "execute", OPERATION).succeeded();
    sign(OPERATION.replace(".json", "_execute.json"));
    assertThat(operations("status").out()).contains("_execute.json");
    assertThat(
            json("proposal", "sign", fileOf("b", "timelock_operation"), "--key-env", "FIRST")
                .get("nonce")
                .asInt())
        .isEqualTo(2);
  }
}
