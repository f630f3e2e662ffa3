package dev.operationsgen.evm.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Words;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32;

/**
 * Places the structs and enums that contracts share. A type's place follows from its own name and
 * shape alone, so that no other contract can move it. Those places are promised to users.
 *
 * @param prefix the package below which they go, unless nothing is shared
 */
record SharedTypes(Optional<String> prefix) {
  private static final int LONGEST_NAME = 80;

  /** A tuple without a name is named after its place in one contract, and so stays there. */
  boolean shares(AbiType.Declared type) {
    if (prefix.isEmpty() || type.qualifiedName().isEmpty()) {
      return false;
    }
    return !(type instanceof AbiType.Tuple tuple) || partsOf(tuple).stream().allMatch(this::shares);
  }

  static List<AbiType.Declared> partsOf(AbiType.Tuple tuple) {
    List<AbiType.Declared> parts = new ArrayList<>();
    for (Parameter component : tuple.components()) {
      if (component.type().innermost() instanceof AbiType.Declared part) {
        parts.add(part);
      }
    }
    return parts;
  }

  String simpleName(AbiType.Declared type) {
    return new TypeNames("").allot(StructNames.shortName(type), "");
  }

  String packageOf(AbiType.Declared type) {
    String words =
        Words.snake(JavaNames.withoutDollar(JavaNames.clean(type.qualifiedName(), "type")));
    CRC32 shape = new CRC32();
    shape.update(type.identity().getBytes(UTF_8));
    return prefix.orElseThrow()
        + "."
        + words.substring(0, Math.min(words.length(), LONGEST_NAME))
        + "_"
        + HexFormat.of().toHexDigits((int) shape.getValue());
  }

  /** Returns a shared type as a class spells it that would have given it this name. */
  JavaType.Generated reference(AbiType.Declared type, String localName) {
    String qualified = packageOf(type) + "." + simpleName(type);
    return localName.equals(simpleName(type))
        ? new JavaType.Generated(localName, qualified)
        : new JavaType.Generated(qualified, "");
  }

  /**
   * Keeps a class's variables from hiding the package, if any of its types needs that.
   *
   * @return false if something else hides it
   */
  boolean keepVisible(
      List<AbiType.Declared> types,
      Function<AbiType.Declared, String> localNames,
      TypeNames scope) {
    for (AbiType.Declared type : types) {
      if (shares(type) && !localNames.apply(type).equals(simpleName(type))) {
        return scope.reservePackage(prefix.orElseThrow().split("\\.", -1)[0]);
      }
    }
    return true;
  }
}
