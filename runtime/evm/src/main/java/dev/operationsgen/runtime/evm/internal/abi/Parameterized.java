package dev.operationsgen.runtime.evm.internal.abi;

/** The side of a generated operation that only {@link Parameters} reaches. */
public abstract class Parameterized<A, R> {
  protected abstract Parameters<A, R> parameters();
}
