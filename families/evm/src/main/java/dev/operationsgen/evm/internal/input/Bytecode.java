package dev.operationsgen.evm.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.esaulpaugh.headlong.abi.Function;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.JsonLimits;
import dev.operationsgen.java.internal.Positions;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Creation code in lower-case hex with {@code 0x}, perhaps with library placeholders.
 *
 * @param libraries the full names of the libraries that it needs, as far as they are known
 */
public record Bytecode(String hex, List<String> libraries) {
  static final int PLACEHOLDER_LENGTH = 40;
  private static final String LIBRARY_PROLOGUE = "73" + "0".repeat(40) + "3014";

  static boolean isBlank(String hex) {
    return hex.isEmpty() || hex.equals("0x");
  }

  boolean isEmpty() {
    return hex.length() == 2;
  }

  /**
   * A library starts by comparing its own address; code that embeds one does not start so early.
   */
  public boolean isLibrary() {
    int at = hex.indexOf(LIBRARY_PROLOGUE);
    return at >= 0 && at < 200;
  }

  /**
   * Cleans up hex as solc, an artifact or an editor has left it.
   *
   * @param origin the file as a whole, or the JSON string that holds the text
   * @param known full names that may be those of its libraries
   */
  static Bytecode parse(String text, Location origin, Set<String> known) throws BadInput {
    char[] chars = text.toCharArray();
    char[] digits = new char[chars.length];
    Set<String> names = new TreeSet<>(known);
    int count = 0;
    int placeholderEnd = 0;
    boolean prefixed = false;
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (count < placeholderEnd) {
        if (c != '\n' && c != '\r') {
          digits[count++] = c;
        }
      } else if ((c >= '0' && c <= '9') || (c >= 'a' && c <= 'f')) {
        digits[count++] = c;
      } else if (c >= 'A' && c <= 'F') {
        digits[count++] = Character.toLowerCase(c);
      } else if ((c == 'x' || c == 'X') && count == 1 && digits[0] == '0' && !prefixed) {
        prefixed = true;
        count = 0;
      } else if (c == '_' && count % 2 == 0) {
        placeholderEnd = count + PLACEHOLDER_LENGTH;
        digits[count++] = c;
      } else if (text.startsWith("//", i)) {
        int end = text.indexOf('\n', i) < 0 ? chars.length : text.indexOf('\n', i);
        String comment = text.substring(i, end);
        names.add(comment.substring(comment.indexOf("->") + 2).strip());
        i = end;
      } else if (!Character.isWhitespace(c) && !Character.isSpaceChar(c) && c != '"') {
        throw new BadInput(at(text, i, origin), "bytecode must be hex, but holds '" + c + "'");
      }
    }
    String hex = "0x" + new String(digits, 0, count);
    if (count < placeholderEnd || count % 2 != 0) {
      throw new BadInput(
          at(text, text.stripTrailing().length(), origin),
          "the bytecode is cut short: it ends in the middle of a byte or a placeholder");
    }
    return new Bytecode(
        hex,
        placeholderEnd == 0
            ? List.of()
            : librariesOf(hex, names, at(text, text.indexOf('_'), origin)));
  }

  private static List<String> librariesOf(String hex, Set<String> names, Location location)
      throws BadInput {
    for (int at = hex.indexOf('_'); at >= 0; at = hex.indexOf('_', at + PLACEHOLDER_LENGTH)) {
      String placeholder = hex.substring(at, at + PLACEHOLDER_LENGTH);
      if (!placeholder.matches("__[ -~&&[^\"\\\\]]{37}_")) {
        throw new BadInput(
            location, "'" + placeholder + "' in the bytecode is not a library placeholder");
      }
    }
    return names.stream()
        .filter(name -> name.length() <= JsonLimits.NAME_LENGTH && needs(hex, name))
        .toList();
  }

  static String placeholderOf(String library) {
    return "__$" + keccak(library).substring(0, 34) + "$__";
  }

  static String keccak(String text) {
    return HexFormat.of().formatHex(Function.newDefaultDigest().digest(text.getBytes(UTF_8)));
  }

  private static boolean needs(String hex, String library) {
    return hex.contains(placeholderOf(library))
        || (!library.isEmpty()
            && hex.contains("__" + (library + "_".repeat(36)).substring(0, 36) + "__"));
  }

  private static Location at(String text, int index, Location origin) {
    return origin.line() > 0 ? origin : Positions.in(text, index, origin.file());
  }
}
