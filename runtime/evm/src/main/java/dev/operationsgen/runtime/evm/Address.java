package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.internal.ChainValue;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An account or a contract. It prints, in JSON too, with its EIP-55 checksum. */
public final class Address implements Comparable<Address>, ChainValue.Account {
  static final int SIZE = 20;

  /** Twenty zero bytes. */
  public static final Address ZERO = new Address(new Bytes(new byte[SIZE]));

  private static final Pattern FORM = Pattern.compile("(0[xX])?[0-9a-fA-F]{40}");

  private final Bytes bytes;

  /** The checksum takes a hash, and a step spells its addresses several times. */
  private @Nullable String spelled;

  Address(Bytes bytes) {
    this.bytes = bytes;
  }

  /** Parses 40 hex digits. Digits in mixed case must have the right EIP-55 checksum. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Address of(String text) {
    if (!FORM.matcher(text).matches()) {
      // Something longer may be a private key in the wrong place.
      String shown =
          text.length() <= 48 ? "'" + text + "'" : "a text of " + text.length() + " characters";
      throw new IllegalArgumentException(
          shown + " is not an address, which is 0x and 40 hex digits");
    }
    Address address = new Address(Bytes.fromHex(text));
    String digits = text.substring(text.length() - 2 * SIZE);
    boolean oneCase =
        digits.equals(digits.toLowerCase(Locale.ROOT))
            || digits.equals(digits.toUpperCase(Locale.ROOT));
    if (!oneCase && !address.toString().endsWith(digits)) {
      throw new IllegalArgumentException(
          "'" + text + "' has a wrong EIP-55 checksum; a digit may be mistyped");
    }
    return address;
  }

  /** Returns the address in a reference. */
  public static Address of(AddressRef ref) {
    return of(ref.address());
  }

  /** Returns the twenty bytes. */
  public Bytes toBytes() {
    return bytes;
  }

  /** Compares as unsigned numbers. */
  @Override
  public int compareTo(Address other) {
    return bytes.compareTo(other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Address address && bytes.equals(address.bytes);
  }

  @Override
  public int hashCode() {
    return bytes.hashCode();
  }

  @JsonValue
  @Override
  public String toString() {
    String text = spelled;
    if (text == null) {
      text = withChecksum(bytes.toHex().substring(2));
      spelled = text;
    }
    return text;
  }

  /** web3j's would first set up all of Bouncy Castle, which takes a tenth of a short command. */
  private static String withChecksum(String digits) {
    String hash = Bytes.utf8(digits).keccak256().toHex().substring(2);
    StringBuilder text = new StringBuilder("0x");
    for (int i = 0; i < digits.length(); i++) {
      text.append(
          hash.charAt(i) >= '8' ? Character.toUpperCase(digits.charAt(i)) : digits.charAt(i));
    }
    return text.toString();
  }
}
