package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text that the tool writes as it stands. */
public final class Templates {
  private Templates() {}

  /**
   * Fills each {@code {{slot}}} in one pass, so that a value which looks like a slot stays as it
   * is.
   */
  public static String fill(String name, Map<String, String> slots) {
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(read(name))
        .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1)))));
  }

  public static String read(String name) {
    try (InputStream in =
        Templates.class.getResourceAsStream("/dev/operationsgen/core/templates/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
