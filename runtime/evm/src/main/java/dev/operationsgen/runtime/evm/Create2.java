package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import org.jspecify.annotations.Nullable;

/** A salt, and the factory whose calldata is that salt and then the init code. */
record Create2(Address factory, Bytes salt) {
  /** The deterministic deployment proxy, which Foundry uses too. */
  static final Address USUAL_FACTORY = Address.of("0x4e59b44847b379578588920cA78FbF26c0B4956C");

  /** Safe's singleton factory has the same code. */
  private static final Bytes CODE_HASH =
      Bytes.fromHex("0x2fa86add0aed31f33a762c9d88e807c475bd51d0f52bd0955754b2608f7e4989");

  Create2 {
    requireNonNull(factory, "factory");
    if (requireNonNull(salt, "salt").size() != Encoder.WORD) {
      throw new IllegalArgumentException("a salt has 32 bytes, not " + salt.size());
    }
  }

  /** Returns where a deployment's message makes its contract, unless only its nonce says that. */
  static @Nullable Address addressMadeBy(Message deployment) {
    Bytes data = deployment.data();
    return deployment.to() == null || data.size() < Encoder.WORD
        ? null
        : new Create2(deployment.to(), data.slice(0, Encoder.WORD))
            .addressOf(data.slice(Encoder.WORD, data.size()));
  }

  Address addressOf(Bytes initCode) {
    Bytes hash =
        Bytes.fromHex("ff")
            .concat(factory.toBytes())
            .concat(salt)
            .concat(initCode.keccak256())
            .keccak256();
    return new Address(hash.slice(Encoder.WORD - Address.SIZE, Encoder.WORD));
  }

  /** A call of an address without code succeeds, deploys nothing, and keeps any ether. */
  void requireFactory(Bytes code, String call, ChainSelector chain) {
    if (code.size() == 0) {
      throw new NoCodeException(
          call
              + ": chain "
              + chain
              + " has no CREATE2 factory at "
              + factory
              + ". Deploy it there, or name another factory, which gives other addresses.");
    } else if (!code.keccak256().equals(CODE_HASH)) {
      throw new UnrecoverableException(
          call
              + ": the code at "
              + factory
              + " on chain "
              + chain
              + " is not that of the deterministic deployment proxy, so nothing was sent");
    }
  }
}
