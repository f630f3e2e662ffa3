package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.PipelineStep;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/**
 * Visits each instance of a pipeline once, after all that it depends on. Those that share a chain,
 * or propose jobs, keep their order and never overlap, so every nonce and address is that of a run
 * without threads.
 */
public final class Walk {
  /** Deals with one instance. */
  public interface Visitor {
    /**
     * Returns whether those that depend on it may start.
     *
     * @param mayStart whether all that it depends on have said so
     */
    boolean visit(Instance instance, boolean mayStart);
  }

  private Walk() {}

  public static void through(List<PipelineStep> steps, int parallel, Visitor visitor) {
    if (parallel == 1) {
      inOrder(steps, visitor);
      return;
    }
    ExecutorService threads = Executors.newFixedThreadPool(parallel);
    try {
      CompletableFuture<?> all =
          CompletableFuture.allOf(
              start(steps, threads, visitor).toArray(CompletableFuture<?>[]::new));
      join(all);
    } finally {
      threads.shutdown();
    }
  }

  private static void inOrder(List<PipelineStep> steps, Visitor visitor) {
    Set<String> cleared = new HashSet<>();
    for (PipelineStep step : steps) {
      boolean mayStart = cleared.containsAll(step.dependsOn());
      boolean isClear = mayStart;
      for (Instance instance : step.instances()) {
        isClear &= visitor.visit(instance, mayStart);
      }
      if (isClear) {
        cleared.add(step.id());
      }
    }
  }

  private static List<CompletableFuture<Boolean>> start(
      List<PipelineStep> steps, Executor threads, Visitor visitor) {
    Map<String, CompletableFuture<Boolean>> cleared = new LinkedHashMap<>();
    Map<Object, CompletableFuture<Boolean>> lastOn = new HashMap<>();
    for (PipelineStep step : steps) {
      CompletableFuture<Boolean> mayStart =
          all(
              step.dependsOn().stream().map(id -> requireNonNull(cleared.get(id))).toList(),
              threads);
      List<CompletableFuture<Boolean>> own = new ArrayList<>(List.of(mayStart));
      for (Instance instance : step.instances()) {
        CompletableFuture<Boolean> chainsFree =
            all(placesOf(instance).map(lastOn::get).filter(Objects::nonNull).toList(), threads);
        CompletableFuture<Boolean> visited =
            mayStart.thenCombineAsync(
                chainsFree, (ready, free) -> visitor.visit(instance, ready), threads);
        placesOf(instance).forEach(place -> lastOn.put(place, visited));
        own.add(visited);
      }
      cleared.put(step.id(), all(own, threads));
    }
    return List.copyOf(cleared.values());
  }

  private static Stream<Object> placesOf(Instance instance) {
    return Stream.concat(
        instance.chains().stream(),
        instance.calls().stream()
            .filter(JobCall.class::isInstance)
            .limit(1)
            .map(job -> JobCall.class));
  }

  private static CompletableFuture<Boolean> all(
      List<CompletableFuture<Boolean>> parts, Executor threads) {
    return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
        .thenApplyAsync(none -> parts.stream().allMatch(CompletableFuture::join), threads);
  }

  private static void join(CompletableFuture<?> future) {
    try {
      future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
