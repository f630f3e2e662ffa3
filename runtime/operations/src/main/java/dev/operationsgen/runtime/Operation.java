package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.json.StoredValues;
import org.jspecify.annotations.Nullable;

/**
 * A named piece of work whose input and output are recorded.
 *
 * <p>Its handler runs at least once; the writes that it executes through its bundle happen exactly
 * once. Input and output are stored as JSON. Dependencies are not stored, but the chains, signers
 * and addresses among them are part of a step's identity. Whatever else tells two steps apart
 * belongs in the input. A finished handler runs again if the values that it captures have changed.
 *
 * @param <D> the dependencies, such as a chain
 * @param <I> the input
 * @param <O> the output
 */
public sealed class Operation<D, I, O> permits Sequence {
  /**
   * The work of an operation.
   *
   * @param <D> the dependencies
   * @param <I> the input
   * @param <O> the output
   */
  @FunctionalInterface
  public interface Handler<D, I, O> {
    /** Does the work. Steps executed on {@code bundle}, from any thread, become its children. */
    @Nullable O handle(Bundle bundle, D dependencies, I input) throws Exception;
  }

  private final Definition definition;
  private final Class<O> outputType;
  private final Handler<D, I, O> handler;

  Operation(Definition definition, Class<O> outputType, Handler<D, I, O> handler) {
    StoredValues.requireRestorable(outputType);
    this.definition = definition;
    this.outputType = outputType;
    this.handler = requireNonNull(handler, "handler");
  }

  /**
   * Defines an operation.
   *
   * @param outputType the class as which a replay reads the output: {@code Void.class} for none,
   *     and a record around a list or a map
   */
  public static <D, I, O> Operation<D, I, O> of(
      String id,
      String version,
      String description,
      Class<O> outputType,
      Handler<D, I, O> handler) {
    return new Operation<>(new Definition(id, version, description), outputType, handler);
  }

  /** Returns the id, version and description. */
  public final Definition definition() {
    return definition;
  }

  /** Returns the step that runs this operation on these dependencies and this input. */
  public final Step<O> bind(D dependencies, I input) {
    return bind(dependencies, input, (attempt, failure, previous) -> previous);
  }

  /** Like {@link #bind(Object, Object)}, with a hook that gives the input of each retry. */
  public final Step<O> bind(D dependencies, I input, RetryPolicy.InputHook<I> onRetry) {
    return new BoundOperation<>(this, dependencies, input, onRetry);
  }

  final Class<O> outputType() {
    return outputType;
  }

  final Handler<D, I, O> handler() {
    return handler;
  }
}
