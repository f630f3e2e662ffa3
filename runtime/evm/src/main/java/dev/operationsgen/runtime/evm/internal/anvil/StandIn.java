package dev.operationsgen.runtime.evm.internal.anvil;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.internal.TrustedSigner;
import java.math.BigInteger;

/** Takes the place of an account's key on a fork. Its signature is nobody's, on any chain. */
record StandIn(Address address) implements TrustedSigner {
  /** No point of secp256k1 has 5 for its x. */
  static final Signature NOBODYS = new Signature(BigInteger.valueOf(5), BigInteger.ONE, 0);

  @Override
  public Signature sign(Bytes hash) {
    return NOBODYS;
  }
}
