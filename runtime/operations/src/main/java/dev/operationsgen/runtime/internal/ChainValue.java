package dev.operationsgen.runtime.internal;

/** An immutable value of a chain family's, whose {@code toString} says all of it. */
public interface ChainValue {
  /** One that names an account or a contract. */
  interface Account extends ChainValue {}
}
