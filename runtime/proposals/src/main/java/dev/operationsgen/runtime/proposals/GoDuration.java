package dev.operationsgen.runtime.proposals;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Go's text for a duration, such as {@code 1h30m0s}. */
final class GoDuration {
  private static final Pattern PART =
      Pattern.compile("(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})(ns|us|\\u00b5s|\\u03bcs|ms|s|m|h)");

  private GoDuration() {}

  /** Rejects a negative duration, which as a delay would wrap around on chain. */
  static Duration parse(String text) {
    String parts = text.replaceFirst("^[-+]", "");
    BigInteger nanos = BigInteger.ZERO;
    Matcher part = PART.matcher(parts);
    int end = 0;
    for (; part.region(end, parts.length()).lookingAt(); end = part.end()) {
      nanos =
          nanos.add(
              new BigDecimal(part.group(1))
                  .multiply(BigDecimal.valueOf(nanosIn(part.group(2))))
                  .toBigInteger());
    }
    boolean whole = (end > 0 && end == parts.length()) || parts.equals("0");
    if (!whole || nanos.bitLength() > 63 || (text.startsWith("-") && nanos.signum() > 0)) {
      throw new IllegalArgumentException(
          "must be a delay such as 90m or 72h0m0s, from 0 to 292 years");
    }
    return Duration.ofNanos(nanos.longValueExact());
  }

  static String format(Duration duration) {
    if (!duration.isZero() && duration.toSeconds() == 0) {
      long nanos = duration.toNanos();
      return nanos < 1_000
          ? nanos + "ns"
          : nanos < 1_000_000 ? decimal(nanos, 3) + "\u00b5s" : decimal(nanos, 6) + "ms";
    }
    return (duration.toHours() > 0 ? duration.toHours() + "h" : "")
        + (duration.toMinutes() > 0 ? duration.toMinutesPart() + "m" : "")
        + decimal(duration.minusMinutes(duration.toMinutes()).toNanos(), 9)
        + "s";
  }

  private static String decimal(long digits, int scale) {
    return BigDecimal.valueOf(digits, scale).stripTrailingZeros().toPlainString();
  }

  private static long nanosIn(String unit) {
    return switch (unit) {
      case "h" -> 3_600_000_000_000L;
      case "m" -> 60_000_000_000L;
      case "s" -> 1_000_000_000L;
      case "ms" -> 1_000_000L;
      case "ns" -> 1L;
      default -> 1_000L;
    };
  }
}
