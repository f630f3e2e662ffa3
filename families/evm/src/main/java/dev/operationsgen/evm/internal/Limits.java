package dev.operationsgen.evm.internal;

/** The limits on input, which docs/limits.md states. */
public final class Limits {
  public static final int JSON_BYTES = 512 << 20;
  public static final int SCRIPT_BYTES = 16 << 20;
  public static final int BYTECODE_BYTES = 8 << 20;
  public static final int JSON_DEPTH = 1_000;
  public static final int JSON_STRING_CHARS = 16 << 20;

  /** What is kept of one JSON file's ABI and NatSpec: values, and a 32nd of their characters. */
  public static final int JSON_VALUES = 400_000;

  public static final int ENTRIES = 3_000;
  public static final int TYPE_DEPTH = 32;
  public static final int COMPONENTS = 500;
  public static final int NAME_LENGTH = 1_000;
  public static final int SIGNATURE_LENGTH = 60_000;
  public static final int STATIC_BYTES = 16 << 20;

  private Limits() {}
}
