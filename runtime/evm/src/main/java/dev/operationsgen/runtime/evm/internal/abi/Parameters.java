package dev.operationsgen.runtime.evm.internal.abi;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiTuple;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a function or constructor takes and gives.
 *
 * @param outputs present for a {@code view} or {@code pure} function
 * @param types those under which a constructor may deploy
 */
public record Parameters<A, R>(
    AbiTuple<A> inputs,
    @Nullable AbiTuple<R> outputs,
    List<TypeAndVersion> types,
    List<Library> libraries) {
  /** One that the bytecode needs, and which names stand for it. */
  public record Library(String name, Predicate<String> isCalled) {}

  public static <A, R> Parameters<A, R> of(Parameterized<A, R> operation) {
    return operation.parameters();
  }
}
