package dev.operationsgen.runtime.testing;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.internal.anvil.Anvil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Runs changesets and other tasks on local chains, one task at a time, from any thread. Closing it
 * stops the chains.
 */
public final class TestRuntime implements AutoCloseable {
  private static final long FIRST_CHAIN_ID = 90_000_001;

  private final List<LocalChain> chains;
  private final List<LocalSolana> solana;
  private final LocalDistributor distributor;
  private final ReentrantLock running = new ReentrantLock(true);
  private volatile TestState state;

  private TestRuntime(List<LocalChain> chains, List<LocalSolana> solana, TestState state) {
    this.solana = solana;
    this.chains = chains;
    this.state = state;
    this.distributor = new LocalDistributor(chains.stream().map(LocalChain::chain).toList());
  }

  /** Begins the settings of a runtime. Without any it has one chain. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the EVM chains, in the order in which they were given. */
  public List<LocalChain> chains() {
    return chains;
  }

  /** Returns the Solana clusters, in the order in which they were given. */
  public List<LocalSolana> solana() {
    return solana;
  }

  /** Returns the Job Distributor of its environment, to which a test adds nodes. */
  public LocalDistributor distributor() {
    return distributor;
  }

  /** Returns the state after the last task that succeeded. */
  public TestState state() {
    return state;
  }

  /** Returns a fresh environment that shows {@link #state()}. */
  public Environment environment() {
    TestState now = state;
    return Environment.of(
            "test",
            Stream.<Chain>concat(
                    chains.stream().map(LocalChain::chain), solana.stream().map(LocalSolana::chain))
                .toList(),
            now.dataStore(),
            now.addressBook(),
            Bundle.inMemory())
        .withOffchain(distributor.client(), distributor.nodeIds());
  }

  /**
   * Runs tasks in order, with no other thread's in between. If one fails, the rest do not run, the
   * state, the chains and the distributor are as they were before it, and its exception is thrown.
   *
   * @return the state after the last task
   */
  public TestState exec(Task... tasks) {
    if (running.isHeldByCurrentThread()) {
      throw new IllegalStateException("a task cannot call exec");
    }
    running.lock();
    try {
      for (Task task : tasks) {
        state = run(task);
      }
      return state;
    } finally {
      running.unlock();
    }
  }

  private TestState run(Task task) {
    List<Runnable> before = new ArrayList<>(List.of(distributor.memory.snapshot()));
    for (LocalChain local : chains) {
      Anvil anvil = new Anvil(local.chain());
      Anvil.Snapshot snapshot = anvil.snapshot();
      before.add(() -> anvil.revert(snapshot));
    }
    solana.forEach(local -> before.add(local.snapshot()));
    Environment environment = environment();
    try {
      TestState after = task.transition.run(environment, state, solana);
      environment.bundle().close();
      return after;
    } catch (RuntimeException | Error e) {
      rollBack(before, e);
      throw e;
    } catch (Exception e) {
      rollBack(before, e);
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new OperationException("task " + task + " failed: " + e, e);
    }
  }

  /**
   * A test that times out is interrupted, which must not stop its chains from being rolled back.
   */
  private static void rollBack(List<Runnable> before, Throwable failure) {
    boolean interrupted = Thread.interrupted();
    before.forEach(
        undo -> {
          try {
            undo.run();
          } catch (RuntimeException e) {
            failure.addSuppressed(e);
          }
        });
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    chains.forEach(LocalChain::close);
    solana.forEach(LocalSolana::close);
  }

  /** The settings of a test runtime. It can start any number of them. */
  public static final class Builder {
    private final List<LocalChain.Builder> chains = new ArrayList<>();
    private final List<LocalSolana.Builder> solana = new ArrayList<>();
    private UnaryOperator<LocalChain.Builder> everyChain = UnaryOperator.identity();
    private DataStore dataStore = DataStore.empty();
    private AddressBook addressBook = AddressBook.empty();

    private Builder() {}

    /** Adds a number of chains, with chain ids from 90000001. */
    public Builder chains(int count) {
      if (count < 1) {
        throw new IllegalArgumentException("the number of chains is at least 1, not " + count);
      }
      for (int i = 0; i < count; i++) {
        chain(LocalChain.builder().chainId(FIRST_CHAIN_ID + chains.size()));
      }
      return this;
    }

    /** Adds a chain for each of these known selectors, with its chain id. */
    public Builder chains(ChainSelector... selectors) {
      Arrays.stream(selectors).forEach(selector -> chain(LocalChain.builder().selector(selector)));
      return this;
    }

    /** Adds a chain with settings of its own, such as a chain id or a fork. */
    public Builder chain(LocalChain.Builder settings) {
      chains.add(settings.copy());
      return this;
    }

    /** Adds a Solana cluster. The first three need no selector of their own. */
    public Builder solana(LocalSolana.Builder settings) {
      solana.add(settings.copy(solana.size()));
      return this;
    }

    /**
     * Sets what all EVM chains share, such as {@code chain ->
     * chain.blockTime(interval).fund(account)}.
     */
    public Builder everyChain(UnaryOperator<LocalChain.Builder> settings) {
      everyChain = requireNonNull(settings, "settings");
      return this;
    }

    /** Sets the datastore that the first task sees, such as a forked network's. */
    public Builder dataStore(DataStore store) {
      dataStore = requireNonNull(store, "dataStore");
      return this;
    }

    /** Sets the address book that the first task sees. */
    public Builder addressBook(AddressBook book) {
      addressBook = requireNonNull(book, "addressBook");
      return this;
    }

    /** Starts the chains side by side, and returns once all answer. */
    public TestRuntime start() {
      List<LocalChain.Builder> wanted =
          chains.isEmpty() && solana.isEmpty()
              ? List.of(LocalChain.builder().chainId(FIRST_CHAIN_ID))
              : chains;
      List<LocalChain> started =
          LocalChain.Builder.startAll(
              wanted.stream().map(LocalChain.Builder::copy).map(everyChain).toList());
      List<LocalSolana> clusters = new ArrayList<>();
      TestRuntime runtime =
          new TestRuntime(
              started,
              Collections.unmodifiableList(clusters),
              new TestState(dataStore, addressBook));
      try {
        solana.forEach(each -> clusters.add(each.start()));
        runtime.environment();
        return runtime;
      } catch (RuntimeException e) {
        runtime.close();
        throw e;
      }
    }
  }
}
