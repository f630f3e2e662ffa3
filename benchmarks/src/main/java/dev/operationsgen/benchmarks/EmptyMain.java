package dev.operationsgen.benchmarks;

/** The least that a JVM can do. */
public final class EmptyMain {
  private EmptyMain() {}

  public static void main(String[] args) {}
}
