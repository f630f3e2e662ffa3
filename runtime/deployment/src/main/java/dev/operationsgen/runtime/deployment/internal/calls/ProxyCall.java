package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call of a pipeline that deploys an implementation, for a new proxy or for one that exists. */
public sealed interface ProxyCall extends ContractCall {
  /** A function of the implementation that the proxy runs at once. */
  record Setup(ContractFunction<?, ?> function, Expr args) {
    static Bytes encode(@Nullable Setup setup, Values values) {
      return setup == null ? Bytes.EMPTY : setup.encodeWith(setup.function(), values);
    }

    private <A> Bytes encodeWith(ContractFunction<A, ?> typed, Values values) {
      return typed.encodeCall(values.read(Parameters.of(typed).inputs(), args));
    }

    static JsonNode addTo(ObjectNode json, @Nullable Setup setup, Values values) {
      if (setup != null) {
        json.putObject("call")
            .put("function", setup.function().signature())
            .set("args", values.json(Parameters.of(setup.function()).inputs(), setup.args()));
      }
      return json;
    }
  }

  /**
   * Deploys a contract behind a new proxy.
   *
   * @param admin present for a transparent proxy
   */
  record Behind(Deploy implementation, Contract proxy, @Nullable Expr admin, @Nullable Setup setup)
      implements ProxyCall {
    @Override
    public Document.Value at() {
      return implementation.at();
    }

    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = ((ObjectNode) implementation.toJson(values)).put("proxy", proxy.name());
      if (admin != null) {
        json.set("admin", values.json(AbiCodec.address(), admin));
      }
      return Setup.addTo(json, setup, values);
    }

    public AddressRef make(Environment environment, EvmChain chain, Values values) {
      return environment.deployBehindProxy(
          implementation.bind(chain, values), code -> proxyOf(code, values).bind(chain, values));
    }

    private Deploy proxyOf(Address code, Values values) {
      List<Expr> args =
          Stream.of(
                  Expr.Scalar.of(at(), code.toString()),
                  admin,
                  Expr.Scalar.of(at(), Setup.encode(setup, values).toHex()))
              .filter(Objects::nonNull)
              .toList();
      return new Deploy(
          at(),
          proxy,
          proxy.types().get(0),
          "",
          new Expr.Items(at(), args),
          Map.of(),
          null,
          implementation.salt());
    }
  }

  /**
   * Upgrades a proxy.
   *
   * @param type that under which the datastore has it so far
   */
  record Upgrading(
      String type, Expr proxy, Deploy implementation, @Nullable Setup setup, boolean isForMultisig)
      implements ProxyCall {
    @Override
    public Document.Value at() {
      return implementation.at();
    }

    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = (ObjectNode) implementation.toJson(values);
      json.set("upgrade", values.json(AbiCodec.address(), proxy));
      return Setup.addTo(json, setup, values);
    }

    /** Takes the references that are known so far, for the qualifier that the proxy has there. */
    public WriteOutput make(
        Environment environment, EvmChain chain, Values values, DataStore known) {
      String address = values.address(proxy).toString();
      AddressRef ref =
          known.addresses().on(chain.selector()).type(type).address(address).list().stream()
              .filter(
                  each ->
                      implementation.qualifier().isEmpty()
                          || each.qualifier().equals(implementation.qualifier()))
              .findFirst()
              .orElse(
                  AddressRef.of(
                          chain.selector(),
                          address,
                          new TypeAndVersion(type, implementation.type().version()))
                      .withQualifier(implementation.qualifier()));
      return environment.upgrade(
          ref,
          implementation.bind(chain, values),
          Setup.encode(setup, values),
          write -> isForMultisig ? write.forMultisig() : write);
    }
  }
}
