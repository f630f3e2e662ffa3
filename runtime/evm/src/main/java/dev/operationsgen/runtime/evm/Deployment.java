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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that a deployment will send and record.
 *
 * @param libraries the linked libraries by the name that the user gave
 * @param create2 null for a plain creation
 */
record Deployment(
    Target target,
    Bytecode bytecode,
    Map<String, Address> libraries,
    BigInteger value,
    SendOptions options,
    Filing filing,
    @Nullable Create2 create2) {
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
        new Filing(constructor.types.size() == 1 ? constructor.types.get(0) : null, "", List.of()),
        null);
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
    return new Deployment(
        target, bytecode.link(name, address), linked, value, options, filing, create2);
  }

  Deployment withValue(BigInteger wei) {
    return new Deployment(
        target, bytecode, libraries, Transaction.checkValue(wei), options, filing, create2);
  }

  Deployment withOptions(SendOptions overrides) {
    return new Deployment(
        target, bytecode, libraries, value, overrides.over(options), filing, create2);
  }

  Deployment withSalt(Bytes salt, Address factory) {
    return new Deployment(
        target, bytecode, libraries, value, options, filing, new Create2(factory, salt));
  }

  Deployment filed(Filing other) {
    return new Deployment(target, bytecode, libraries, value, options, other, create2);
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
    Address from = target.chain().signerAddress().orElse(null);
    return create2 == null
        ? new Message(from, null, initCode(), value)
        : new Message(from, create2.factory(), create2.salt().concat(initCode()), value);
  }

  Optional<Address> predictedAddress() {
    return Optional.ofNullable(create2).map(it -> it.addressOf(initCode()));
  }

  /** Where a contract is, and its receipt unless it was there already. */
  record Landed(Address address, Optional<Receipt> receipt) {}

  /** Returns where the contract is to be had once the convoy has been sent. */
  Supplier<Landed> join(EvmConvoy convoy, WriteLog log) {
    Optional<SaltedDeployment> salted =
        Optional.ofNullable(create2).map(it -> new SaltedDeployment(this, it));
    Order.Check check = salted.<Order.Check>map(it -> it::check).orElse(Order.Check.NONE);
    Supplier<Optional<Mined>> sent =
        convoy.add(order(log, check), reverts(), predictedAddress().orElse(null));
    return () -> {
      Optional<Receipt> receipt =
          (salted.isPresent() ? salted.get().land(sent, log) : sent.get()).map(this::receipt);
      return new Landed(
          receipt.map(Receipt::contractAddress).or(this::predictedAddress).orElseThrow(), receipt);
    };
  }

  private Order order(WriteLog log, Order.Check own) {
    EvmChain chain = target.chain();
    return chain.order(
        new Intent(call(), this::describe, message()),
        options,
        log,
        (questions, block) -> {
          List<Runnable> checks = new ArrayList<>();
          libraries.forEach(
              (name, address) ->
                  checks.add(chain.requireCode(questions, address, "library " + name, block)));
          BooleanSupplier isToBeSent = own.ask(questions, block);
          return () -> {
            checks.forEach(Runnable::run);
            return isToBeSent.getAsBoolean();
          };
        });
  }

  private String call() {
    TypeAndVersion own = target.contract().typeAndVersion();
    TypeAndVersion type = Objects.requireNonNullElse(filing.type(), own);
    boolean isFiledAsAnother = filing.type() != null && !target.constructor().types.contains(type);
    return Intent.DEPLOY
        + type
        + (filing.qualifier().isEmpty() ? "" : " '" + filing.qualifier() + "'")
        + (isFiledAsAnother ? " from " + own.type() : "");
  }

  private Map<String, String> describe() {
    Map<String, String> facts = new LinkedHashMap<>(target.arguments().describe());
    if (create2 != null) {
      facts.put("CREATE2 salt", create2.salt().toHex());
    }
    return facts;
  }

  private Receipt receipt(Mined mined) {
    return Receipt.of(
        mined,
        requireNonNull(mined.created(), "the receipt names no contract"),
        target.contract().typeAndVersion());
  }
}
