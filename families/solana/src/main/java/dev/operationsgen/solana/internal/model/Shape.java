package dev.operationsgen.solana.internal.model;

import dev.operationsgen.java.internal.Words;
import java.util.Optional;

/** A type with its aliases and generics put in. A negative length stands in front of the value. */
public sealed interface Shape {
  /** What Java makes of a type without parts. */
  enum Kind {
    BOOL,
    SMALL_INTEGER,
    LONG_INTEGER,
    BIG_INTEGER,
    FLOAT,
    DOUBLE,
    KEY,
    STRING
  }

  /** Its name is the IDL's. */
  record Scalar(Kind kind, String name) implements Shape {
    static final Scalar KEY = new Scalar(Kind.KEY, "pubkey");

    static Optional<Scalar> named(String name) {
      Kind kind =
          switch (name) {
            case "bool" -> Kind.BOOL;
            case "u8", "i8", "u16", "i16", "i32" -> Kind.SMALL_INTEGER;
            case "u32", "i64" -> Kind.LONG_INTEGER;
            case "u64", "u128", "i128", "u256", "i256" -> Kind.BIG_INTEGER;
            case "f32" -> Kind.FLOAT;
            case "f64" -> Kind.DOUBLE;
            case "pubkey" -> Kind.KEY;
            case "string" -> Kind.STRING;
            default -> null;
          };
      return Optional.ofNullable(kind).map(found -> new Scalar(found, name));
    }

    /** Returns its bytes, or -1 if they vary. */
    int size() {
      return switch (kind) {
        case BOOL -> 1;
        case KEY -> 32;
        case STRING -> -1;
        default -> Integer.parseInt(name.substring(1)) / Byte.SIZE;
      };
    }
  }

  record Raw(int length) implements Shape {}

  record Items(Shape element, int length) implements Shape {}

  record Maybe(Shape inner, boolean isPadded) implements Shape {}

  /** A generated type. It is lazy where it stands inside itself. */
  record Named(String name, boolean isLazy) implements Shape {}

  /** The argument of a generic constant. */
  record Length(int value) implements Shape {}

  /** What cannot be generated. */
  record Missing(String why) implements Shape {}

  /** Returns what is left inside all lists and options. */
  default Shape core() {
    return this instanceof Items items
        ? items.element().core()
        : this instanceof Maybe maybe ? maybe.inner().core() : this;
  }

  default boolean holdsList() {
    return this instanceof Items || (this instanceof Maybe maybe && maybe.inner().holdsList());
  }

  /** Returns its part in the name of a generic type's instance, such as {@code VecU64}. */
  default String words() {
    if (this instanceof Items items) {
      return (items.length() < 0 ? "Vec" : "Array" + items.length()) + items.element().words();
    } else if (this instanceof Maybe maybe) {
      return (maybe.isPadded() ? "COption" : "Option") + maybe.inner().words();
    } else if (this instanceof Raw raw) {
      return raw.length() < 0 ? "Bytes" : "Bytes" + raw.length();
    } else if (this instanceof Length length) {
      return Integer.toString(length.value());
    }
    return this instanceof Named named
        ? named.name()
        : this instanceof Scalar scalar ? Words.pascal(scalar.name()) : "Unknown";
  }
}
