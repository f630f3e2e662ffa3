package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractError;
import dev.operationsgen.runtime.evm.ContractEvent;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.ReadCall;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** What executing a proposal needs of a ManyChainMultiSig. */
final class MultisigAbi {
  record Metadata(
      BigInteger chainId,
      Address multiSig,
      long preOpCount,
      long postOpCount,
      boolean overridePreviousRoot) {
    Bytes leaf() {
      return separator("METADATA").concat(METADATA.encode(this)).keccak256();
    }
  }

  record Op(BigInteger chainId, Address multiSig, long nonce, Transaction call) {
    Bytes leaf() {
      // Leaves hash a list of parameters, which lacks the offset that stands in front of a struct.
      Bytes struct = OP_LEAF.encode(this);
      return struct.slice(32, struct.size()).keccak256();
    }
  }

  record SetRoot(
      Bytes root,
      long validUntil,
      Metadata metadata,
      List<Bytes> proof,
      List<Signature> signatures) {}

  record Execute(Op op, List<Bytes> proof) {}

  record Root(Bytes root, long validUntil) {}

  record NewRoot(Bytes root, long validUntil, Metadata metadata) {}

  record Executed(long nonce, Transaction call) {}

  static final AbiCodec<BigInteger> UINT256 = AbiCodec.bigInteger("uint256");
  static final AbiCodec<Bytes> WORD = AbiCodec.bytes("bytes32");
  static final AbiCodec<Bytes> BYTES = AbiCodec.bytes("bytes");
  private static final AbiCodec<Long> UINT32 = AbiCodec.longInteger("uint32");
  private static final AbiCodec<Long> UINT40 = AbiCodec.longInteger("uint40");
  private static final TypeAndVersion TYPE = new TypeAndVersion("ManyChainMultiSig", "1.0.0");

  private static final AbiTuple<Metadata> METADATA =
      AbiTuple.of(Metadata.class)
          .field("chainId", UINT256, Metadata::chainId)
          .field("multiSig", AbiCodec.address(), Metadata::multiSig)
          .field("preOpCount", UINT40, Metadata::preOpCount)
          .field("postOpCount", UINT40, Metadata::postOpCount)
          .field("overridePreviousRoot", AbiCodec.bool(), Metadata::overridePreviousRoot)
          .build(v -> new Metadata(v.get(0), v.get(1), v.get(2), v.get(3), v.get(4)));

  private static final AbiTuple<Op> OP =
      AbiTuple.of(Op.class)
          .field("chainId", UINT256, Op::chainId)
          .field("multiSig", AbiCodec.address(), Op::multiSig)
          .field("nonce", UINT40, Op::nonce)
          .field("to", AbiCodec.address(), op -> op.call().to())
          .field("value", UINT256, op -> op.call().value())
          .field("data", BYTES, op -> op.call().data())
          .build(
              v ->
                  new Op(
                      v.get(0), v.get(1), v.get(2), new Transaction(v.get(3), v.get(5), v.get(4))));

  private static final AbiTuple<Signature> SIGNATURE =
      AbiTuple.of(Signature.class)
          .field("v", AbiCodec.smallInteger("uint8"), signature -> signature.yParity() + 27)
          .field("r", WORD, signature -> UINT256.encode(signature.r()))
          .field("s", WORD, signature -> UINT256.encode(signature.s()))
          .build(
              v ->
                  new Signature(
                      UINT256.decode(v.get(1)), UINT256.decode(v.get(2)), v.<Integer>get(0) - 27));

  static final AbiTuple<Root> ROOT =
      AbiTuple.of(Root.class)
          .field("root", WORD, Root::root)
          .field("validUntil", UINT32, Root::validUntil)
          .build(v -> new Root(v.get(0), v.get(1)));

  private static final AbiTuple<Op> OP_LEAF =
      AbiTuple.of(Op.class)
          .field("separator", WORD, op -> separator("OP"))
          .field("op", OP, op -> op)
          .build(v -> v.get(1));

  static final ContractFunction<SetRoot, Void> SET_ROOT =
      write(
          TYPE,
          "mcms:set-root",
          "setRoot",
          AbiTuple.of(SetRoot.class)
              .field("root", WORD, SetRoot::root)
              .field("validUntil", UINT32, SetRoot::validUntil)
              .field("metadata", METADATA, SetRoot::metadata)
              .field("metadataProof", WORD.array(), SetRoot::proof)
              .field("signatures", SIGNATURE.array(), SetRoot::signatures)
              .build(v -> new SetRoot(v.get(0), v.get(1), v.get(2), v.get(3), v.get(4))));

  static final ContractFunction<Execute, Void> EXECUTE =
      write(
          TYPE,
          "mcms:execute",
          "execute",
          AbiTuple.of(Execute.class)
              .field("op", OP, Execute::op)
              .field("proof", WORD.array(), Execute::proof)
              .build(v -> new Execute(v.get(0), v.get(1))));

  private static final ContractFunction<Void, Root> GET_ROOT =
      ContractFunction.read(TYPE, "mcms:get-root", "getRoot()", AbiTuple.none(), ROOT);

  private static final ContractFunction<Void, Long> GET_OP_COUNT =
      ContractFunction.read(
          TYPE,
          "mcms:get-op-count",
          "getOpCount()",
          AbiTuple.none(),
          AbiTuple.single("count", UINT40));

  static final ContractEvent<Executed> OP_EXECUTED =
      ContractEvent.of(
          TYPE,
          "OpExecuted(uint40,address,bytes,uint256)",
          AbiTuple.of(Executed.class)
              .indexed("nonce", UINT40, Executed::nonce)
              .field("to", AbiCodec.address(), executed -> executed.call().to())
              .field("data", BYTES, executed -> executed.call().data())
              .field("value", UINT256, executed -> executed.call().value())
              .build(v -> new Executed(v.get(0), new Transaction(v.get(1), v.get(2), v.get(3)))));

  static final ContractEvent<NewRoot> NEW_ROOT =
      ContractEvent.of(
          TYPE,
          "NewRoot(bytes32,uint32," + METADATA.type() + ")",
          AbiTuple.of(NewRoot.class)
              .indexed("root", WORD, NewRoot::root)
              .field("validUntil", UINT32, NewRoot::validUntil)
              .field("metadata", METADATA, NewRoot::metadata)
              .build(v -> new NewRoot(v.get(0), v.get(1), v.get(2))));

  static final ContractError<Bytes> CALL_REVERTED =
      ContractError.of("CallReverted(bytes)", AbiTuple.single("error", BYTES));
  static final ContractError<String> ALREADY_SEEN = error("SignedHashAlreadySeen");

  static final ContractError<String> PENDING_OPS = error("PendingOps");
  static final ContractError<String> INVALID_SIGNER = error("InvalidSigner");
  static final ContractError<String> INSUFFICIENT_SIGNERS = error("InsufficientSigners");

  static final ContractType CONTRACT =
      ContractType.of(TYPE, List.of(SET_ROOT, EXECUTE))
          .withErrors(
              CALL_REVERTED,
              ALREADY_SEEN,
              error("SignersAddressesMustBeStrictlyIncreasing"),
              INVALID_SIGNER,
              error("MissingConfig"),
              INSUFFICIENT_SIGNERS,
              error("ValidUntilHasAlreadyPassed"),
              error("ProofCannotBeVerified"),
              error("WrongChainId"),
              error("WrongMultiSig"),
              PENDING_OPS,
              error("WrongPreOpCount"),
              error("WrongPostOpCount"),
              error("PostOpCountReached"),
              error("RootExpired"),
              error("WrongNonce"));

  private MultisigAbi() {}

  static long opCount(BoundContract multisig) {
    return opCount(multisig, ReadCall::call);
  }

  @SuppressWarnings("NullAway") // Null is the argument of a function without inputs.
  static long opCount(BoundContract multisig, Function<ReadCall<Long>, Long> at) {
    try {
      return at.apply(multisig.read(GET_OP_COUNT, null));
    } catch (RevertException | AbiDecodingException e) {
      throw new UnrecoverableException(
          multisig.address() + " is not an MCMS multisig: " + e.getMessage(), e);
    }
  }

  @SuppressWarnings("NullAway") // Null is the argument of a function without inputs.
  static ReadCall<Root> root(BoundContract multisig) {
    return multisig.read(GET_ROOT, null);
  }

  /** A root whose operations have not all run refuses the next one, also once it has expired. */
  static boolean isBlockedByAnExpiredRoot(EvmChain chain, Address address) {
    BoundContract multisig = CONTRACT.at(chain, address);
    long validUntil;
    try {
      validUntil = root(multisig).call().validUntil();
    } catch (RevertException | AbiDecodingException e) {
      // A stand-in for a multisig needs only its count of operations to be given a proposal.
      return false;
    }
    return validUntil != 0
        && validUntil < Standing.now(chain).getEpochSecond()
        && optional(
                multisig,
                "getRootMetadata()",
                "uint256 chainId,address multiSig,uint40 pre,uint40 post,bool overrides")
            .filter(metadata -> metadata.number(3) > opCount(multisig))
            .isPresent();
  }

  /** Reads a getter that a stand-in for tests may lack. */
  static Optional<Row> optional(BoundContract multisig, String declaration, String results) {
    try {
      return Optional.of(multisig.read(TextAbi.read(TYPE, declaration, results), Row.of()).call());
    } catch (RevertException | AbiDecodingException e) {
      return Optional.empty();
    }
  }

  static <A> ContractFunction<A, Void> write(
      TypeAndVersion contract, String id, String name, AbiTuple<A> inputs) {
    return ContractFunction.write(
        contract, id, name + inputs.type(), inputs, AbiTuple.none(), Access.anyone());
  }

  private static ContractError<String> error(String name) {
    return ContractError.of(name + "()", AbiTuple.of(String.class).build(none -> name));
  }

  private static Bytes separator(String kind) {
    return Bytes.utf8("MANY_CHAIN_MULTI_SIG_DOMAIN_SEPARATOR_" + kind).keccak256();
  }
}
