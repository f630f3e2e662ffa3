package dev.operationsgen.java.internal;

/** The limits on every family's input, which docs/limits.md states. */
public final class JsonLimits {
  public static final int BYTES = 512 << 20;
  public static final int SCRIPT_BYTES = 16 << 20;
  public static final int DEPTH = 1_000;
  public static final int STRING_CHARS = 16 << 20;

  /** What is kept of one file: values, and a 32nd of their characters. */
  public static final int VALUES = 400_000;

  public static final int TYPE_DEPTH = 32;
  public static final int NAME_LENGTH = 1_000;

  private JsonLimits() {}
}
