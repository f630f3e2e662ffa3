package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Query;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call of one function of one contract, with its arguments encoded.
 *
 * @param needsCode false where the target may be a plain account or a precompile
 */
record Invocation(
    BoundContract contract,
    Definition definition,
    Reverts reverts,
    Access access,
    Arguments<?> arguments,
    Transaction transaction,
    boolean needsCode) {
  private static final AbiTuple<Address> RECIPIENT = AbiTuple.single("to", AbiCodec.address());
  private static final ContractType ETHER =
      ContractType.of(new TypeAndVersion("Ether", "1.0.0"), List.of());
  private static final AbiTuple<Bytes> RAW_DATA = AbiTuple.single("data", AbiCodec.bytes("bytes"));

  static <A> Invocation of(BoundContract contract, ContractFunction<A, ?> function, A values) {
    Arguments<A> arguments = Arguments.of(function.inputs, values);
    Transaction transaction =
        new Transaction(
            contract.address(), function.encodeCall(arguments.values()), BigInteger.ZERO);
    return new Invocation(
        contract,
        function.definition(),
        new Reverts(contract.type, function.name()),
        function.access,
        arguments,
        transaction,
        true);
  }

  static Invocation of(BoundContract contract, ContractEntryPoint entryPoint, Bytes data) {
    return new Invocation(
        contract,
        entryPoint.definition(),
        new Reverts(contract.type, entryPoint.name),
        entryPoint.access,
        Arguments.of(RAW_DATA, data),
        new Transaction(contract.address(), data, BigInteger.ZERO),
        true);
  }

  static Invocation ofTransfer(EvmChain chain, Address to, BigInteger wei) {
    return new Invocation(
        ETHER.at(chain, to),
        new Definition("evm:transfer", "1.0.0", "Transfers ether"),
        new Reverts(ETHER, "transfer"),
        Access.anyone(),
        Arguments.of(RECIPIENT, to),
        new Transaction(to, Bytes.EMPTY, wei),
        false);
  }

  Invocation withValue(BigInteger wei) {
    Transaction paying = new Transaction(transaction.to(), transaction.data(), wei);
    return new Invocation(contract, definition, reverts, access, arguments, paying, needsCode);
  }

  Invocation forMultisig() {
    return new Invocation(
        contract, definition, reverts, Access.ONLY_MULTISIG, arguments, transaction, needsCode);
  }

  Invocation allowingNoCode() {
    return new Invocation(contract, definition, reverts, access, arguments, transaction, false);
  }

  EvmChain chain() {
    return contract.chain;
  }

  Message message(@Nullable Address from) {
    return new Message(from, transaction.to(), transaction.data(), transaction.value());
  }

  /** Runs the call on the node's newest block, and changes nothing. */
  Bytes call(@Nullable Address from) {
    return ask(chain().node.questions(), from, chain().node.newest()).get();
  }

  /** Adds the call to a batch. */
  Supplier<Bytes> ask(Questions questions, @Nullable Address from, String block) {
    Query<Bytes> query = Eth.call(message(from), block);
    Answer<Bytes> answer = questions.add(query);
    return () -> {
      Bytes result = reverts.decoding(answer::get);
      if (result.size() == 0 && needsCode) {
        // An address without code answers every call with nothing, and so does a node that lags.
        chain().requireCode(transaction.to(), reverts.callName(), block);
        result = reverts.decoding(() -> chain().node.ask(query).get());
      }
      // No function returns a selector and whole words, but some nodes give revert data as a
      // result.
      if (result.size() % Encoder.WORD == 4 && arguments.codec() != RAW_DATA) {
        throw reverts.exception(result, "", null);
      }
      return result;
    };
  }

  String describe() {
    return reverts.callName() + arguments.summary() + " at " + transaction.to();
  }

  String identity(String kind) {
    return chain().identity(kind, message(chain().signerAddress().orElse(null)));
  }

  JsonNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("address", transaction.to().toString());
    if (arguments.codec() == RECIPIENT) {
      // Writes are compared part by part, and another recipient is one edit.
      json.remove("address");
    }
    json.put("chainSelector", chain().selector().toBigInteger()).set("args", arguments.toJson());
    return transaction.value().signum() == 0 ? json : json.put("value", transaction.value());
  }
}
