package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.util.List;
import java.util.Optional;

/**
 * One event of a contract. Immutable.
 *
 * @param <E> its record
 */
public final class ContractEvent<E> {
  private final TypeAndVersion contract;
  private final String signature;
  private final Bytes topic;
  private final boolean anonymous;
  private final AbiTuple<E> fields;
  private final int topicCount;

  private ContractEvent(
      TypeAndVersion contract, String signature, boolean anonymous, AbiTuple<E> fields) {
    this.contract = contract;
    this.signature = signature;
    this.topic = Bytes.utf8(signature).keccak256();
    this.anonymous = anonymous;
    this.fields = fields;
    this.topicCount = topicIndex(fields.fields().size());
  }

  /** Defines an event. For generated code. */
  public static <E> ContractEvent<E> of(
      TypeAndVersion contract, String signature, AbiTuple<E> fields) {
    return new ContractEvent<>(contract, signature, false, fields);
  }

  /** Defines an event whose logs carry no signature topic. For generated code. */
  public static <E> ContractEvent<E> anonymous(
      TypeAndVersion contract, String signature, AbiTuple<E> fields) {
    return new ContractEvent<>(contract, signature, true, fields);
  }

  /** Returns a signature such as {@code Transfer(address,address,uint256)}. */
  public String signature() {
    return signature;
  }

  /**
   * Returns the hash of the signature, which is a log's first topic unless the event is anonymous.
   */
  public Bytes topic() {
    return topic;
  }

  /** Returns whether its logs carry no signature topic. */
  public boolean isAnonymous() {
    return anonymous;
  }

  /** Like {@link #decode(List, Bytes)}. It does not look at who emitted the log. */
  public Optional<E> decode(Log log) {
    try {
      return decode(log.topics(), log.data());
    } catch (AbiDecodingException e) {
      throw new AbiDecodingException(
          e.getMessage()
              + " (log "
              + log.logIndex()
              + " of block "
              + log.blockNumber()
              + ", in transaction "
              + log.transactionHash()
              + ")");
    }
  }

  /**
   * Returns the event in a log, or nothing if the topics are another event's. An anonymous event is
   * known by its shape alone: the number of topics, and data that decodes with nothing left over.
   *
   * @throws AbiDecodingException if the topics are this event's and the rest is damaged
   */
  public Optional<E> decode(List<Bytes> topics, Bytes data) {
    if (topics.size() != topicCount || !(anonymous || topics.get(0).equals(topic))) {
      return Optional.empty();
    }
    try {
      Decoder in = Decoder.ofLog(data.array());
      E event = read(topics, in);
      return anonymous && !in.wasReadToEnd() ? Optional.empty() : Optional.of(event);
    } catch (BadValue e) {
      if (anonymous) {
        return Optional.empty();
      }
      throw new AbiDecodingException(
          "cannot decode a log of " + contract.type() + "." + signature + ": " + e.getMessage());
    }
  }

  private E read(List<Bytes> topics, Decoder data) {
    Object[] values = new Object[fields.fields().size()];
    int nextTopic = anonymous ? 0 : 1;
    int head = 0;
    for (int i = 0; i < values.length; i++) {
      AbiTuple.Field<E> field = fields.fields().get(i);
      try {
        if (field.indexed()) {
          values[i] = field.codec().read(new Decoder(topics.get(nextTopic++).array()), 0);
        } else {
          values[i] = field.codec().readMember(data, 0, head);
          head += field.codec().headSize();
        }
      } catch (BadValue e) {
        throw e.inField(field.name());
      }
    }
    return fields.create(values);
  }

  TypeAndVersion contract() {
    return contract;
  }

  int topicCount() {
    return topicCount;
  }

  /** Returns which topic holds the indexed field at a position. */
  int topicIndex(int position) {
    return (anonymous ? 0 : 1)
        + (int) fields.fields().stream().limit(position).filter(AbiTuple.Field::indexed).count();
  }

  boolean matches(Log log) {
    return anonymous
        ? decode(log).isPresent()
        : log.topics().size() == topicCount && log.topics().get(0).equals(topic);
  }

  @Override
  public String toString() {
    return signature;
  }
}
