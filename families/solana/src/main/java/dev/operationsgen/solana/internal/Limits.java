package dev.operationsgen.solana.internal;

/** The limits on an IDL, beside those on all JSON, which docs/limits.md states. */
public final class Limits {
  /**
   * Instructions, accounts, events, errors and constants together, which one method initialises.
   */
  public static final int ENTRIES = 2_000;

  public static final int TYPES = 4_000;
  public static final int FIELDS = 500;
  public static final int VARIANTS = 256;
  public static final int ACCOUNTS = 250;
  public static final int TEXT_LENGTH = 10_000;

  /** The size of the largest account. */
  public static final int BYTES = 10 << 20;

  private Limits() {}
}
