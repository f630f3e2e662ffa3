package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.Transaction;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;

/** Has a Safe make one call, signed by its owners. */
final class SafeAbi {
  private static final TypeAndVersion TYPE = new TypeAndVersion("Safe", "1.4.1");
  private static final AbiCodec<BigInteger> UINT256 = AbiCodec.bigInteger("uint256");
  private static final AbiCodec<Bytes> BYTES = AbiCodec.bytes("bytes");

  private SafeAbi() {}

  @SuppressWarnings("NullAway") // Null is the argument of a function without inputs.
  static void execute(
      Bundle bundle, EvmChain chain, Address address, Transaction call, List<Signer> owners) {
    BoundContract safe = ContractType.of(TYPE, List.of()).at(chain, address);
    BigInteger nonce =
        safe.read(
                ContractFunction.read(
                    TYPE,
                    "safe:nonce",
                    "nonce()",
                    AbiTuple.none(),
                    AbiTuple.single("nonce", UINT256)),
                null)
            .call();

    AbiTuple<Transaction> hashed = arguments(call, "nonce", UINT256, nonce);
    Bytes hash =
        safe.read(
                ContractFunction.read(
                    TYPE,
                    "safe:get-transaction-hash",
                    "getTransactionHash" + hashed.type(),
                    hashed,
                    AbiTuple.single("hash", AbiCodec.bytes("bytes32"))),
                call)
            .call();

    Bytes signatures =
        owners.stream()
            .sorted(Comparator.comparing(Signer::address))
            .map(owner -> packed(owner.sign(hash)))
            .reduce(Bytes.EMPTY, Bytes::concat);
    AbiTuple<Transaction> signed = arguments(call, "signatures", BYTES, signatures);
    bundle.execute(
        safe.write(
            ContractFunction.write(
                TYPE,
                "safe:exec-transaction",
                "execTransaction" + signed.type(),
                signed,
                AbiTuple.single("success", AbiCodec.bool()),
                Access.anyone()),
            call));
  }

  /** With no gas limit and no refund, the Safe reverts when the call does. */
  private static <T> AbiTuple<Transaction> arguments(
      Transaction call, String name, AbiCodec<T> codec, T last) {
    return AbiTuple.of(Transaction.class)
        .field("to", AbiCodec.address(), Transaction::to)
        .field("value", UINT256, Transaction::value)
        .field("data", BYTES, Transaction::data)
        .field("operation", AbiCodec.smallInteger("uint8"), any -> 0)
        .field("safeTxGas", UINT256, any -> BigInteger.ZERO)
        .field("baseGas", UINT256, any -> BigInteger.ZERO)
        .field("gasPrice", UINT256, any -> BigInteger.ZERO)
        .field("gasToken", AbiCodec.address(), any -> Address.ZERO)
        .field("refundReceiver", AbiCodec.address(), any -> Address.ZERO)
        .field(name, codec, any -> last)
        .build(values -> call);
  }

  private static Bytes packed(Signature signature) {
    return UINT256
        .encode(signature.r())
        .concat(UINT256.encode(signature.s()))
        .concat(Bytes.of(new byte[] {(byte) (27 + signature.yParity())}));
  }
}
