package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Query;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import java.math.BigInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call of one function of one contract, with its arguments encoded. */
record Invocation(
    BoundContract contract,
    Definition definition,
    Reverts reverts,
    Access access,
    Arguments<?> arguments,
    Transaction transaction) {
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
        transaction);
  }

  static Invocation of(BoundContract contract, ContractEntryPoint entryPoint, Bytes data) {
    return new Invocation(
        contract,
        entryPoint.definition(),
        new Reverts(contract.type, entryPoint.name),
        entryPoint.access,
        Arguments.of(RAW_DATA, data),
        new Transaction(contract.address(), data, BigInteger.ZERO));
  }

  Invocation withValue(BigInteger wei) {
    return new Invocation(
        contract,
        definition,
        reverts,
        access,
        arguments,
        new Transaction(transaction.to(), transaction.data(), wei));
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
      if (result.size() == 0) {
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
    json.put("chainSelector", chain().selector().toBigInteger()).set("args", arguments.toJson());
    return transaction.value().signum() == 0 ? json : json.put("value", transaction.value());
  }
}
