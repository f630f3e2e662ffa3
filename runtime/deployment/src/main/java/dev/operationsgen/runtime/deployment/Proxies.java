package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.evm.internal.Erc1967;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.ContractUtils;

/**
 * Deploys and upgrades ERC-1967 proxies for one changeset. A proxy is filed under its
 * implementation's type, since that is where calls of this type have to go.
 */
record Proxies(Environment environment) {
  /** The admin that a proxy has made for itself, if any. */
  private record Made(Optional<Address> admin) {}

  /**
   * Where an upgrade goes.
   *
   * @param admin the ProxyAdmin of a transparent proxy
   * @param hasPlainForm whether there is a function to upgrade without a call, as before
   *     OpenZeppelin 5, whose other function calls even with no data
   */
  private record Route(Optional<Address> admin, boolean hasPlainForm) {}

  AddressRef deploy(
      DeployCall<?> implementation, Function<Address, ? extends DeployCall<?>> proxy) {
    EvmChain chain = chainOf(implementation);
    AddressRef key = asProxy(implementation.refAt(Address.ZERO));
    Address code = deployImplementation(implementation);
    DeployCall<?> own = proxy.apply(code);
    AddressRef ref = environment.deployIfAbsent(filedAs(key, own));
    Upgrade wanted = new Upgrade(chain.selector(), Address.of(ref), code);
    Made made =
        record(
            "proxy:check",
            "Checks a new proxy",
            chain,
            wanted,
            Made.class,
            () -> check(chain, ref, wanted));
    made.admin()
        .ifPresent(
            admin ->
                file(
                    AddressRef.of(
                            chain.selector(),
                            admin.toString(),
                            new TypeAndVersion(Upgrade.ADMIN, own.definition().version()))
                        .withQualifier(
                            key.type()
                                + (key.qualifier().isEmpty() ? "" : "-" + key.qualifier()))));
    return ref;
  }

  private Made check(EvmChain chain, AddressRef ref, Upgrade wanted) {
    Optional<Address> found = chain.implementationOf(wanted.proxy());
    if (stored(ref).isEmpty()) {
      wanted.require(chain);
    } else if (found.isEmpty()) {
      throw new UnrecoverableException(
          "the datastore has "
              + ref
              + ", which is no proxy; give the new one its own withQualifier(...)");
    } else if (!found.get().equals(wanted.implementation())) {
      Warnings.warn(
          LoggerFactory.getLogger(Environment.class),
          "the datastore has proxy "
              + ref
              + ", which keeps its implementation "
              + found.get()
              + "; only an upgrade changes that");
    }
    String firstChild =
        ContractUtils.generateContractAddress(wanted.proxy().toString(), BigInteger.ONE);
    return new Made(
        Erc1967.admin(Connections.node(chain), wanted.proxy())
            .filter(Address.of(firstChild)::equals));
  }

  WriteOutput upgrade(
      AddressRef proxy,
      DeployCall<?> implementation,
      Bytes call,
      UnaryOperator<WriteCall<?>> adjust) {
    EvmChain chain = chainOf(implementation);
    if (!proxy.chainSelector().equals(chain.selector())) {
      throw new IllegalArgumentException(
          proxy + " cannot get an implementation on chain " + chain.selector());
    }
    Address address = Address.of(proxy);
    AddressRef upgraded = asProxy(implementation.refAt(address).withQualifier(proxy.qualifier()));
    Route route =
        record(
            "proxy:inspect",
            "Finds how a proxy is upgraded",
            chain,
            upgraded,
            Route.class,
            () -> inspect(chain, upgraded));
    Upgrade wanted = new Upgrade(chain.selector(), address, deployImplementation(implementation));
    WriteOutput output =
        environment
            .bundle()
            .execute(adjust.apply(write(chain, proxy, route, wanted.implementation(), call)))
            .output();
    if (output.executed()) {
      record(
          "proxy:confirm",
          "Checks a proxy's slot",
          chain,
          wanted,
          Upgrade.class,
          () -> {
            wanted.require(chain);
            return wanted;
          });
    } else {
      record(
          Upgrade.EXPECT,
          "Notes what a proxy's slot is to hold",
          chain,
          wanted,
          Upgrade.class,
          () -> wanted);
    }
    file(upgraded);
    return output;
  }

  private Route inspect(EvmChain chain, AddressRef upgraded) {
    Node node = Connections.node(chain);
    Address proxy = Address.of(upgraded);
    Address current =
        chain
            .implementationOf(proxy)
            .orElseThrow(
                () ->
                    new UnrecoverableException(
                        proxy + " is not an ERC-1967 proxy: its slot holds no implementation"));
    for (AddressRef other : stored(upgraded)) {
      if (!RecordKey.sameAddress(other.address(), upgraded.address())) {
        throw new UnrecoverableException(
            "the datastore has "
                + other
                + ", which a lookup would give in place of proxy "
                + proxy
                + ". Give the new implementation another version, or take that reference out.");
      }
    }
    Optional<Address> admin = Erc1967.admin(node, proxy);
    if (admin.isEmpty()) {
      return new Route(
          admin,
          Stream.of(proxy, current)
              .anyMatch(each -> hasFunction(node, each, "upgradeTo(address)")));
    }
    // The transparent proxies that an account can administer itself all have the plain form.
    return hasFunction(node, admin.get(), "upgradeAndCall(address,address,bytes)")
        ? new Route(admin, hasFunction(node, admin.get(), "upgrade(address,address)"))
        : new Route(Optional.empty(), true);
  }

  /** A contract's dispatcher pushes the selector of each function. */
  private static boolean hasFunction(Node node, Address contract, String signature) {
    String push = "63" + Bytes.utf8(signature).keccak256().toHex().substring(2, 10);
    return node.ask(Eth.code(contract, node.newest())).require().toHex().contains(push);
  }

  private static WriteCall<?> write(
      EvmChain chain, AddressRef proxy, Route route, Address implementation, Bytes call) {
    boolean isPlain = route.hasPlainForm() && call.size() == 0;
    List<Object> arguments =
        new ArrayList<>(isPlain ? List.of(implementation) : List.of(implementation, call));
    TypeAndVersion type = proxy.typeAndVersion();
    String declaration =
        isPlain
            ? "upgradeTo(address newImplementation)"
            : "upgradeToAndCall(address newImplementation,bytes data)";
    if (route.admin().isPresent()) {
      arguments.add(0, Address.of(proxy));
      type = new TypeAndVersion(Upgrade.ADMIN, "1.0.0");
      declaration =
          isPlain
              ? "upgrade(address proxy,address implementation)"
              : "upgradeAndCall(address proxy,address implementation,bytes data)";
    }
    return ContractType.of(type, List.of())
        .at(chain, route.admin().orElse(Address.of(proxy)))
        .write(TextAbi.write(type, declaration, Access.auto()), new Row(arguments));
  }

  /** It is named by its code, so that changed code under an old version is never passed over. */
  private Address deployImplementation(DeployCall<?> implementation) {
    AddressRef own = implementation.refAt(Address.ZERO);
    AddressRef key =
        AddressRef.of(
                own.chainSelector(),
                own.address(),
                new TypeAndVersion(own.type() + KnownContracts.IMPLEMENTATION, own.version()))
            .withQualifier(actionOf(implementation).code().substring(2, 14));
    return Address.of(environment.deployIfAbsent(filedAs(key, implementation)));
  }

  private List<AddressRef> stored(AddressRef key) {
    return environment.dataStore().refs.get(RecordKey.of(key));
  }

  private static AddressRef asProxy(AddressRef ref) {
    return ref.withLabels(
        Stream.concat(ref.labels().stream(), Stream.of(Upgrade.LABEL)).toArray(String[]::new));
  }

  private void file(AddressRef ref) {
    record(Outputs.FILE, "Adds a reference to the datastore", "", ref, AddressRef.class, () -> ref);
  }

  private <O> O record(
      String id, String description, Object chain, Object input, Class<O> type, Supplier<O> work) {
    return Marks.once(environment.bundle(), id, description, chain, input, type, work);
  }

  private static DeployCall<?> filedAs(AddressRef key, DeployCall<?> call) {
    return (DeployCall<?>) actionOf(call).filedAs(key);
  }

  private static Action.Deploy actionOf(DeployCall<?> call) {
    return (Action.Deploy) Action.of(call);
  }

  private static EvmChain chainOf(DeployCall<?> call) {
    return (EvmChain) actionOf(call).chain();
  }
}
