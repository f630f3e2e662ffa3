package dev.operationsgen.runtime;

/**
 * An operation whose work is to execute other steps. Its report lists theirs.
 *
 * @param <D> the dependencies, such as a chain
 * @param <I> the input
 * @param <O> the output
 */
public final class Sequence<D, I, O> extends Operation<D, I, O> {
  private Sequence(Definition definition, Class<O> outputType, Handler<D, I, O> handler) {
    super(definition, outputType, handler);
  }

  /** Defines a sequence; the parameters are those of {@link Operation#of}. */
  public static <D, I, O> Sequence<D, I, O> of(
      String id,
      String version,
      String description,
      Class<O> outputType,
      Handler<D, I, O> handler) {
    return new Sequence<>(new Definition(id, version, description), outputType, handler);
  }
}
