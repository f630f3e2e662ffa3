package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the other modules of this library need of an {@link EvmChain}; see {@link Connections}. */
public abstract class Connection {
  volatile Function<Intent, Watch> watcher = intent -> Watch.NONE;

  protected final Watch watch(Intent intent) {
    return watcher.apply(intent);
  }

  protected abstract Node node();

  protected abstract EvmChain onFork(Transport fork, @Nullable Signer signer);
}
