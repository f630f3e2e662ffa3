package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.evm.internal.send.Order;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a deployment will send and record.
 *
 * @param libraries the linked libraries by the name that the user gave
 */
record Deployment(
    Target target,
    Bytecode bytecode,
    Map<String, Address> libraries,
    BigInteger value,
    SendOptions options,
    Filing filing) {
  /** What no option changes. */
  record Target(
      ContractType contract,
      EvmChain chain,
      ContractConstructor<?> constructor,
      Arguments<?> arguments,
      Bytes encodedArguments) {}

  /** How the address is filed; the type is null until one of several is chosen. */
  record Filing(@Nullable TypeAndVersion type, String qualifier, List<String> labels) {}

  static <A> Deployment of(
      ContractType contract, EvmChain chain, ContractConstructor<A> constructor, A values) {
    Arguments<A> arguments = Arguments.of(constructor.inputs, values);
    Bytes encoded = constructor.inputs.encodeFields(Bytes.EMPTY, arguments.values());
    return new Deployment(
        new Target(contract, requireNonNull(chain, "chain"), constructor, arguments, encoded),
        constructor.bytecode,
        Map.of(),
        BigInteger.ZERO,
        SendOptions.defaults(),
        new Filing(constructor.types.size() == 1 ? constructor.types.get(0) : null, "", List.of()));
  }

  Deployment as(TypeAndVersion type) {
    if (!target.constructor().types.contains(type)) {
      throw new IllegalArgumentException(
          target.contract()
              + " is deployed as one of "
              + target.constructor().types
              + ", not as "
              + type);
    }
    return filed(new Filing(type, filing.qualifier(), filing.labels()));
  }

  Deployment withQualifier(String qualifier) {
    return filed(
        new Filing(filing.type(), requireNonNull(qualifier, "qualifier"), filing.labels()));
  }

  Deployment withLabels(String... labels) {
    return filed(new Filing(filing.type(), filing.qualifier(), List.of(labels)));
  }

  Deployment withLibrary(String name, Address address) {
    Map<String, Address> linked = new TreeMap<>(libraries);
    linked.put(name, address);
    return new Deployment(target, bytecode.link(name, address), linked, value, options, filing);
  }

  Deployment withValue(BigInteger wei) {
    return new Deployment(
        target, bytecode, libraries, Transaction.checkValue(wei), options, filing);
  }

  Deployment withOptions(SendOptions overrides) {
    return new Deployment(target, bytecode, libraries, value, overrides.over(options), filing);
  }

  private Deployment filed(Filing other) {
    return new Deployment(target, bytecode, libraries, value, options, other);
  }

  TypeAndVersion type() {
    if (filing.type() == null) {
      throw new IllegalStateException(
          "choose the type of this "
              + target.contract()
              + " with as(...): one of "
              + target.constructor().types);
    }
    return filing.type();
  }

  Reverts reverts() {
    return new Reverts(target.contract(), "deploy");
  }

  Bytes initCode() {
    return bytecode.toBytes().concat(target.encodedArguments());
  }

  Message message() {
    Bytes initCode = initCode();
    return new Message(target.chain().signerAddress().orElse(null), null, initCode, value);
  }

  Order order(WriteLog log) {
    EvmChain chain = target.chain();
    String call =
        "deploy "
            + Objects.requireNonNullElse(filing.type(), target.contract().typeAndVersion())
            + (filing.qualifier().isEmpty() ? "" : " '" + filing.qualifier() + "'");
    return chain.order(
        new Intent(call, target.arguments()::describe, message()),
        options,
        log,
        (questions, block) -> {
          List<Runnable> checks = new ArrayList<>();
          libraries.forEach(
              (name, address) ->
                  checks.add(chain.requireCode(questions, address, "library " + name, block)));
          return () -> {
            checks.forEach(Runnable::run);
            return true;
          };
        });
  }

  Receipt receipt(Mined mined) {
    return Receipt.of(
        mined,
        requireNonNull(mined.created(), "the receipt names no contract"),
        target.contract().typeAndVersion());
  }
}
