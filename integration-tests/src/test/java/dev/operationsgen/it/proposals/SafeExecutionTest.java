package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.RealSafe;
import dev.operationsgen.it.support.WebStub;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.SafeService;
import dev.operationsgen.runtime.testing.LocalChain;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Batches that are signed and executed in Java, by each published version of Safe. */
class SafeExecutionTest extends BehindProxy {
  private static final List<Signer> OWNERS = RealSafe.OWNERS;

  private RealSafe safe;

  private void deploy(String version) throws Exception {
    safe = RealSafe.deploy(local, version);
    vault.transferOwnership(safe.address()).send();
  }

  private SafeBatch addingEleven() {
    return safe.batch(chain, vault.add(), vault.addUint8(10, false));
  }

  private void execute(SafeBatch batch) {
    run(bundle -> batch.execute(bundle, chain));
  }

  private static void assertSays(String words, Executable action) {
    assertThat(assertThrows(RuntimeException.class, action)).hasMessageThat().contains(words);
  }

  private Bytes hashByContract(Address to, Bytes data, int operation, long nonce) {
    return Calldata.call(
        chain,
        safe.address(),
        Calldata.of(
            "getTransactionHash(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,uint256)",
            to,
            BigInteger.ZERO,
            data,
            operation,
            BigInteger.ZERO,
            BigInteger.ZERO,
            BigInteger.ZERO,
            Address.ZERO,
            Address.ZERO,
            big(nonce)));
  }

  @ParameterizedTest
  @CsvSource({
    "1.3.0, 0xA1dabEF33b3B82c7814B6D82A79e50F4AC44102B",
    "1.4.1, 0x9641d764fc13c8B624c04430C7356C1C7C8102e2",
    "1.5.0, 0xA83c336B20401Af773B6219BA5027174338D1836"
  })
  void aBatchIsSignedByItsFileAndRunsWholeOrNotAtAll(String version, String published)
      throws Exception {
    deploy(version);
    assertThat(safe.multiSend()).isEqualTo(Address.of(published));
    SafeBatch single = safe.batch(chain, vault.setLimit(ALICE, TEN)).withNonce(chain, 3);
    assertThat(single.signingHash())
        .isEqualTo(
            hashByContract(vault.address(), vault.setLimit(ALICE, TEN).prepare().data(), 0, 3));
    assertThat(single.domainHash())
        .isEqualTo(Calldata.call(chain, safe.address(), Calldata.of("domainSeparator()")));
    assertThat(
            Bytes.fromHex("1901")
                .concat(single.domainHash())
                .concat(single.messageHash())
                .keccak256())
        .isEqualTo(single.signingHash());

    SafeBatch failing =
        RealSafe.signed(safe.batch(chain, vault.add(), vault.withdraw(TEN)).withNonce(chain));
    assertSays(
        "call 2, to " + vault.address() + ", fails: LimitExceeded(asked=10, limit=0)",
        () -> execute(failing));
    assertThat(count()).isEqualTo(0);

    local.fund(safe.address(), TEN);
    Path file = folder.resolve("batch.json");
    SafeBatch batch =
        safe.batch(
                chain,
                vault.setLimit(ALICE, TEN),
                vault.add(),
                chain.transfer(vault.address(), TEN))
            .withNonce(chain);
    batch.sign(OWNERS.get(2)).sign(LocalChain.signer(1)).save(file);
    assertSays("needs the signatures of 1 more of", () -> execute(SafeBatch.load(file)));
    batch.sign(OWNERS.get(1)).save(file);
    assertThat(SafeBatch.load(file).describe())
        .contains("Safe transaction hash: `" + batch.signingHash());
    execute(SafeBatch.load(file));
    SafeBatch.load(file).execute(Bundle.inMemory(), chain);

    assertThat(List.of(count(), chain.balanceOf(vault.address()).longValue()))
        .containsExactly(1L, 10L);
    assertSays("another transaction has used nonce 0", () -> execute(failing));
    assertSays("execute those before it first", () -> execute(RealSafe.signed(single)));
  }

  @Test
  void anApprovalOnChainCountsAsASignature() throws Exception {
    deploy("1.4.1");
    SafeBatch unsigned = addingEleven().withNonce(chain);
    SafeBatch batch = unsigned.sign(OWNERS.get(0));
    Calldata.send(
        chain,
        OWNERS.get(1).address(),
        safe.address(),
        Calldata.of("approveHash(bytes32)", batch.signingHash()));
    assertSays("it could be executed twice", () -> unsigned.withNonce(chain, 1));
    execute(batch);
    assertSays("has executed this batch", () -> unsigned.withNonce(chain, 1));
    assertThat(count()).isEqualTo(11);
  }

  @Test
  void aBatchGetsASecondNonceOnlyOnceTheChainShowsTheFirstToBeLost() throws Exception {
    deploy("1.4.1");
    Path file = folder.resolve("batch.json");
    SafeBatch unsigned = addingEleven();
    SafeBatch first = RealSafe.signed(unsigned.withNonce(chain));
    first.save(file);
    assertSays("it could be executed twice", () -> first.withNonce(chain, 1));
    assertSays("may still be executed", () -> unsigned.withNonce(chain, 1).save(file));
    unsigned.save(file);
    assertThat(SafeBatch.load(file).signers()).hasSize(2);

    execute(RealSafe.signed(safe.batch(chain, vault.setLimit(BOB, TEN)).withNonce(chain)));
    proxy.on("eth_getLogs", call -> call.result("[]"));
    assertSays("logs do not show what has used nonce 0", () -> first.withNonce(proxied));
    SafeBatch second = first.withNonce(chain);
    assertThat(second.signers()).isEmpty();
    RealSafe.signed(second).save(file);
    execute(SafeBatch.load(file));

    assertSays("has made calls of this batch", () -> unsigned.withNonce(chain));
    assertSays("has made calls of this batch", () -> first.withNonce(chain));
    assertSays("has executed this batch", () -> SafeBatch.load(file).withNonce(chain, 2));
    assertThat(count()).isEqualTo(11);
  }

  @Test
  void onlySafesOwnCodeIsDelegatedTo() throws Exception {
    deploy("1.4.1");
    assertSays(
        "is not that of Safe's MultiSendCallOnly",
        () -> addingEleven().withMultiSend(vault.address()).withNonce(chain));
    Path file = folder.resolve("batch.json");
    SafeBatch signed = RealSafe.signed(addingEleven().withNonce(chain));
    signed.save(file);
    Project.edit(file, safe.multiSend().toString(), vault.address().toString());

    assertThat(logOf(() -> SafeBatch.load(file))).contains("its checksum is wrong");
    assertThat(SafeBatch.load(file).describe()).contains("not an address that Safe has published");
    assertSays(
        "Safe has not published that address", () -> SafeBatch.load(file).sign(OWNERS.get(0)));
    assertSays("is not that of Safe's", () -> SafeBatch.load(file).withNonce(chain));
    assertSays(
        "zero address",
        () -> safe.batch(chain, vault.add(), chain.transfer(Address.ZERO, TEN)).withNonce(chain));

    // Without code there, the Safe would use its nonce and log a success.
    chain.request("anvil_setCode", safe.multiSend(), "0x");
    assertSays("is not that of Safe's", () -> execute(signed));
    assertSays("has no MultiSendCallOnly", () -> addingEleven().withNonce(chain));
  }

  @Test
  void aMinedTransactionWithoutTheSafesLogIsNoSuccess() throws Exception {
    deploy("1.4.1");
    SafeBatch signed = RealSafe.signed(addingEleven().withNonce(chain));
    proxy.on(
        SEND,
        call -> {
          chain.request("anvil_setCode", safe.address(), "0x00");
          return call.forward();
        });
    assertSays(
        "has not logged the batch's success", () -> signed.execute(Bundle.inMemory(), proxied));
  }

  @Test
  void anExecutionOnItsWayIsTakenUpAlthoughASignatureWasAdded() throws Exception {
    deploy("1.4.1");
    SafeBatch signed = RealSafe.signed(addingEleven().withNonce(chain));
    automine(false);
    try (EvmChain hasty =
        EvmChain.builder()
            .url(local.url())
            .signer(LocalChain.signer(0))
            .options(IMPATIENT.withTimeout(Duration.ofMillis(300)))
            .connect()) {
      assertThrows(
          OutcomeUnknownException.class, () -> run(bundle -> signed.execute(bundle, hasty)));
    }
    mine();
    run(
        bundle -> {
          signed.sign(OWNERS.get(1)).execute(bundle, chain);
          assertThat(bundle.unresolved()).isEmpty();
        });
    assertThat(count()).isEqualTo(11);
  }

  @Test
  void theServiceGetsWhatItLacksAndItsKeyStaysSecret() throws Exception {
    deploy("1.4.1");
    try (WebStub stub =
        new WebStub(request -> WebStub.reply(200, "{'results': [{'nonce': '6'}, {'nonce': 4}]}"))) {
      SafeService service = SafeService.of(stub.url() + "/api/", "s3cr3t-key");
      assertThat(service.nextNonce(chain, safe.address())).isEqualTo(7);
      SafeBatch batch =
          RealSafe.signed(addingEleven().withNonce(chain, 7)).sign(LocalChain.signer(1));

      stub.set(request -> WebStub.reply(request.method().equals("GET") ? 404 : 201, ""));
      service.submit(batch, chain);
      String proposed = stub.posts().get(0).json().toString();
      String sender = stub.posts().get(0).json().get("sender").asText();
      assertThat(stub.posts().stream().map(WebStub.Request::path).toList())
          .containsExactly(
              "/api/v2/safes/" + safe.address() + "/multisig-transactions/",
              "/api/v1/multisig-transactions/" + batch.signingHash() + "/confirmations/");
      assertThat(stub.posts().get(0).authorization()).isEqualTo("Bearer s3cr3t-key");

      stub.requests.clear();
      stub.set(
          request ->
              WebStub.reply(
                  200,
                  "{'safeTxHash': '%s', 'confirmations': [{'owner': '%s'}]}"
                      .formatted(batch.signingHash(), sender)));
      service.submit(batch, chain);
      assertThat(stub.posts()).hasSize(1);

      String queued = "{'results': [" + proposed + "]}";
      stub.set(request -> WebStub.reply(200, queued));
      SafeBatch again = RealSafe.signed(addingEleven().withNonce(chain, 8));
      assertThat(logOf(() -> service.submit(again, chain)))
          .contains("the same calls under nonce 7");

      stub.set(request -> WebStub.reply(422, "{'detail': 'bad " + request.authorization() + "'}"));
      assertSays("HTTP 422 {\"detail\":\"bad Bearer ***\"}", () -> service.submit(batch, chain));
    }
  }
}
