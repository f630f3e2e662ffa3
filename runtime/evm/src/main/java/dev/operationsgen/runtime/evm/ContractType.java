package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.abi.LoadedContracts;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * All that a generated class knows of its contract, found in its {@code CONTRACT} constant. It
 * decodes calldata and revert data whose function or error is not known beforehand. Immutable.
 */
public final class ContractType {
  private static final ContractError<String> MESSAGE =
      ContractError.of("Error(string)", AbiTuple.single("message", AbiCodec.string()));
  private static final ContractError<BigInteger> PANIC =
      ContractError.of("Panic(uint256)", AbiTuple.single("code", AbiCodec.bigInteger("uint256")));

  private final TypeAndVersion typeAndVersion;
  private final List<ContractOperation> operations;
  private final List<ContractEvent<?>> events;
  private final List<ContractError<?>> errors;

  private ContractType(
      TypeAndVersion typeAndVersion,
      List<ContractOperation> operations,
      List<ContractEvent<?>> events,
      List<ContractError<?>> errors) {
    this.typeAndVersion = typeAndVersion;
    this.operations = List.copyOf(operations);
    this.events = List.copyOf(events);
    this.errors = List.copyOf(errors);
  }

  /** Defines a contract without events or errors. For generated code. */
  public static ContractType of(TypeAndVersion typeAndVersion, List<ContractOperation> operations) {
    return new ContractType(typeAndVersion, operations, List.of(), List.of());
  }

  /** Returns a copy with these events. For generated code. */
  public ContractType withEvents(ContractEvent<?>... all) {
    return new ContractType(typeAndVersion, operations, List.of(all), errors);
  }

  /** Returns a copy with these errors. For generated code. */
  public ContractType withErrors(ContractError<?>... all) {
    ContractType whole = new ContractType(typeAndVersion, operations, events, List.of(all));
    LoadedContracts.add(whole);
    return whole;
  }

  /** Returns the contract's name and version. */
  public TypeAndVersion typeAndVersion() {
    return typeAndVersion;
  }

  /** Returns the contract's events. */
  public List<ContractEvent<?>> events() {
    return events;
  }

  /** Returns the contract's custom errors. */
  public List<ContractError<?>> errors() {
    return errors;
  }

  /**
   * Returns the generated function and the arguments that calldata holds, or nothing if its
   * selector is not that of a generated function.
   *
   * @throws AbiDecodingException if the selector is known and the rest is damaged
   */
  public Optional<DecodedCall<?>> decodeCall(Bytes calldata) {
    for (ContractOperation operation : operations) {
      if (operation instanceof ContractFunction<?, ?> function
          && calldata.startsWith(function.selector())) {
        return Optional.of(new DecodedCall<>(function, calldata));
      }
    }
    return Optional.empty();
  }

  /** Returns what revert data means to this contract. */
  public RevertReason decodeRevert(Bytes data) {
    return MESSAGE
        .decode(data)
        .<RevertReason>map(RevertReason.Message::new)
        .or(() -> PANIC.decode(data).map(RevertReason.Panic::new))
        .or(() -> errors.stream().flatMap(error -> error.reason(data).stream()).findFirst())
        .orElse(new RevertReason.Unknown(data));
  }

  /** Binds to an address. For generated code. */
  public BoundContract at(EvmChain chain, Address address) {
    return new BoundContract(
        this, requireNonNull(chain, "chain"), requireNonNull(address, "address"));
  }

  /** Binds to a reference, which must be to this chain. For generated code. */
  public BoundContract at(EvmChain chain, AddressRef ref) {
    if (!ref.chainSelector().equals(chain.selector())) {
      throw new IllegalArgumentException(ref + " cannot be used on chain " + chain.selector());
    }
    return at(chain, Address.of(ref));
  }

  /** Starts a deployment. For generated code. */
  public <A, C> DeployCall<C> deploy(
      EvmChain chain,
      ContractConstructor<A> constructor,
      A arguments,
      Function<BoundContract, C> wrapper) {
    return new DeployCall<>(Deployment.of(this, chain, constructor, arguments), wrapper);
  }

  /** Starts a deployment whose constructor is payable. For generated code. */
  public <A, C> PayableDeployCall<C> deployPayable(
      EvmChain chain,
      ContractConstructor<A> constructor,
      A arguments,
      Function<BoundContract, C> wrapper) {
    return new PayableDeployCall<>(Deployment.of(this, chain, constructor, arguments), wrapper);
  }

  List<ContractOperation> operations() {
    return operations;
  }

  boolean hasNamedEventFor(Log log) {
    return events.stream().anyMatch(event -> !event.isAnonymous() && event.matches(log));
  }

  @Override
  public String toString() {
    return typeAndVersion.toString();
  }
}
