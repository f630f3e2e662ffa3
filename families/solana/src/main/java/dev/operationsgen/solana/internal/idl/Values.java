package dev.operationsgen.solana.internal.idl;

import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.JsonLimits;
import dev.operationsgen.solana.internal.Limits;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Reads the single values of an IDL. One of the wrong form is an error, and never a default. */
final class Values {
  private Values() {}

  static BadInput wrong(Json parent, String key, String wanted) {
    Json value = parent.get(key);
    return new BadInput(
        value.location(),
        value.isPresent()
            ? "'" + key + "' must be " + wanted
            : "this entry needs '" + key + "', which is " + wanted);
  }

  static String name(Json parent) throws BadInput {
    String name = parent.get("name").textOr("");
    if (name.isBlank() || name.length() > JsonLimits.NAME_LENGTH) {
      throw wrong(parent, "name", "a text of 1 to " + JsonLimits.NAME_LENGTH + " characters");
    }
    return name;
  }

  /** An absent one is empty. */
  static String text(Json parent, String key) throws BadInput {
    Json value = parent.get(key);
    if (value.isPresent() && (!value.isText() || value.textOr("").length() > Limits.TEXT_LENGTH)) {
      throw wrong(parent, key, "a text of up to " + Limits.TEXT_LENGTH + " characters");
    }
    return value.textOr("");
  }

  /** An absent one is empty. */
  static List<Json> list(Json parent, String key) throws BadInput {
    return parent.get(key).isPresent() ? requiredList(parent, key) : List.of();
  }

  static List<Json> requiredList(Json parent, String key) throws BadInput {
    if (!parent.get(key).isArray()) {
      throw wrong(parent, key, "a list");
    }
    return parent.get(key).items();
  }

  /** Returns whether a flag is set under any of its spellings. */
  static boolean flag(Json parent, String... keys) throws BadInput {
    boolean isSet = false;
    for (String key : keys) {
      if (parent.get(key).isPresent() && !literal(parent.get(key)).matches("true|false")) {
        throw wrong(parent, key, "true or false");
      }
      isSet |= parent.get(key).isTrue();
    }
    return isSet;
  }

  /** Returns a number or a boolean as it is written, and of anything else no text. */
  static String literal(Json value) {
    return value.value() instanceof Json.Literal literal ? literal.text() : "";
  }

  static long number(Json value, long most, String what) throws BadInput {
    if (!literal(value).matches("\\d{1,18}") || Long.parseLong(literal(value)) > most) {
      throw new BadInput(value.location(), what + " must be a whole number from 0 to " + most);
    }
    return Long.parseLong(literal(value));
  }

  /** Returns the hex of a list of bytes. */
  static String bytes(Json parent, String key) throws BadInput {
    List<Json> items = requiredList(parent, key);
    if (items.size() > JsonLimits.NAME_LENGTH) {
      throw wrong(parent, key, "a list of up to " + JsonLimits.NAME_LENGTH + " bytes");
    }
    StringBuilder hex = new StringBuilder();
    for (Json item : items) {
      hex.append(HexFormat.of().toHexDigits((byte) number(item, 255, "a byte")));
    }
    return hex.toString();
  }

  /**
   * Returns a number's hex as Borsh has it, or nothing if the type is no unsigned one that holds
   * it.
   */
  static Optional<String> unsigned(String type, String digits) {
    if (!type.matches("u(8|16|32|64|128)") || !digits.matches("\\d{1,40}")) {
      return Optional.empty();
    }
    BigInteger value = new BigInteger(digits);
    int bits = Integer.parseInt(type.substring(1));
    StringBuilder hex = new StringBuilder();
    for (int bit = 0; bit < bits; bit += Byte.SIZE) {
      hex.append(HexFormat.of().toHexDigits(value.shiftRight(bit).byteValue()));
    }
    return value.bitLength() > bits ? Optional.empty() : Optional.of(hex.toString());
  }

  /** Anchor writes an empty text where a program declares no address. */
  static Optional<String> address(Json parent) throws BadInput {
    String address = text(parent, "address");
    if (!address.isEmpty() && Keys.toHex(address).isEmpty()) {
      throw wrong(parent, "address", "32 bytes in base 58");
    }
    return Optional.of(address).filter(text -> !text.isEmpty());
  }

  /** Returns the paragraphs of its documentation. */
  static List<String> docs(Json parent) {
    StringBuilder all = new StringBuilder();
    for (Json line : parent.get("docs").items()) {
      all.append(
          line.textOr("").isBlank() ? "\n" : line.textOr("").replace('\n', ' ').strip() + " ");
    }
    return all.isEmpty()
        ? List.of()
        : all.toString().lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }
}
