package dev.operationsgen.it.support;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Adds a journal, and a second connection of the deployer's that goes through a faulty proxy. */
public abstract class BehindProxy extends OnAnvil {
  protected static final String SEND = "eth_sendRawTransaction";
  protected static final SendOptions IMPATIENT =
      SendOptions.defaults().withTimeout(Duration.ofSeconds(2));

  @TempDir protected Path folder;
  protected FaultyProxy proxy;
  protected EvmChain proxied;
  protected Vault viaProxy;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @BeforeEach
  final void startProxy() throws IOException {
    proxy = new FaultyProxy(local.url());
    proxied = EvmChain.connect(proxy.url(), LocalChain.signer(0));
    viaProxy = Vault.at(proxied, vault.address());
  }

  @AfterEach
  final void stopProxy() {
    threads.shutdownNow();
    proxied.close();
    proxy.close();
  }

  protected final Path journal() {
    return folder.resolve("script.journal");
  }

  /** Runs a script once against the journal. */
  protected final void run(Consumer<Bundle> script) {
    try (Bundle bundle = Bundle.journaled(journal())) {
      script.accept(bundle);
    }
  }

  protected final <T> Future<T> inBackground(Callable<T> work) {
    return threads.submit(work);
  }

  protected final void automine(boolean on) {
    chain.request("evm_setAutomine", on);
  }

  protected final void mine() {
    chain.request("evm_mine");
  }

  protected final void awaitPooled(int transactions) throws Exception {
    eventually(
        () -> Long.decode(chain.request("txpool_status").get("pending").asText()) == transactions);
  }

  protected final long count() {
    return vault.count().call().longValueExact();
  }
}
