package dev.operationsgen.core.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

/** Generates files on all cores. */
final class Workers {
  private static final int MAX_THREADS = 4;

  private Workers() {}

  static void generate(List<FileJob> jobs, Request.Progress progress) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    Runnable worker =
        () -> {
          for (int i = next.getAndIncrement(); i < jobs.size(); i = next.getAndIncrement()) {
            jobs.get(i).generate();
            progress.generated(done.incrementAndGet(), jobs.size());
          }
        };
    int threads =
        Math.min(Math.min(MAX_THREADS, jobs.size()), Runtime.getRuntime().availableProcessors());
    List<FutureTask<Boolean>> helpers = new ArrayList<>();
    for (int i = 1; i < threads; i++) {
      FutureTask<Boolean> task = new FutureTask<>(worker, true);
      helpers.add(task);
      Thread thread = new Thread(task, "operations-gen-" + i);
      thread.setDaemon(true);
      thread.start();
    }
    worker.run();
    for (FutureTask<Boolean> helper : helpers) {
      await(helper);
    }
  }

  private static void await(FutureTask<Boolean> helper) {
    try {
      helper.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("generation was interrupted", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e.getCause());
    }
  }
}
