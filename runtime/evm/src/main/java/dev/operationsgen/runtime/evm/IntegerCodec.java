package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.BigInteger;
import java.util.function.Function;
import java.util.regex.Pattern;

/** {@code intN} and {@code uintN}. JSON may quote them, as JavaScript must to keep their digits. */
final class IntegerCodec<T extends Number> extends WordCodec<T> {
  private static final Pattern DECIMAL = Pattern.compile("-?[0-9]{1,100}");

  private final Function<BigInteger, T> narrow;

  IntegerCodec(String type, Class<T> javaType, Function<BigInteger, T> narrow) {
    super(type, javaType);
    this.narrow = narrow;
  }

  @Override
  void writeJson(T value, JsonGenerator json) throws IOException {
    if (value instanceof BigInteger big) {
      json.writeNumber(big);
    } else if (value instanceof Integer small) {
      json.writeNumber(small);
    } else {
      json.writeNumber(value.longValue());
    }
  }

  @Override
  T readJson(JsonParser json) throws IOException {
    BigInteger number;
    if (json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
      number = json.getBigIntegerValue();
    } else if (json.hasToken(JsonToken.VALUE_STRING) && DECIMAL.matcher(json.getText()).matches()) {
      number = new BigInteger(json.getText());
    } else {
      throw wrongJson("a whole number", json);
    }
    try {
      return checked(narrow.apply(number));
    } catch (ArithmeticException e) {
      throw outside(number);
    }
  }
}
