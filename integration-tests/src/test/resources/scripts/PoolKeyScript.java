import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import java.math.BigInteger;
import java.util.function.Consumer;
import types.modify_liquidity_params_a9ba5c69.ModifyLiquidityParams;
import types.pool_key_3dd4b45b.PoolKey;
import v1_0_0.operations.pool_manager.PoolManager;
import v1_0_0.operations.pool_modify_liquidity_test.PoolModifyLiquidityTest;
import v1_0_0.operations.test_erc20.TestERC20;

/** Opens a Uniswap v4 pool in one contract, and funds it through another, with one key. */
public final class PoolKeyScript implements Consumer<EvmChain> {
  @Override
  public void accept(EvmChain chain) {
    BigInteger plenty = BigInteger.TEN.pow(18);
    PoolManager manager = PoolManager.deploy(chain, chain.signerAddress().orElseThrow()).send();
    PoolModifyLiquidityTest router =
        PoolModifyLiquidityTest.deploy(chain, manager.address()).send();
    TestERC20 token = TestERC20.deploy(chain, plenty).send();
    token.approve(router.address(), plenty).send();
    PoolKey key = new PoolKey(Address.ZERO, token.address(), 3000, 60, Address.ZERO);

    manager.initialize(key, BigInteger.ONE.shiftLeft(96)).send();
    // A range below the price takes only the token.
    router
        .modifyLiquidity(
            key, new ModifyLiquidityParams(-120, -60, plenty, Bytes.of(new byte[32])), Bytes.EMPTY)
        .send();

    assertThat(token.balanceOf(manager.address()).call()).isGreaterThan(BigInteger.ZERO);
  }
}
