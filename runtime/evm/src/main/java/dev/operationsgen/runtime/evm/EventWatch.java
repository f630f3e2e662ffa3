package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.evm.internal.rpc.LogSearch;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running {@link EventQuery#follow}. Its thread does not keep a program from exiting. It ends
 * early if its handler throws, a log cannot be decoded, or the node has pruned its blocks; that is
 * logged, and thrown by {@link #await} or else by {@link #close}.
 */
public final class EventWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EventWatch.class);
  private static final long SHORTEST_PAUSE = 50;
  private static final long LONGEST_PAUSE = 1_000;

  interface Search {
    void scan(long first, long last, long head, LogSearch.Sink sink);
  }

  /** Carries what a handler threw past the retries, since that may be an RpcException too. */
  private static final class Ended extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final EvmChain chain;
  private final long last;
  private final Search search;
  private final Consumer<Log> handler;
  private final Thread thread = new Thread(this::run, "operations-events");
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** Held while the handler runs, which closing waits for and never interrupts. */
  private final Object delivering = new Object();

  private volatile boolean closed;
  private long next;

  private EventWatch(EvmChain chain, long first, long last, Search search, Consumer<Log> handler) {
    this.chain = chain;
    this.next = first;
    this.last = last;
    this.search = search;
    this.handler = handler;
  }

  static EventWatch start(
      EvmChain chain, long first, long last, Search search, Consumer<Log> handler) {
    EventWatch watch = new EventWatch(chain, first, last, search, handler);
    watch.thread.setDaemon(true);
    watch.thread.start();
    return watch;
  }

  /** Waits until it has ended, and throws what has ended it early. */
  public void await() throws InterruptedException {
    thread.join();
    throwFailure();
  }

  /** Ends it. Once this returns, the handler is not called again. A handler may call it too. */
  @Override
  public void close() {
    closed = true;
    if (!Thread.currentThread().equals(thread)) {
      synchronized (delivering) {
        thread.interrupt();
      }
      throwFailure();
    }
  }

  private void throwFailure() {
    Throwable thrown = failure.getAndSet(null);
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  private void run() {
    try {
      boolean wasDown = false;
      for (long pause = SHORTEST_PAUSE; !closed && next <= last; ) {
        long before = next;
        wasDown = !poll(wasDown);
        pause =
            next > before
                ? Math.max(SHORTEST_PAUSE, pause / 2)
                : Math.min(LONGEST_PAUSE, 2 * pause);
        TimeUnit.MILLISECONDS.sleep(next <= last ? pause : 0);
      }
    } catch (InterruptedException | Ended e) {
      closed = true;
    } catch (RuntimeException | Error e) {
      if (!closed && !chain.node.rpc().isClosed()) {
        fail(e);
      }
    }
  }

  /** Returns whether the node has answered. */
  private boolean poll(boolean wasDown) {
    try {
      long head = chain.node.head();
      long confirmed = Math.min(last, head - chain.confirmations() + 1);
      search.scan(next, confirmed, head, this::deliver);
      next = Math.max(next, confirmed + 1);
      return true;
    } catch (RpcException e) {
      if (LogSearch.isPruned(e)) {
        throw e;
      }
      if (!wasDown && !closed) {
        LOG.warn("events of {} wait at block {}: {}", chain, next, e.getMessage());
      }
      return false;
    }
  }

  private void deliver(List<Log> logs, long lastBlock) {
    for (Log log : logs) {
      synchronized (delivering) {
        try {
          if (!closed) {
            handler.accept(log);
            // Only closing may end it by an interrupt.
            Thread.interrupted();
          }
        } catch (RuntimeException | Error e) {
          next = log.blockNumber();
          fail(e);
          throw new Ended();
        }
      }
    }
    next = lastBlock + 1;
  }

  private void fail(Throwable cause) {
    failure.set(cause);
    LOG.error(
        "events of {} are no longer followed, from block {} on: {}", chain, next, cause.toString());
  }
}
