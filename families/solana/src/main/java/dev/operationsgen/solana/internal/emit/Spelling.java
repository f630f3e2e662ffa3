package dev.operationsgen.solana.internal.emit;

import dev.operationsgen.java.internal.source.Imports;
import dev.operationsgen.java.internal.source.Literals;
import dev.operationsgen.java.internal.source.RecordSource;
import dev.operationsgen.solana.internal.model.Declaration;
import dev.operationsgen.solana.internal.model.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Spells the types and codecs of one class. The generator does not depend on the runtime, whose
 * names are therefore text.
 */
record Spelling(String className, Imports imports, Set<String> hidden)
    implements RecordSource.Library {
  private static final Map<String, String> PACKAGES =
      Map.of(
          "List",
          "java.util",
          "Optional",
          "java.util",
          "BigInteger",
          "java.math",
          "AddressRef",
          "dev.operationsgen.runtime",
          "TypeAndVersion",
          "dev.operationsgen.runtime");
  private static final Set<String> JAVA_LANG =
      Set.of(
          "Boolean",
          "Double",
          "Float",
          "Integer",
          "Long",
          "Override",
          "String",
          "SuppressWarnings",
          "Void");

  /** Returns the spelling inside an interface, whose variants hide the types of their names. */
  Spelling among(Set<String> variants) {
    return new Spelling(className, imports, variants);
  }

  String name(String simpleName) {
    return imports.name(
        JAVA_LANG.contains(simpleName)
            ? "java.lang"
            : PACKAGES.getOrDefault(simpleName, "dev.operationsgen.runtime.solana"),
        simpleName);
  }

  String generic(String raw, String argument) {
    return name(raw) + "<" + argument + ">";
  }

  /** Returns the type of a component or a parameter. */
  String of(Shape shape) {
    if (!(shape instanceof Shape.Scalar scalar)) {
      return boxed(shape);
    }
    return switch (scalar.kind()) {
      case BOOL -> "boolean";
      case SMALL_INTEGER -> "int";
      case LONG_INTEGER -> "long";
      case FLOAT -> "float";
      case DOUBLE -> "double";
      case BIG_INTEGER, KEY, STRING -> boxed(shape);
    };
  }

  String boxed(Shape shape) {
    if (shape instanceof Shape.Items items) {
      return generic("List", boxed(items.element()));
    } else if (shape instanceof Shape.Maybe maybe) {
      return generic("Optional", boxed(maybe.inner()));
    } else if (shape instanceof Shape.Named named) {
      return hidden.contains(named.name()) ? className + "." + named.name() : named.name();
    } else if (shape instanceof Shape.Raw) {
      return name("ByteString");
    }
    return name(
        switch (((Shape.Scalar) shape).kind()) {
          case BOOL -> "Boolean";
          case SMALL_INTEGER -> "Integer";
          case LONG_INTEGER -> "Long";
          case BIG_INTEGER -> "BigInteger";
          case FLOAT -> "Float";
          case DOUBLE -> "Double";
          case KEY -> "PublicKey";
          case STRING -> "String";
        });
  }

  String codec(Shape shape) {
    if (shape instanceof Shape.Items items) {
      return codec(items.element())
          + (items.length() < 0 ? ".vec()" : ".array(" + items.length() + ")");
    } else if (shape instanceof Shape.Maybe maybe) {
      return codec(maybe.inner()) + (maybe.isPadded() ? ".coption()" : ".option()");
    } else if (shape instanceof Shape.Named named) {
      return named.isLazy()
          ? name("BorshCodec") + ".lazy(() -> " + boxed(shape) + ".CODEC)"
          : boxed(shape) + ".CODEC";
    } else if (shape instanceof Shape.Raw raw) {
      return name("BorshCodec") + ".bytes(" + (raw.length() < 0 ? "" : raw.length()) + ")";
    }
    Shape.Scalar scalar = (Shape.Scalar) shape;
    String type = "(" + Literals.string(scalar.name()) + ")";
    return name("BorshCodec")
        + "."
        + switch (scalar.kind()) {
          case BOOL, FLOAT, DOUBLE, STRING -> scalar.name() + "()";
          case SMALL_INTEGER -> "smallInteger" + type;
          case LONG_INTEGER -> "longInteger" + type;
          case BIG_INTEGER -> "bigInteger" + type;
          case KEY -> "publicKey()";
        };
  }

  /** Returns the expression of a value that has no parts, or of bytes in hex. */
  String literal(Shape shape, String value) {
    if (!(shape instanceof Shape.Scalar scalar)) {
      return name("ByteString") + ".fromHex(" + Literals.string(value) + ")";
    }
    return switch (scalar.kind()) {
      case BOOL, SMALL_INTEGER -> value;
      case LONG_INTEGER -> value + "L";
      case FLOAT -> value + "f";
      case DOUBLE -> value + "d";
      case BIG_INTEGER -> "new " + name("BigInteger") + "(" + Literals.string(value) + ")";
      case KEY -> name("PublicKey") + ".of(" + Literals.string(value) + ")";
      case STRING -> Literals.string(value);
    };
  }

  List<String> parameters(List<Declaration.Field> fields) {
    return fields.stream().map(field -> of(field.shape()) + " " + field.name()).toList();
  }

  @Override
  public String annotation() {
    return name("BorshRecord");
  }

  @Override
  public String values() {
    return name("BorshValues");
  }

  @Override
  public String codec() {
    return name("BorshStruct");
  }

  @Override
  public String draft() {
    return name("BorshDraft");
  }
}
