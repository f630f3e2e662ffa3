package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The arguments of a Safe's {@code execTransaction}, without its signatures. */
public record SafeTransaction(
    Transaction call,
    boolean isDelegated,
    BigInteger safeTxGas,
    BigInteger baseGas,
    BigInteger gasPrice,
    Address gasToken,
    Address refundReceiver) {
  static final AbiCodec<BigInteger> UINT256 = AbiCodec.bigInteger("uint256");
  private static final AbiCodec<Address> ADDRESS = AbiCodec.address();
  private static final String FIELDS =
      "address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,"
          + "uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,";
  private static final Bytes TYPE_HASH =
      Bytes.utf8("SafeTx(" + FIELDS + "uint256 nonce)").keccak256();
  private static final Bytes DOMAIN_TYPE_HASH =
      Bytes.utf8("EIP712Domain(uint256 chainId,address verifyingContract)").keccak256();

  public static final ContractFunction<Row, Void> EXECUTE =
      TextAbi.write(
          SafeContract.TYPE, "execTransaction(" + FIELDS + "bytes signatures)", Access.anyone());

  /** With no gas limit and no refund, the Safe reverts when the call does, and keeps its nonce. */
  public static SafeTransaction of(Transaction call, boolean isDelegated) {
    return new SafeTransaction(
        call,
        isDelegated,
        BigInteger.ZERO,
        BigInteger.ZERO,
        BigInteger.ZERO,
        Address.ZERO,
        Address.ZERO);
  }

  static SafeTransaction of(Row row) {
    return new SafeTransaction(
        new Transaction(row.get(0), row.get(2), row.get(1)),
        row.number(3) != 0,
        row.get(4),
        row.get(5),
        row.get(6),
        row.get(7),
        row.get(8));
  }

  public Row signedWith(Bytes signatures) {
    return Row.of(
        call.to(),
        call.value(),
        call.data(),
        operation(),
        safeTxGas,
        baseGas,
        gasPrice,
        gasToken,
        refundReceiver,
        signatures);
  }

  public int operation() {
    return isDelegated ? 1 : 0;
  }

  /** Returns all that calldata seems to hold at any depth, as it does when a relayer sent it. */
  static List<SafeTransaction> foundIn(Bytes calldata) {
    String hex = calldata.toHex().substring(2);
    String selector = EXECUTE.selector().toHex().substring(2);
    List<SafeTransaction> found = new ArrayList<>();
    for (int at = hex.indexOf(selector); at >= 0; at = hex.indexOf(selector, at + 1)) {
      decode(EXECUTE, calldata.slice(at / 2, calldata.size()))
          .map(SafeTransaction::of)
          .ifPresent(found::add);
    }
    return found;
  }

  private static Optional<Row> decode(ContractFunction<Row, ?> function, Bytes calldata) {
    try {
      return Optional.of(function.decodeCall(calldata));
    } catch (AbiDecodingException e) {
      return Optional.empty();
    }
  }

  /** Returns the EIP-712 domain of a Safe from version 1.3.0 on. */
  public static Bytes domain(long chainId, Address safe) {
    return DOMAIN_TYPE_HASH
        .concat(UINT256.encode(BigInteger.valueOf(chainId)))
        .concat(ADDRESS.encode(safe))
        .keccak256();
  }

  public Bytes messageHash(long nonce) {
    return Stream.of(
            ADDRESS.encode(call.to()),
            UINT256.encode(call.value()),
            call.data().keccak256(),
            UINT256.encode(BigInteger.valueOf(operation())),
            UINT256.encode(safeTxGas),
            UINT256.encode(baseGas),
            UINT256.encode(gasPrice),
            ADDRESS.encode(gasToken),
            ADDRESS.encode(refundReceiver),
            UINT256.encode(BigInteger.valueOf(nonce)))
        .reduce(TYPE_HASH, Bytes::concat)
        .keccak256();
  }

  /** Returns the EIP-712 hash that the owners sign and the Safe logs. */
  public Bytes hash(Bytes domain, long nonce) {
    return Bytes.fromHex("0x1901").concat(domain).concat(messageHash(nonce)).keccak256();
  }

  /** Returns the plain calls that it makes: its own, or those of a {@code multiSend}. */
  List<Transaction> calls() {
    return isDelegated
        ? decode(MultiSend.SEND, call.data()).flatMap(row -> MultiSend.unpack(row.get(0))).stream()
            .flatMap(List::stream)
            .filter(each -> !each.isDelegated())
            .map(SafeTransaction::call)
            .toList()
        : List.of(call);
  }

  /** Returns a signature as a Safe takes it. */
  public static Bytes packed(Signature signature) {
    return UINT256
        .encode(signature.r())
        .concat(UINT256.encode(signature.s()))
        .concat(Bytes.of(new byte[] {(byte) (27 + signature.yParity())}));
  }

  public static Signature unpacked(Bytes signature) {
    if (signature.size() != 65) {
      throw new IllegalArgumentException("a signature has 65 bytes, not " + signature.size());
    }
    return new Signature(
        UINT256.decode(signature.slice(0, 32)),
        UINT256.decode(signature.slice(32, 64)),
        signature.toByteArray()[64] - 27);
  }

  /** Returns what stands for the signature of an owner who has called {@code approveHash}. */
  static Bytes approvalOf(Address owner) {
    return ADDRESS.encode(owner).concat(Bytes.of(new byte[32])).concat(Bytes.of(new byte[] {1}));
  }
}
