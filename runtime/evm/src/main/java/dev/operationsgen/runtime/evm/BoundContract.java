package dev.operationsgen.runtime.evm;

import java.util.function.Function;

/**
 * A contract at an address of a chain. Each generated class holds one and makes its calls through
 * it.
 */
public final class BoundContract {
  final ContractType type;
  final EvmChain chain;
  private final Address address;

  BoundContract(ContractType type, EvmChain chain, Address address) {
    this.type = type;
    this.chain = chain;
    this.address = address;
  }

  /** Returns the contract's address. */
  public Address address() {
    return address;
  }

  /** Checks and encodes the arguments of a read. */
  public <A, R> ReadCall<R> read(ContractFunction<A, R> function, A arguments) {
    return new ReadCall<>(Invocation.of(this, function, arguments), function);
  }

  /** Checks and encodes the arguments of a write. */
  public <A, R> WriteCall<R> write(ContractFunction<A, R> function, A arguments) {
    return new WriteCall<>(
        Invocation.of(this, function, arguments), function::decodeResult, SendOptions.defaults());
  }

  /** Starts a call of a {@code fallback} function. */
  public WriteCall<Bytes> write(ContractEntryPoint entryPoint, Bytes data) {
    return new WriteCall<>(
        Invocation.of(this, entryPoint, data), Function.identity(), SendOptions.defaults());
  }

  /** Checks and encodes the arguments of a write that takes ether. */
  public <A, R> PayableCall<R> payable(ContractFunction<A, R> function, A arguments) {
    return new PayableCall<>(
        Invocation.of(this, function, arguments), function::decodeResult, SendOptions.defaults());
  }

  /** Starts a call of a {@code receive} function or a payable {@code fallback}. */
  public PayableCall<Bytes> payable(ContractEntryPoint entryPoint, Bytes data) {
    return new PayableCall<>(
        Invocation.of(this, entryPoint, data), Function.identity(), SendOptions.defaults());
  }

  /** Starts a search for events. */
  public <E> EventQuery<E> events(ContractEvent<E> event) {
    return new EventQuery<>(this, event);
  }

  @Override
  public String toString() {
    return type + " at " + address + " on chain " + chain.selector();
  }
}
