import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.testing.LocalChain;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import v1_2_0.operations.router.Router;

public final class RouterScript implements Consumer<LocalChain> {
  private static final BigInteger SEPOLIA = new BigInteger("16015286601757825753");

  @Override
  public void accept(LocalChain local) {
    EvmChain owner = local.chain();
    Address first = LocalChain.signer(5).address();
    Address second = LocalChain.signer(6).address();
    try (Bundle bundle = Bundle.inMemory()) {
      var ref = bundle.execute(Router.deploy(owner, first, second)).output();
      Router router = Router.at(owner, ref);
      WriteOutput sent =
          bundle
              .execute(
                  router.applyRampUpdates(
                      List.of(new Router.OnRamp(SEPOLIA, first)),
                      List.of(),
                      List.of(new Router.OffRamp(SEPOLIA, second))))
              .output();
      assertThat(sent.executed()).isTrue();
      assertThat(router.getOnRamp(SEPOLIA).call()).isEqualTo(first);
      assertThat(router.getOffRamps().call()).containsExactly(new Router.OffRamp(SEPOLIA, second));
      assertThat(sent.receipt().orElseThrow().events(Router.ON_RAMP_SET_EVENT))
          .containsExactly(new Router.OnRampSetEvent(SEPOLIA, first));

      long block = owner.blockNumber();
      Router asStranger = Router.at(local.chain(LocalChain.signer(1)), ref);
      WriteOutput prepared =
          bundle
              .execute(
                  asStranger.applyRampUpdates(
                      List.of(new Router.OnRamp(SEPOLIA, second)), List.of(), List.of()))
              .output();
      assertThat(prepared.executed()).isFalse();
      assertThat(bundle.prepared()).hasSize(1);
      assertThat(owner.blockNumber()).isEqualTo(block);
      assertThat(router.getOnRamp(SEPOLIA).call()).isEqualTo(first);

      Transaction call = prepared.transaction();
      owner.request("evm_setAutomine", false);
      owner.request(
          "eth_sendTransaction",
          Map.of(
              "from", owner.signerAddress().orElseThrow(), "to", call.to(), "data", call.data()));
      owner.request("evm_mine");
      assertThat(router.getOnRamp(SEPOLIA).call()).isEqualTo(second);
    }
  }
}
