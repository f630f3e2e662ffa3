package dev.operationsgen.runtime;

import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the user's code of one step, and keeps the reports of the steps that it last executed. */
final class Handler<O> {
  private final Definition definition;
  private List<Report<?>> children = List.of();

  Handler(Definition definition) {
    this.definition = definition;
  }

  @Nullable O run(Action.Handled<O> handled, Scope scope) {
    try {
      return scope.running(() -> handled.run(new Bundle(scope)));
    } catch (RuntimeException e) {
      throw e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnrecoverableException(definition.id() + " was interrupted", e);
    } catch (Exception e) {
      throw new OperationException(definition.id() + " failed: " + e, e);
    } finally {
      children = scope.reports();
    }
  }

  List<Report<?>> children() {
    return children;
  }

  void forgetChildren() {
    children = List.of();
  }
}
