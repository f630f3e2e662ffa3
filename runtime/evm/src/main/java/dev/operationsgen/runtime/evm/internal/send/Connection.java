package dev.operationsgen.runtime.evm.internal.send;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the other modules of this library need of an {@link EvmChain}; see {@link Connections}. */
public abstract class Connection {
  /** Copies of a connection share it, so that no write gets past a plan through one. */
  final AtomicReference<Function<Intent, Watch>> watcher;

  volatile Supplier<Optional<Address>> multisig = Optional::empty;

  protected Connection() {
    watcher = new AtomicReference<>(intent -> Watch.NONE);
  }

  protected Connection(Connection original, Address multisig) {
    this.watcher = original.watcher;
    this.multisig = () -> Optional.of(multisig);
  }

  protected final Optional<Address> askForMultisig() {
    return multisig.get();
  }

  protected final Watch watch(Intent intent) {
    return requireNonNull(watcher.get()).apply(intent);
  }

  protected abstract Node node();

  protected abstract EvmChain onFork(Transport fork, @Nullable Signer signer);
}
