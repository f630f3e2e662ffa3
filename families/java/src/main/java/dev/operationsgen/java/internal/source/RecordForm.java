package dev.operationsgen.java.internal.source;

import java.util.Set;

/**
 * How a record is made.
 *
 * @param isWide whether Java's limit on parameters forbids a component for each field
 */
public record RecordForm(boolean isWide, boolean hasBuilder) {
  /**
   * A constructor has 254 slots, but the JDK's own {@code toString} of a record needs two of them.
   */
  private static final int MOST_SLOTS = 252;

  private static final int MOST_WITHOUT_BUILDER = 4;

  /** A {@code long} or a {@code double} takes two slots, and any other field one. */
  public static RecordForm of(int slots, int fields, boolean isMadeByUsers) {
    boolean isWide = slots > MOST_SLOTS;
    return new RecordForm(isWide, isWide || (isMadeByUsers && fields > MOST_WITHOUT_BUILDER));
  }

  /** Returns the names that no component may have. */
  public Set<String> members() {
    return isWide
        ? Set.of("CODEC", "builder", "toBuilder", "values")
        : hasBuilder ? Set.of("CODEC", "builder", "toBuilder") : Set.of("CODEC");
  }
}
