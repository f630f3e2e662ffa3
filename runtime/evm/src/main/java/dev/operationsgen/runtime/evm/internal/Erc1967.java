package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import java.math.BigInteger;
import java.util.Optional;

/** The storage slots in which a proxy names its implementation and its admin. */
public final class Erc1967 {
  private static final AbiCodec<BigInteger> WORD = AbiCodec.bigInteger("uint256");

  private Erc1967() {}

  public static Optional<Address> implementation(Node node, Address proxy) {
    return read(node, proxy, "implementation");
  }

  /** Only a transparent proxy has one. */
  public static Optional<Address> admin(Node node, Address proxy) {
    return read(node, proxy, "admin");
  }

  private static Optional<Address> read(Node node, Address proxy, String name) {
    BigInteger hash = WORD.decode(Bytes.utf8("eip1967.proxy." + name).keccak256());
    Bytes slot = WORD.encode(hash.subtract(BigInteger.ONE));
    Bytes word = WORD.encode(node.ask(Eth.storage(proxy, slot, node.newest())).require());
    return Optional.of(Address.of(word.slice(12, 32).toHex()))
        .filter(address -> !address.equals(Address.ZERO));
  }
}
