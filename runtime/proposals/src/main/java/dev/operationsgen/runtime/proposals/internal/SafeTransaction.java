package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.Transaction;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The arguments of a Safe's {@code execTransaction}. */
record SafeTransaction(
    Transaction call,
    int operation,
    BigInteger safeTxGas,
    BigInteger baseGas,
    BigInteger gasPrice,
    Address gasToken,
    Address refundReceiver,
    Bytes signatures) {
  static final TypeAndVersion SAFE = new TypeAndVersion("Safe", "1.4.1");
  static final AbiCodec<BigInteger> UINT256 = AbiCodec.bigInteger("uint256");

  private static final AbiCodec<Address> ADDRESS = AbiCodec.address();
  private static final AbiCodec<Bytes> BYTES = AbiCodec.bytes("bytes");
  private static final int DELEGATE_CALL = 1;
  private static final int PACKED_HEAD = 85;
  private static final Bytes TYPE_HASH =
      Bytes.utf8(
              "SafeTx(address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,"
                  + "uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,"
                  + "uint256 nonce)")
          .keccak256();

  private static final ContractFunction<SafeTransaction, Void> EXECUTE =
      function(
          "execTransaction",
          AbiTuple.of(SafeTransaction.class)
              .field("to", ADDRESS, each -> each.call().to())
              .field("value", UINT256, each -> each.call().value())
              .field("data", BYTES, each -> each.call().data())
              .field("operation", AbiCodec.smallInteger("uint8"), SafeTransaction::operation)
              .field("safeTxGas", UINT256, SafeTransaction::safeTxGas)
              .field("baseGas", UINT256, SafeTransaction::baseGas)
              .field("gasPrice", UINT256, SafeTransaction::gasPrice)
              .field("gasToken", ADDRESS, SafeTransaction::gasToken)
              .field("refundReceiver", ADDRESS, SafeTransaction::refundReceiver)
              .field("signatures", BYTES, SafeTransaction::signatures)
              .build(
                  v ->
                      new SafeTransaction(
                          new Transaction(v.get(0), v.get(2), v.get(1)),
                          v.<Integer>get(3),
                          v.get(4),
                          v.get(5),
                          v.get(6),
                          v.get(7),
                          v.get(8),
                          v.get(9))));

  private static final ContractFunction<Bytes, Void> MULTI_SEND =
      function("multiSend", AbiTuple.single("transactions", BYTES));

  private static <A> ContractFunction<A, Void> function(String name, AbiTuple<A> inputs) {
    return ContractFunction.write(
        SAFE, "safe:" + name, name + inputs.type(), inputs, AbiTuple.none(), Access.anyone());
  }

  /** Returns all that calldata seems to hold at any depth, as it does when a relayer sent it. */
  static List<SafeTransaction> foundIn(Bytes calldata) {
    String hex = calldata.toHex().substring(2);
    String selector = EXECUTE.selector().toHex().substring(2);
    List<SafeTransaction> found = new ArrayList<>();
    for (int at = hex.indexOf(selector); at >= 0; at = hex.indexOf(selector, at + 1)) {
      decode(EXECUTE, calldata.slice(at / 2, calldata.size())).ifPresent(found::add);
    }
    return found;
  }

  private static <A> Optional<A> decode(ContractFunction<A, ?> function, Bytes calldata) {
    try {
      return Optional.of(function.decodeCall(calldata));
    } catch (AbiDecodingException e) {
      return Optional.empty();
    }
  }

  /** Returns the EIP-712 hash that the Safe logs. */
  Bytes hash(Bytes domain, long nonce) {
    Bytes struct =
        Stream.of(
                ADDRESS.encode(call.to()),
                UINT256.encode(call.value()),
                call.data().keccak256(),
                UINT256.encode(BigInteger.valueOf(operation)),
                UINT256.encode(safeTxGas),
                UINT256.encode(baseGas),
                UINT256.encode(gasPrice),
                ADDRESS.encode(gasToken),
                ADDRESS.encode(refundReceiver),
                UINT256.encode(BigInteger.valueOf(nonce)))
            .reduce(TYPE_HASH, Bytes::concat);
    return Bytes.fromHex("0x1901").concat(domain).concat(struct.keccak256()).keccak256();
  }

  boolean isDelegated() {
    return operation == DELEGATE_CALL;
  }

  /** Returns the plain calls that it makes: its own, or those of a {@code multiSend}. */
  List<Transaction> calls() {
    return isDelegated()
        ? decode(MULTI_SEND, call.data()).map(SafeTransaction::unpack).orElse(List.of())
        : List.of(call);
  }

  private static List<Transaction> unpack(Bytes packed) {
    List<Transaction> calls = new ArrayList<>();
    for (int at = 0; at + PACKED_HEAD <= packed.size(); ) {
      BigInteger length = UINT256.decode(packed.slice(at + 53, at + PACKED_HEAD));
      if (length.compareTo(BigInteger.valueOf(packed.size() - at - PACKED_HEAD)) > 0) {
        return List.of();
      }
      int end = at + PACKED_HEAD + length.intValueExact();
      if (packed.slice(at, at + 1).toByteArray()[0] == 0) {
        calls.add(
            new Transaction(
                Address.of(packed.slice(at + 1, at + 21).toHex()),
                packed.slice(at + PACKED_HEAD, end),
                UINT256.decode(packed.slice(at + 21, at + 53))));
      }
      at = end;
    }
    return calls;
  }
}
