package dev.operationsgen.runtime.deployment.internal.status;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Asks chains for a report, which goes on without those that do not answer. */
public final class Reach {
  private final Site site;
  private final Map<ChainSelector, String> failures = new LinkedHashMap<>();

  public Reach(Site site) {
    this.site = site;
  }

  <T> Optional<T> ask(ChainSelector selector, Function<EvmChain, T> question) {
    return ask(selector, site::reader, question);
  }

  <T> Optional<T> askAny(ChainSelector selector, Function<Chain, T> question) {
    return ask(selector, site::anyReader, question);
  }

  private <C, T> Optional<T> ask(
      ChainSelector selector, Function<ChainEntry, C> connector, Function<C, T> question) {
    Optional<ChainEntry> chain = site.file().chain(selector);
    if (chain.isEmpty()) {
      failures.put(selector, "chain " + selector + " is not in " + EnvironmentFile.NAME);
    }
    if (failures.containsKey(selector)) {
      return Optional.empty();
    }
    try {
      return Optional.of(question.apply(connector.apply(chain.orElseThrow())));
    } catch (RpcException | SolanaRpcException | InvalidFileException | NodeError e) {
      failures.put(
          selector, "chain " + chain.orElseThrow() + " could not be asked: " + e.getMessage());
      return Optional.empty();
    }
  }

  public List<String> failures() {
    return List.copyOf(failures.values());
  }
}
