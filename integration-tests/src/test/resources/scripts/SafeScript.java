import static com.google.common.truth.Truth.assertThat;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TEN;
import static java.math.BigInteger.ZERO;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import v1_4_1.operations.multi_send_call_only.MultiSendCallOnly;
import v1_4_1.operations.safe.Safe;
import v1_4_1.operations.safe_proxy.SafeProxy;

/** Does with an exported file what Safe's app does: one signed transaction through MultiSend. */
public final class SafeScript implements Consumer<Path> {
  private static final Signer OWNER = LocalChain.signer(1);
  private static final Address NONE = Address.ZERO;
  private static final int DELEGATE_CALL = 1;

  @Override
  public void accept(Path folder) {
    try (TestRuntime runtime = TestRuntime.builder().start()) {
      EvmChain chain = runtime.chains().get(0).chain();
      Safe safe =
          Safe.at(
              chain, SafeProxy.deploy(chain, Safe.deploy(chain).send().address()).send().address());
      safe.setup(List.of(OWNER.address()), ONE, NONE, Bytes.EMPTY, NONE, NONE, ZERO, NONE).send();
      Vault vault = Vault.deploy(chain, safe.address()).send();

      Path file = folder.resolve("batch.json");
      SafeBatch batch = export(folder, chain, safe, vault);
      assertThat(export(folder, chain, safe, vault).toJson()).isEqualTo(batch.toJson());
      assertThat(batch.describe(Vault.CONTRACT)).contains("`Vault.setLimit`");
      batch.rehearse(chain, Vault.CONTRACT);
      batch.save(file);
      assertThat(vault.limitOf(OWNER.address()).call()).isEqualTo(ZERO);

      execute(chain, safe, new ObjectMapper().readTree(file.toFile()));
      assertThat(vault.limitOf(OWNER.address()).call()).isEqualTo(TEN);
      assertThat(vault.getAllAuthorizedCallers().call()).containsExactly(OWNER.address());

      runtime.exec(
          Task.of("again", environment -> ChangesetOutput.empty().with(batch)),
          Task.signAndExecute(OWNER));
      assertThat(vault.getAllAuthorizedCallers().call()).hasSize(2);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static SafeBatch export(Path folder, EvmChain chain, Safe safe, Vault vault) {
    try (Bundle bundle = Bundle.journaled(folder.resolve("safe.journal"))) {
      bundle.execute(vault.setLimit(OWNER.address(), TEN));
      bundle.execute(vault.authorize(OWNER.address()));
      return SafeBatch.of(bundle, chain, safe.address(), "Limits", bundle.prepared());
    }
  }

  private static void execute(EvmChain chain, Safe safe, JsonNode file) {
    assertThat(file.get("chainId").textValue()).isEqualTo("90000001");
    StringBuilder packed = new StringBuilder();
    for (JsonNode call : file.get("transactions")) {
      String data = call.get("data").textValue().substring(2);
      packed.append(
          "00%s%064x%064x%s"
              .formatted(
                  call.get("to").textValue().substring(2),
                  new BigInteger(call.get("value").textValue()),
                  data.length() / 2,
                  data));
    }
    Address multiSend = MultiSendCallOnly.deploy(chain).send().address();
    Bytes data = MultiSendCallOnly.MULTI_SEND.encodeCall(Bytes.fromHex(packed.toString()));
    Signature signed =
        OWNER.sign(
            safe.getTransactionHash(
                    multiSend, ZERO, data, DELEGATE_CALL, ZERO, ZERO, ZERO, NONE, NONE, ZERO)
                .call());
    Bytes signatures =
        Bytes.fromHex("%064x%064x%02x".formatted(signed.r(), signed.s(), 27 + signed.yParity()));
    safe.execTransaction(
            multiSend, ZERO, data, DELEGATE_CALL, ZERO, ZERO, ZERO, NONE, NONE, signatures)
        .send();
  }
}
