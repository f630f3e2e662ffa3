package dev.operationsgen.runtime.evm;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Creation code that may hold library placeholders: {@code __$hash$__} since solc 0.5, and before
 * that the library's name, cut or padded to 40 characters.
 *
 * @param libraries the full names that the compiler's output gave
 */
record Bytecode(String text, List<String> libraries) {
  private static final int PLACEHOLDER_LENGTH = 40;
  private static final int OLD_NAME_LENGTH = 36;

  /** Returns the code with a library's address filled in, given its short or its full name. */
  Bytecode link(String name, Address address) {
    List<String> matching =
        placeholders().stream().filter(placeholder -> standsFor(placeholder, name)).toList();
    if (matching.size() != 1) {
      throw new IllegalArgumentException(
          (matching.isEmpty() ? "no unlinked library is" : "several libraries are")
              + " named '"
              + name
              + "'; the bytecode needs "
              + needs());
    }
    StringBuilder linked = new StringBuilder(text);
    for (int at = text.indexOf("__"); at >= 0; at = text.indexOf("__", at + PLACEHOLDER_LENGTH)) {
      if (text.startsWith(matching.get(0), at)) {
        linked.replace(at, at + PLACEHOLDER_LENGTH, address.toBytes().toHex().substring(2));
      }
    }
    return new Bytecode(linked.toString(), libraries);
  }

  Bytes toBytes() {
    if (text.contains("__")) {
      throw new IllegalStateException(
          "the bytecode needs "
              + needs()
              + "; deploy each and pass it with withLibrary(name, address)");
    }
    return Bytes.fromHex(text);
  }

  private Set<String> placeholders() {
    Set<String> found = new LinkedHashSet<>();
    for (int at = text.indexOf("__"); at >= 0; at = text.indexOf("__", at + PLACEHOLDER_LENGTH)) {
      found.add(text.substring(at, at + PLACEHOLDER_LENGTH));
    }
    return found;
  }

  List<Parameters.Library> needed() {
    return placeholders().stream()
        .map(each -> new Parameters.Library(nameOf(each), name -> standsFor(each, name)))
        .toList();
  }

  private String needs() {
    Set<String> open = placeholders();
    return open.isEmpty()
        ? "no library"
        : open.stream().map(each -> "library " + nameOf(each)).collect(joining(", "));
  }

  private boolean standsFor(String placeholder, String name) {
    return isPlaceholderOf(placeholder, name)
        || nameOf(placeholder).equals(name)
        || nameOf(placeholder).endsWith(":" + name);
  }

  private String nameOf(String placeholder) {
    return libraries.stream()
        .filter(library -> isPlaceholderOf(placeholder, library))
        .findFirst()
        .orElse(
            placeholder.startsWith("__$")
                ? placeholder
                : placeholder.substring(2).replaceAll("_+$", ""));
  }

  private static boolean isPlaceholderOf(String placeholder, String fullName) {
    String hashed = "__$" + Bytes.utf8(fullName).keccak256().toHex().substring(2, 36) + "$__";
    String old =
        "__" + (fullName + "_".repeat(OLD_NAME_LENGTH)).substring(0, OLD_NAME_LENGTH) + "__";
    return placeholder.equals(hashed) || placeholder.equals(old);
  }
}
