package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** {@code fixedMxN} and {@code ufixedMxN}. A value is never rounded. */
final class DecimalCodec extends WordCodec<BigDecimal> {
  private static final int MAX_WHOLE_DIGITS = 78;

  private final int decimals;

  DecimalCodec(String type) {
    super(type, BigDecimal.class);
    decimals = Integer.parseInt(type.substring(type.lastIndexOf('x') + 1));
  }

  @Override
  void write(BigDecimal value, Encoder out, int at) {
    BigDecimal stripped = value.stripTrailingZeros();
    if (stripped.scale() > decimals) {
      throw new BadValue(value + " has more than the " + decimals + " decimals of " + type());
    }
    if ((long) stripped.precision() - stripped.scale() > MAX_WHOLE_DIGITS) {
      throw outside(value);
    }
    super.write(stripped.setScale(decimals, RoundingMode.UNNECESSARY), out, at);
  }

  @Override
  void writeJson(BigDecimal value, JsonGenerator json) throws IOException {
    json.writeNumber(value);
  }

  @Override
  BigDecimal readJson(JsonParser json) throws IOException {
    boolean isNumber =
        json.hasToken(JsonToken.VALUE_NUMBER_INT) || json.hasToken(JsonToken.VALUE_NUMBER_FLOAT);
    return checked(
        isNumber ? json.getDecimalValue() : parseText(json, "a number", BigDecimal::new));
  }

  @Override
  String describe(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
