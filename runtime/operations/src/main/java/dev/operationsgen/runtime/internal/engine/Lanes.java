package dev.operationsgen.runtime.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Runs tasks on threads of their own, none of which outlives the call. */
final class Lanes {
  /** More would mostly meet a node's rate limit. */
  private static final int MOST_THREADS = 32;

  private Lanes() {}

  static void run(List<Runnable> tasks) {
    Queue<Runnable> todo = new ConcurrentLinkedQueue<>(tasks);
    Queue<Error> errors = new ConcurrentLinkedQueue<>();
    List<Thread> threads = new ArrayList<>();
    while (threads.size() < Math.min(MOST_THREADS, tasks.size())) {
      Thread thread = new Thread(() -> work(todo, errors), "operations-step-" + threads.size());
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
    boolean interrupted = false;
    while (threads.stream().anyMatch(Thread::isAlive)) {
      try {
        for (Thread thread : threads) {
          thread.join();
        }
      } catch (InterruptedException e) {
        // Each step has to record how it ended.
        interrupted = true;
        threads.forEach(Thread::interrupt);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (!errors.isEmpty()) {
      throw errors.remove();
    }
  }

  private static void work(Queue<Runnable> todo, Queue<Error> errors) {
    for (Runnable task = todo.poll(); task != null; task = todo.poll()) {
      try {
        task.run();
      } catch (Error e) {
        errors.add(e);
      }
    }
  }
}
