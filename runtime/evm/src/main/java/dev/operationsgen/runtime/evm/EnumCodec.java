package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.util.List;

/** A Solidity enum, which the ABI has as the {@code uint8} of a member's position. */
@SuppressWarnings("EnumOrdinal") // The constants are generated in the order of the members.
final class EnumCodec<E extends Enum<E>> extends AbiCodec<E> {
  private static final AbiCodec<Integer> POSITION = smallInteger("uint8");

  private final String name;
  private final List<E> constants;
  private final List<String> members;

  EnumCodec(Class<E> type, List<String> members) {
    super(POSITION.type(), type, false, Encoder.WORD);
    this.name = type.getSimpleName();
    this.constants = List.of(requireNonNull(type.getEnumConstants()));
    this.members = members;
    if (members.size() != constants.size()) {
      throw new IllegalArgumentException(name + " needs a name for each of its constants");
    }
  }

  @Override
  protected Shape shape() {
    return new Shape.Choice(members);
  }

  @Override
  void write(E value, Encoder out, int at) {
    POSITION.write(value.ordinal(), out, at);
  }

  @Override
  E read(Decoder in, int at) {
    int position = POSITION.read(in, at);
    if (position >= constants.size()) {
      throw new BadValue(
          lacks(position) + ". If the contract has more by now, generate its class again.");
    }
    return constants.get(position);
  }

  @Override
  void writeJson(E value, JsonGenerator json) throws IOException {
    json.writeString(describe(value));
  }

  /** A number is what was stored or written before the class had enums. */
  @Override
  E readJson(JsonParser json) throws IOException {
    if (!json.hasToken(JsonToken.VALUE_STRING) && !json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
      throw new BadValue("the enum " + name + " needs one of " + String.join(", ", members));
    }
    String text = json.getText();
    int position = text.matches("0|[1-9]\\d{0,2}") ? Integer.parseInt(text) : members.indexOf(text);
    if (position < 0 || position >= constants.size()) {
      throw new BadValue(lacks("'" + Printable.of(text) + "'"));
    }
    return constants.get(position);
  }

  private String lacks(Object value) {
    return "the enum "
        + name
        + " has no member "
        + value
        + "; it has "
        + String.join(", ", members);
  }

  @Override
  String describe(E value) {
    return members.get(value.ordinal());
  }
}
