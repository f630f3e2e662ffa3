package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;

/** {@code bool}. */
final class BoolCodec extends WordCodec<Boolean> {
  BoolCodec() {
    super("bool", Boolean.class);
  }

  @Override
  void writeJson(Boolean value, JsonGenerator json) throws IOException {
    json.writeBoolean(value);
  }

  @Override
  Boolean readJson(JsonParser json) throws IOException {
    if (!json.hasToken(JsonToken.VALUE_TRUE) && !json.hasToken(JsonToken.VALUE_FALSE)) {
      throw wrongJson("true or false", json);
    }
    return json.getBooleanValue();
  }
}
