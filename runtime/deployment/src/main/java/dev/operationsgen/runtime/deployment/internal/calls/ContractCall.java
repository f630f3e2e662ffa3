package dev.operationsgen.runtime.deployment.internal.calls;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractEntryPoint;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractOperation;
import dev.operationsgen.runtime.evm.DecodedCall;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.PayableCall;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.evm.internal.abi.Shaped;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.Document;
import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One item of a step's {@code calls}. */
public sealed interface ContractCall
    permits ContractCall.Deploy,
        ContractCall.Write,
        ContractCall.Transfer,
        Question,
        ProxyCall,
        SolanaCall,
        JobCall {
  AbiCodec<BigInteger> WEI = AbiCodec.bigInteger("uint256");
  AbiCodec<Bytes> SALT = AbiCodec.bytes("bytes32");
  AbiTuple<Bytes> RAW_DATA = AbiTuple.single("data", AbiCodec.bytes("bytes"));

  Document.Value at();

  default boolean needsDeployer() {
    return !(this instanceof Question || this instanceof JobCall);
  }

  /** Converts every value. Journals keep the result, so its form may not change. */
  JsonNode toJson(Values values);

  private static ObjectNode json(String kind, String what, String version) {
    return JsonNodeFactory.instance.objectNode().put(kind, what).put("version", version);
  }

  private static JsonNode weiJson(@Nullable Expr value, Values values) {
    return value == null ? BigIntegerNode.valueOf(BigInteger.ZERO) : values.json(WEI, value);
  }

  /** A deployment through CREATE2. Without a factory it takes the usual one. */
  record Salt(Expr word, @Nullable Expr factory) {
    DeployCall<?> applyTo(DeployCall<?> call, Values values) {
      Bytes salt = values.read(SALT, word);
      return factory == null ? call.withSalt(salt) : call.withSalt(salt, values.address(factory));
    }
  }

  /** Deploys a contract unless the datastore has it. */
  record Deploy(
      Document.Value at,
      Contract contract,
      TypeAndVersion type,
      String qualifier,
      Expr args,
      Map<String, Expr> libraries,
      @Nullable Expr value,
      @Nullable Salt salt)
      implements ContractCall {
    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = json("deploy", type.type(), type.version()).put("qualifier", qualifier);
      json.set(
          "args", values.json(Parameters.of(contract.constructor().orElseThrow()).inputs(), args));
      ObjectNode linked = json.putObject("libraries");
      libraries.forEach(
          (name, address) -> linked.set(name, values.json(AbiCodec.address(), address)));
      if (salt != null) {
        json.set("salt", values.json(SALT, salt.word()));
        Optional.ofNullable(salt.factory())
            .ifPresent(factory -> json.set("factory", values.json(AbiCodec.address(), factory)));
      }
      return json.set("value", weiJson(value, values));
    }

    public DeployCall<?> bind(EvmChain chain, Values values) {
      DeployCall<?> call = start(contract.constructor().orElseThrow(), chain, values).as(type);
      for (Map.Entry<String, Expr> library : libraries.entrySet()) {
        call = call.withLibrary(library.getKey(), values.address(library.getValue()));
      }
      return (salt == null ? call : salt.applyTo(call, values)).withQualifier(qualifier);
    }

    private <A> DeployCall<?> start(
        ContractConstructor<A> constructor, EvmChain chain, Values values) {
      A arguments = values.read(Parameters.of(constructor).inputs(), args);
      return contract
          .type()
          .deployPayable(chain, constructor, arguments, bound -> bound)
          .withValue(value == null ? BigInteger.ZERO : values.read(WEI, value));
    }
  }

  /**
   * A function of a contract that exists.
   *
   * @param target its address
   * @param stored the target as a journal keeps it, where the version stands apart
   */
  record Callee(
      Contract contract, ContractOperation operation, Expr target, Expr stored, Expr args) {
    static AbiTuple<?> inputsOf(ContractOperation operation) {
      if (operation instanceof ContractFunction<?, ?> function) {
        return Parameters.of(function).inputs();
      }
      return Contract.nameOf(operation).equals("receive") ? AbiTuple.none() : RAW_DATA;
    }

    ObjectNode toJson(String kind, Values values) {
      ObjectNode json = json(kind, contract.name() + "." + operation, contract.version());
      json.set("at", values.json(AbiCodec.address(), stored));
      return json.set("args", values.json(inputsOf(operation), args));
    }

    BoundContract bind(EvmChain chain, Values values) {
      return contract.type().at(chain, values.address(target));
    }
  }

  /** Pays ether to any account. */
  record Transfer(Document.Value at, Expr to, Expr value, boolean isForMultisig)
      implements ContractCall {
    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = JsonNodeFactory.instance.objectNode();
      json.set("transfer", values.json(AbiCodec.address(), to));
      return json.set("value", weiJson(value, values));
    }

    public WriteCall<?> bind(EvmChain chain, Values values) {
      WriteCall<?> call = chain.transfer(values.address(to), values.read(WEI, value));
      return isForMultisig ? call.forMultisig() : call;
    }
  }

  /** Sends a write, or prepares it for the multisig. */
  record Write(
      Document.Value at,
      Callee callee,
      @Nullable Expr value,
      boolean isForMultisig,
      boolean allowsNoCode,
      SendOptions options)
      implements ContractCall {
    @Override
    public JsonNode toJson(Values values) {
      return callee.toJson("write", values).set("value", weiJson(value, values));
    }

    public WriteCall<?> bind(EvmChain chain, Values values) {
      BoundContract target = callee.bind(chain, values);
      PayableCall<?> call =
          callee.operation() instanceof ContractFunction<?, ?> function
              ? start(target, function, values)
              : target.payable(
                  (ContractEntryPoint) callee.operation(),
                  Callee.inputsOf(callee.operation()) != RAW_DATA
                      ? Bytes.EMPTY
                      : values.read(RAW_DATA, callee.args()));
      call = value == null ? call : call.withValue(values.read(WEI, value));
      call = allowsNoCode ? call.allowingNoCode() : call;
      return (isForMultisig ? call.forMultisig() : call).withOptions(options);
    }

    private <A> PayableCall<?> start(
        BoundContract target, ContractFunction<A, ?> function, Values values) {
      return target.payable(function, values.read(Parameters.of(function).inputs(), callee.args()));
    }
  }

  /** Reads, and with an expected value compares. */
  record Read(Document.Value at, Callee callee, @Nullable Expr expected) implements Question {
    @Override
    public Question bare() {
      return new Read(at, callee, null);
    }

    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = callee.toJson("read", values);
      return expected == null ? json : json.set("equals", values.json(resultCodec(), expected));
    }

    private ContractFunction<?, ?> function() {
      return (ContractFunction<?, ?>) callee.operation();
    }

    private Map<String, Shaped<?>> outputs() {
      return ((Shape.Tuple) Shape.of(requireNonNull(Parameters.of(function()).outputs()))).fields();
    }

    /** One result stands for itself, and several are a map or a list. */
    private Shaped<?> resultCodec() {
      return outputs().size() == 1
          ? outputs().values().iterator().next()
          : requireNonNull(Parameters.of(function()).outputs());
    }

    @Override
    public Reading ask(Chain chain, ChainValues variables) {
      return ask(function(), (EvmChain) chain, new Values(variables));
    }

    private <A, R> Reading ask(ContractFunction<A, R> function, EvmChain chain, Values values) {
      Parameters<A, R> parameters = Parameters.of(function);
      A arguments = values.read(parameters.inputs(), callee.args());
      BoundContract target = callee.bind(chain, values);
      JsonNode wanted =
          expected == null ? NullNode.getInstance() : normalized(resultCodec(), expected, values);
      JsonNode all;
      try {
        all =
            Shape.write(
                requireNonNull(parameters.outputs()), target.read(function, arguments).call());
      } catch (AbiDecodingException e) {
        throw new OperationException(
            e.getMessage() + ". Is " + target.address() + " a " + callee.contract().name() + "?",
            e);
      }
      DecodedCall<?> decoded =
          callee.contract().type().decodeCall(function.encodeCall(arguments)).orElseThrow();
      return new Reading(
          callee.contract().name()
              + "."
              + Printable.shortened(decoded.toString(), 300)
              + " at "
              + target.address(),
          all.size() == 1 ? all.elements().next() : all,
          wanted);
    }

    private static <T> JsonNode normalized(Shaped<T> codec, Expr value, Values values) {
      return Shape.write(codec, values.read(codec, value));
    }
  }
}
