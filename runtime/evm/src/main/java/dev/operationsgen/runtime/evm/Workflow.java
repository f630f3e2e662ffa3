package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.evm.internal.abi.Decoder;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.internal.json.BadValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The two fields of a registry's workflow that decide who may change it. */
record Workflow(Bytes id, Address owner) {
  private static final Bytes NO_ID = Bytes.of(new byte[Encoder.WORD]);

  boolean isOpenTo(Address deployer) {
    return id.equals(NO_ID) || owner.equals(deployer);
  }

  /** Finds the fields by name, among the outputs or in the one struct that they are. */
  static <T> Workflow in(AbiTuple<T> tuple, T value) {
    if (tuple.isSingle() && tuple.fields().get(0).codec() instanceof AbiTuple<?> struct) {
      return inStruct(struct, value);
    }
    if (field(tuple, value, "workflowId") instanceof Bytes id
        && field(tuple, value, "owner") instanceof Address owner) {
      return new Workflow(id, owner);
    }
    throw new IllegalArgumentException("the workflow has no workflowId and owner");
  }

  private static <S> Workflow inStruct(AbiTuple<S> struct, @Nullable Object value) {
    return in(struct, struct.cast(value));
  }

  /** Reads an offset, and behind it the id and the owner. */
  static Workflow inRegistryLayout(Bytes data) {
    try {
      Decoder in = new Decoder(data.array());
      if (in.count(0) != Encoder.WORD) {
        throw new BadValue("it is not a dynamic struct");
      }
      return new Workflow(
          AbiCodec.bytes("bytes32").read(in, Encoder.WORD),
          AbiCodec.address().read(in, 2 * Encoder.WORD));
    } catch (BadValue e) {
      throw new AbiDecodingException("cannot decode the workflow: " + e.getMessage());
    }
  }

  static <A> List<Bytes> idsIn(Arguments<A> arguments) {
    List<Bytes> ids = new ArrayList<>();
    if (field(arguments.codec(), arguments.values(), "workflowId") instanceof Bytes id) {
      ids.add(id);
    }
    if (field(arguments.codec(), arguments.values(), "workflowIds") instanceof List<?> more) {
      more.forEach(id -> ids.add((Bytes) id));
    }
    return ids;
  }

  private static <T> @Nullable Object field(AbiTuple<T> tuple, T value, String name) {
    return tuple.fields().stream()
        .filter(field -> field.name().replace("_", "").equalsIgnoreCase(name))
        .findFirst()
        .map(field -> field.getter().apply(value))
        .orElse(null);
  }
}
