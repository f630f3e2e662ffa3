package dev.operationsgen.runtime.deployment.internal;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import java.util.Optional;

/** That a proxy is to have an implementation. Journals store it, under the ids here. */
public record Upgrade(ChainSelector chain, Address proxy, Address implementation) {
  /** The label of a proxy's reference. */
  public static final String LABEL = "proxy";

  /** The step that notes an upgrade which a multisig has yet to make. */
  public static final String EXPECT = "proxy:expect";

  /** The type under which the admin of a transparent proxy is filed. */
  public static final String ADMIN = "ProxyAdmin";

  /** Throws unless the proxy's slot shows it. */
  public void require(EvmChain on) {
    Optional<Address> found = on.implementationOf(proxy);
    if (!found.equals(Optional.of(implementation))) {
      throw new OperationException(
          "the ERC-1967 slot of proxy "
              + proxy
              + " holds "
              + found.map(Address::toString).orElse("nothing")
              + ", and not the implementation "
              + implementation);
    }
  }
}
