package dev.operationsgen.evm.internal;

/** The limits on an ABI, beside those on all JSON, which docs/limits.md states. */
public final class Limits {
  public static final int BYTECODE_BYTES = 8 << 20;

  public static final int ENTRIES = 3_000;
  public static final int COMPONENTS = 500;
  public static final int SIGNATURE_LENGTH = 60_000;
  public static final int STATIC_BYTES = 16 << 20;

  private Limits() {}
}
