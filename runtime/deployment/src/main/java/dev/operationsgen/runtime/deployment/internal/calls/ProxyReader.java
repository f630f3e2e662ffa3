package dev.operationsgen.runtime.deployment.internal.calls;

import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractOperation;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a {@code deploy}, which may have a {@code proxy}, and an {@code upgrade}. */
record ProxyReader(CallReader reader) {
  private static final String PLAIN = "(address,bytes)";
  private static final String TRANSPARENT = "(address,address,bytes)";

  ContractCall deploy(Document.Value call) {
    Document.Value name = call.get("deploy");
    ContractCall.Deploy contract = reader.deploy(call, name, word(name));
    Document.Value proxy = call.get("proxy");
    if (proxy.json().isMissingNode()) {
      if (!call.get("call").json().isMissingNode()) {
        throw call.get("call").errorAtKey("is a proxy's initializer, and needs 'proxy'");
      }
      return contract;
    } else if (contract.value() != null) {
      throw call.get("value").errorAtKey("cannot stand beside 'proxy'; send it with a later call");
    } else if (!call.has("call")) {
      reader
          .problems()
          .warn(
              proxy.keyPosition(),
              "the proxy has no 'call' to initialize it, so anyone can do that first");
    }
    return behind(contract, proxy, setup(call.get("call"), contract));
  }

  private ContractCall behind(
      ContractCall.Deploy contract, Document.Value proxy, ProxyCall.@Nullable Setup setup) {
    boolean isMap = proxy.json().isObject();
    if (isMap) {
      reader.problems().keys(proxy, List.of("contract", "version", "admin"));
    }
    Document.Value name = isMap ? proxy.get("contract") : proxy;
    Contract own = reader.contract(word(name), name, proxy);
    String inputs = own.constructor().map(it -> Parameters.of(it).inputs().type()).orElse("");
    Expr admin = isMap ? reader.optional(proxy.get("admin")) : null;
    if (!inputs.equals(PLAIN) && !inputs.equals(TRANSPARENT)) {
      throw name.error(
          "must be a proxy with bytecode, whose constructor takes "
              + PLAIN
              + " as ERC1967Proxy's does, or "
              + TRANSPARENT
              + " as TransparentUpgradeableProxy's does");
    } else if (inputs.equals(TRANSPARENT) && admin == null) {
      throw proxy.error(
          "a transparent proxy needs who may upgrade it: {contract: "
              + own.name()
              + ", admin: ADDRESS}");
    } else if (inputs.equals(PLAIN) && admin != null) {
      throw proxy
          .get("admin")
          .errorAtKey(own.name() + " has no admin; its implementation says who may upgrade it");
    }
    return new ProxyCall.Behind(contract, own, admin, setup);
  }

  ContractCall upgrade(Document.Value call) {
    Document.Value proxy = call.get("upgrade");
    String type = word(proxy);
    if (!type.matches("[^@/]+")) {
      throw proxy.error("must be the proxy's type; choose among several with 'qualifier' or 'at'");
    }
    Document.Value name = call.get("to").json().isMissingNode() ? proxy : call.get("to");
    ContractCall.Deploy contract = reader.deploy(call, name, word(name));
    Expr at = reader.optional(call.get("at"));
    AddressName stored =
        new AddressName(type, null, reader.text(call.get("qualifier")).orElse(null));
    return new ProxyCall.Upgrading(
        type,
        at != null ? at : CallReader.lookUp(proxy, stored),
        contract,
        setup(call.get("call"), contract),
        reader.flag(call.get("for_multisig")));
  }

  private ProxyCall.@Nullable Setup setup(Document.Value call, ContractCall.Deploy implementation) {
    if (call.json().isMissingNode()) {
      return null;
    }
    boolean isMap = call.json().isObject();
    if (isMap) {
      reader.problems().keys(call, List.of("function", "args"));
    }
    Document.Value name = isMap ? call.get("function") : call;
    Expr args = isMap ? reader.args(call) : new Expr.Items(call, List.of());
    ContractOperation operation =
        CallReader.operation(implementation.contract(), word(name).replace(" ", ""), name, args);
    if (!(operation instanceof ContractFunction<?, ?> function) || CallReader.isRead(function)) {
      throw name.error("must be a function that changes state, such as initialize");
    }
    return new ProxyCall.Setup(function, args);
  }

  private String word(Document.Value name) {
    return reader.variables().expand(name).plain();
  }
}
