package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.io.IOException;
import java.nio.ByteBuffer;

/** {@code address}. Going through headlong's address class would cost a hash per value. */
final class AddressCodec extends AbiCodec<Address> {
  AddressCodec() {
    super("address", Address.class, false, Encoder.WORD);
  }

  @Override
  void write(Address value, Encoder out, int at) {
    out.at(at + Encoder.WORD - Address.SIZE).put(value.toBytes().array());
  }

  @Override
  Address read(Decoder in, int at) {
    ByteBuffer word = in.at(at, Encoder.WORD);
    if (word.getLong() != 0 || word.getInt() != 0) {
      throw new BadValue("the word at byte " + at + " is not an address");
    }
    byte[] bytes = new byte[Address.SIZE];
    word.get(bytes);
    return new Address(new Bytes(bytes));
  }

  @Override
  void writeJson(Address value, JsonGenerator json) throws IOException {
    json.writeString(value.toString());
  }

  @Override
  Address readJson(JsonParser json) throws IOException {
    return parseText(json, "quoted hex", Address::of);
  }
}
