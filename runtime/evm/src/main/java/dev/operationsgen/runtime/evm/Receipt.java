package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.internal.Warnings;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A transaction that was mined and succeeded. Immutable. */
public final class Receipt {
  private static final Logger LOG = LoggerFactory.getLogger(Receipt.class);

  /** The stored form. */
  private record Fields(
      Bytes transactionHash,
      long blockNumber,
      Bytes blockHash,
      Address contractAddress,
      String contractType,
      long gasUsed,
      BigInteger effectiveGasPrice,
      List<Log> logs) {}

  @JsonValue private final Fields fields;

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  private Receipt(Fields fields) {
    this.fields = fields;
  }

  static Receipt of(Mined mined, Address contract, TypeAndVersion type) {
    return new Receipt(
        new Fields(
            mined.hash(),
            mined.blockNumber(),
            mined.blockHash(),
            contract,
            type.type(),
            mined.gasUsed(),
            mined.gasPrice(),
            mined.logs()));
  }

  /** Returns the hash of the version that was mined. */
  public Bytes transactionHash() {
    return fields.transactionHash();
  }

  /** Returns the number of its block. */
  public long blockNumber() {
    return fields.blockNumber();
  }

  /** Returns the hash of its block. */
  public Bytes blockHash() {
    return fields.blockHash();
  }

  /** Returns the contract that was called or deployed. */
  public Address contractAddress() {
    return fields.contractAddress();
  }

  /** Returns the gas that was paid for. */
  public long gasUsed() {
    return fields.gasUsed();
  }

  /** Returns the wei paid per gas, or zero where the node does not say. */
  public BigInteger effectiveGasPrice() {
    return fields.effectiveGasPrice();
  }

  /** Returns the logs of all contracts, in order. */
  public List<Log> logs() {
    return List.copyOf(fields.logs());
  }

  /**
   * Returns the events of one kind that the called or deployed contract emitted. Another contract's
   * log with the same topic is left out.
   *
   * @throws IllegalArgumentException if the event is of another generated class and other contracts
   *     emitted it; {@link #events(ContractEvent, Address)} says which one is meant
   */
  public <E> List<E> events(ContractEvent<E> event) {
    if (event.contract().type().equals(fields.contractType())) {
      return events(event, contractAddress());
    }
    List<Address> emitters =
        fields.logs().stream().filter(event::matches).map(Log::address).distinct().toList();
    String advice =
        event.signature()
            + " is an event of "
            + event.contract().type()
            + ", but the transaction went to a "
            + fields.contractType()
            + "; name its emitter, one of "
            + emitters
            + ", with events(event, address)";
    if (emitters.stream().anyMatch(emitter -> !emitter.equals(contractAddress()))) {
      throw new IllegalArgumentException(advice);
    }
    if (!emitters.isEmpty()) {
      Warnings.warn(LOG, advice);
    }
    return List.of();
  }

  /** Returns the events of one kind that the contract at an address emitted. */
  public <E> List<E> events(ContractEvent<E> event, Address emitter) {
    return fields.logs().stream()
        .filter(log -> log.address().equals(emitter))
        .flatMap(log -> event.decode(log).stream())
        .toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Receipt receipt && fields.equals(receipt.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return "transaction " + transactionHash() + " in block " + blockNumber();
  }
}
