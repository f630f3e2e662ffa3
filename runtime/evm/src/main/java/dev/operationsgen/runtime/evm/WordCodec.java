package dev.operationsgen.runtime.evm;

import com.esaulpaugh.headlong.abi.ABIType;
import com.esaulpaugh.headlong.abi.TypeFactory;
import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.internal.json.BadValue;

/**
 * A number or boolean, which headlong checks and encodes. Tuples and arrays are laid out by this
 * package, since headlong refuses types longer than 1,600 characters and follows overlapping
 * offsets without limit.
 */
abstract class WordCodec<T> extends AbiCodec<T> {
  private final ABIType<T> word;

  WordCodec(String type, Class<T> javaType) {
    super(type, javaType, false, Encoder.WORD);
    word = TypeFactory.create(type);
    if (word.clazz() != javaType) {
      throw new IllegalArgumentException(type + " is not held in a " + javaType.getSimpleName());
    }
  }

  @Override
  void write(T value, Encoder out, int at) {
    try {
      word.encode(value, out.at(at));
    } catch (IllegalArgumentException e) {
      throw outside(value);
    }
  }

  @Override
  final T read(Decoder in, int at) {
    try {
      return word.decode(in.at(at, Encoder.WORD));
    } catch (IllegalArgumentException e) {
      throw new BadValue("the word at byte " + at + " is outside " + type());
    }
  }

  final T checked(T value) {
    write(value, new Encoder(new byte[0], Encoder.WORD), 0);
    return value;
  }

  final BadValue outside(Object value) {
    return new BadValue(value + " is outside " + type());
  }
}
