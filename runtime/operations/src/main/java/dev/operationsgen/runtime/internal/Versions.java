package dev.operationsgen.runtime.internal;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Semantic versions, read as leniently as the Go framework reads them. */
public final class Versions {
  private static final Pattern LENIENT =
      Pattern.compile(
          "v?(\\d{1,18})(?:\\.(\\d{1,18}))?(?:\\.(\\d{1,18}))?(?:-([0-9A-Za-z.-]+))?(\\+[0-9A-Za-z.-]+)?");

  private Versions() {}

  /** Returns the full form: {@code v1.2} gives {@code 1.2.0}. */
  public static String normalize(String version) {
    Matcher parts = parse(version);
    return number(parts, 1)
        + "."
        + number(parts, 2)
        + "."
        + number(parts, 3)
        + (parts.group(4) == null ? "" : "-" + parts.group(4))
        + Objects.requireNonNullElse(parts.group(5), "");
  }

  /** Orders by semver precedence, which ignores build metadata. */
  public static int compare(String first, String second) {
    Matcher a = parse(first);
    Matcher b = parse(second);
    for (int group = 1; group <= 3; group++) {
      if (number(a, group) != number(b, group)) {
        return Long.compare(number(a, group), number(b, group));
      }
    }
    if (a.group(4) == null || b.group(4) == null) {
      return Boolean.compare(a.group(4) == null, b.group(4) == null);
    }
    return Arrays.compare(
        a.group(4).split("\\.", -1), b.group(4).split("\\.", -1), Versions::compareIdentifiers);
  }

  private static int compareIdentifiers(String a, String b) {
    boolean aIsNumber = a.matches("\\d+");
    boolean bIsNumber = b.matches("\\d+");
    if (aIsNumber && bIsNumber) {
      return new BigInteger(a).compareTo(new BigInteger(b));
    }
    return aIsNumber == bIsNumber ? a.compareTo(b) : Boolean.compare(bIsNumber, aIsNumber);
  }

  private static Matcher parse(String version) {
    Matcher parts = LENIENT.matcher(requireNonNull(version, "version"));
    if (!parts.matches()) {
      throw new IllegalArgumentException("'" + version + "' is not a version such as 1.2.0");
    }
    return parts;
  }

  private static long number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Long.parseLong(parts.group(group));
  }
}
