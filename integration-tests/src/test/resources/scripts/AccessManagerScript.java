import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.testing.LocalChain;
import java.math.BigInteger;
import java.util.function.Consumer;
import v1_0_0.operations.access_manager.AccessManager;

public final class AccessManagerScript implements Consumer<LocalChain> {
  @Override
  public void accept(LocalChain local) {
    Address stranger = LocalChain.signer(1).address();
    AccessManager manager =
        AccessManager.deploy(local.chain(), LocalChain.signer(0).address()).send();
    assertThat(
            manager
                .labelRole(BigInteger.TWO, "größe")
                .send()
                .events(AccessManager.ROLE_LABEL_EVENT))
        .containsExactly(new AccessManager.RoleLabelEvent(BigInteger.TWO, "größe"));

    var call =
        AccessManager.at(local.chain(LocalChain.signer(1)), manager.address())
            .labelRole(BigInteger.TWO, "mine");
    RevertException revert = assertThrows(RevertException.class, call::send);
    assertThat(revert.error(AccessManager.ACCESS_MANAGER_UNAUTHORIZED_ACCOUNT_ERROR))
        .hasValue(
            new AccessManager.AccessManagerUnauthorizedAccountError(stranger, BigInteger.ZERO));
    assertThat(revert)
        .hasMessageThat()
        .isEqualTo(
            "AccessManager.labelRole reverted: AccessManagerUnauthorizedAccount(msgsender="
                + stranger
                + ", roleId=0)");
  }
}
