package dev.operationsgen.simulation.script;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** A pool of real threads of which one runs at a time, in an order that a seed decides. */
final class Scheduler {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
          });
  private static final ThreadLocal<Runnable> GIVE_WAY = ThreadLocal.withInitial(() -> () -> {});

  private final Random random;
  private final Deque<Runnable> tasks;
  private final List<Semaphore> turns = new ArrayList<>();
  private final Semaphore finished = new Semaphore(0);
  private final List<Throwable> failures = new ArrayList<>();

  private Scheduler(Random random, List<Runnable> tasks) {
    this.random = random;
    this.tasks = new ArrayDeque<>(tasks);
  }

  /** Runs all tasks, and then throws the first failure. */
  static void run(Random random, int threads, List<Runnable> tasks) {
    Scheduler pool = new Scheduler(random, tasks);
    for (int i = 0; i < threads; i++) {
      Semaphore turn = new Semaphore(0);
      pool.turns.add(turn);
      THREADS.execute(() -> pool.work(turn));
    }
    pool.passOn();
    pool.finished.acquireUninterruptibly();
    for (Throwable failure : pool.failures) {
      if (failure instanceof Error error) {
        throw error;
      }
    }
    if (!pool.failures.isEmpty()) {
      throw (RuntimeException) pool.failures.get(0);
    }
  }

  /** Lets another thread of this one's pool run. The caller holds no lock. */
  static void giveWay() {
    GIVE_WAY.get().run();
  }

  /** For work that holds a lock throughout. */
  static <T> T withoutGivingWay(Supplier<T> work) {
    Runnable before = GIVE_WAY.get();
    GIVE_WAY.remove();
    try {
      return work.get();
    } finally {
      GIVE_WAY.set(before);
    }
  }

  private void work(Semaphore turn) {
    turn.acquireUninterruptibly();
    GIVE_WAY.set(
        () -> {
          passOn();
          turn.acquireUninterruptibly();
        });
    while (!tasks.isEmpty()) {
      try {
        tasks.remove().run();
      } catch (RuntimeException | Error e) {
        failures.add(e);
      }
    }
    GIVE_WAY.remove();
    turns.remove(turn);
    passOn();
  }

  private void passOn() {
    (turns.isEmpty() ? finished : turns.get(random.nextInt(turns.size()))).release();
  }
}
