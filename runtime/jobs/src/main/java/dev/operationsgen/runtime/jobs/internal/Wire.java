package dev.operationsgen.runtime.jobs.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A protobuf message, read by the numbers of its fields. One that is absent has its default. */
record Wire(UnknownFieldSet fields) {
  /** A message that is being written. */
  static final class Out {
    private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

    /** Leaves out an empty text, as a field without presence does. */
    Out text(int number, String text) {
      return text.isEmpty() ? this : texts(number, List.of(text));
    }

    Out texts(int number, List<String> texts) {
      texts.forEach(
          text -> fields.mergeLengthDelimitedField(number, ByteString.copyFromUtf8(text)));
      return this;
    }

    Out number(int number, int value) {
      if (value != 0) {
        fields.mergeVarintField(number, value);
      }
      return this;
    }

    Out message(int number, Out message) {
      fields.mergeLengthDelimitedField(number, ByteString.copyFrom(message.toBytes()));
      return this;
    }

    <T> Out messages(int number, List<T> items, Function<T, Out> writer) {
      items.forEach(item -> message(number, writer.apply(item)));
      return this;
    }

    byte[] toBytes() {
      return fields.build().toByteArray();
    }
  }

  static Wire parse(byte[] bytes) {
    try {
      return new Wire(UnknownFieldSet.parseFrom(bytes));
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException("is not the message that was expected", e);
    }
  }

  private List<ByteString> chunks(int number) {
    return fields.getField(number).getLengthDelimitedList();
  }

  List<String> texts(int number) {
    return chunks(number).stream().map(ByteString::toStringUtf8).toList();
  }

  Optional<String> optionalText(int number) {
    return texts(number).stream().reduce((earlier, later) -> later);
  }

  String text(int number) {
    return optionalText(number).orElse("");
  }

  /** Returns a record's id, whose absence would let an empty reply pass for a result. */
  String id(int number) {
    return optionalText(number)
        .orElseThrow(() -> new IllegalArgumentException("lacks a record, or its id"));
  }

  long number(int number) {
    return fields.getField(number).getVarintList().stream()
        .reduce((earlier, later) -> later)
        .orElse(0L);
  }

  boolean flag(int number) {
    return number(number) != 0;
  }

  /**
   * Returns the member at a number's position, or nothing for one that a later service has added.
   */
  <T> Optional<T> member(int number, List<T> members) {
    long value = number(number);
    return value >= 0 && value < members.size()
        ? Optional.of(members.get((int) value))
        : Optional.empty();
  }

  /** The parts of a message that comes in several are merged. */
  Wire message(int number) {
    return parse(ByteString.copyFrom(chunks(number)).toByteArray());
  }

  Stream<Wire> messages(int number) {
    return chunks(number).stream().map(chunk -> parse(chunk.toByteArray()));
  }

  Instant time(int number) {
    try {
      return Instant.ofEpochSecond(message(number).number(1), message(number).number(2));
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException("has a time that is none", e);
    }
  }
}
