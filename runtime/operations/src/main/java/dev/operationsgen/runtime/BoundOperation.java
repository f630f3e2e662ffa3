package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Captures;
import dev.operationsgen.runtime.internal.engine.Dependencies;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A user's operation with its dependencies and input. */
final class BoundOperation<D, I, O> extends Step<O> {
  private final Operation<D, I, O> operation;
  private final D dependencies;
  private final I firstInput;
  private final RetryPolicy.InputHook<I> onRetry;

  BoundOperation(
      Operation<D, I, O> operation, D dependencies, I input, RetryPolicy.InputHook<I> onRetry) {
    this.operation = operation;
    this.dependencies = dependencies;
    this.firstInput = input;
    this.onRetry = onRetry;
  }

  @Override
  public Definition definition() {
    return operation.definition();
  }

  @Override
  protected Action<O> action() {
    return new Attempts();
  }

  /** One execution, whose input may change from attempt to attempt. */
  private final class Attempts implements Action.Handled<O> {
    private I input = firstInput;
    private JsonNode storedInput = store("input", firstInput);
    private final Dependencies dependedOn = Dependencies.in(dependencies);
    private final String identity =
        String.join(
            " ",
            definition().id(),
            definition().version(),
            dependedOn.identity(),
            StoredValues.canonical(storedInput));

    @Override
    public List<Chain> chains() {
      List<Chain> chains = new ArrayList<>(dependedOn.chains());
      chains.addAll(Dependencies.capturedBy(operation.handler()));
      return chains;
    }

    @Override
    public String identity() {
      return identity;
    }

    @Override
    public JsonNode input() {
      return storedInput;
    }

    @Override
    public boolean isSequence() {
      return operation instanceof Sequence;
    }

    @Override
    public String captures() {
      return Captures.of(operation.handler(), dependencies);
    }

    @Override
    public boolean prepareRetry(int attempt, RuntimeException failure) {
      I before = input;
      JsonNode storedBefore = storedInput;
      input = onRetry.inputFor(attempt, failure, input);
      storedInput = store("input", input);
      return !Objects.equals(before, input) || !storedBefore.equals(storedInput);
    }

    @Override
    @SuppressWarnings("unchecked") // The class is that of the first input.
    public boolean resumeWith(JsonNode recorded) {
      // What a list or a generic record held cannot be told from its class.
      if (firstInput == null || firstInput.getClass().getTypeParameters().length > 0) {
        return false;
      }
      try {
        input = (I) requireNonNull(StoredValues.restore(recorded, firstInput.getClass()));
        storedInput = recorded;
        return true;
      } catch (IllegalArgumentException e) {
        return false;
      }
    }

    @Override
    public @Nullable O run(Bundle bundle) throws Exception {
      return operation.handler().handle(bundle, dependencies, input);
    }

    @Override
    public JsonNode storeOutput(@Nullable O output) {
      JsonNode stored = store("output", output);
      try {
        restoreOutput(stored);
      } catch (IllegalArgumentException e) {
        throw new UnrecoverableException(
            definition().id() + ": a replay could not read its output: " + e.getMessage(), e);
      }
      return stored;
    }

    @Override
    public @Nullable O restoreOutput(JsonNode stored) {
      return StoredValues.restore(stored, operation.outputType());
    }
  }

  private JsonNode store(String role, @Nullable Object value) {
    try {
      return StoredValues.store(value);
    } catch (IllegalArgumentException e) {
      throw new UnrecoverableException(
          definition().id() + ": its " + role + " cannot be stored: " + e.getMessage(), e);
    }
  }
}
