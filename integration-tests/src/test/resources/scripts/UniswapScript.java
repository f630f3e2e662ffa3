import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import java.util.function.Consumer;
import v1_0_0.operations.nft_descriptor.NFTDescriptor;
import v1_0_0.operations.nonfungible_token_position_descriptor.NonfungibleTokenPositionDescriptor;

public final class UniswapScript implements Consumer<LocalChain> {
  @Override
  public void accept(LocalChain local) {
    EvmChain chain = local.chain();
    Address weth = LocalChain.signer(5).address();
    Bytes label = Bytes.utf8("ETH").concat(Bytes.of(new byte[29]));
    var unlinked = NonfungibleTokenPositionDescriptor.deploy(chain, weth, label);
    assertThat(assertThrows(IllegalStateException.class, unlinked::send))
        .hasMessageThat()
        .contains("contracts/libraries/NFTDescriptor.sol:NFTDescriptor");
    assertThat(chain.blockNumber()).isEqualTo(0);

    Address library = NFTDescriptor.deploy(chain).send().address();
    var descriptor = unlinked.withLibrary("NFTDescriptor", library).send();
    assertThat(descriptor.WETH9().call()).isEqualTo(weth);
    assertThat(descriptor.nativeCurrencyLabel().call()).isEqualTo("ETH");
    assertThat(chain.request("eth_getCode", descriptor.address(), "latest").asText())
        .contains(library.toBytes().toHex().substring(2));
  }
}
