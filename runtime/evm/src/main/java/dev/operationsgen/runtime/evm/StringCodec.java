package dev.operationsgen.runtime.evm;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;

/** {@code string}. Text that UTF-8 cannot carry is refused in both directions, never replaced. */
final class StringCodec extends AbiCodec<String> {
  private static final BytesCodec CONTENT = new BytesCodec("bytes");

  StringCodec() {
    super("string", String.class, true, Encoder.WORD);
  }

  @Override
  void write(String value, Encoder out, int at) {
    try {
      CONTENT.write(Bytes.utf8(value), out, at);
    } catch (IllegalArgumentException e) {
      throw new BadValue(String.valueOf(e.getMessage()));
    }
  }

  @Override
  String read(Decoder in, int at) {
    byte[] bytes = CONTENT.read(in, at).array();
    String text = new String(bytes, UTF_8);
    if (text.indexOf(0xFFFD) >= 0 && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      throw new BadValue("the string at byte " + at + " is not valid UTF-8");
    }
    return text;
  }

  @Override
  void writeJson(String value, JsonGenerator json) throws IOException {
    json.writeString(value);
  }

  @Override
  String readJson(JsonParser json) throws IOException {
    return parseText(json, "text", Function.identity());
  }

  @Override
  String describe(String value) {
    return '"' + Printable.of(value.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }
}
