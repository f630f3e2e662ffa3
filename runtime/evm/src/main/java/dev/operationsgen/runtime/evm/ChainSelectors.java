package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.json.Document;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;

/** Maps EVM chain ids to chain selectors and back. Immutable. */
public final class ChainSelectors {
  private static final ChainSelectors BUILT_IN = readBuiltIn();

  private final Map<Long, ChainSelector> byChainId;

  private ChainSelectors(Map<Long, ChainSelector> byChainId) {
    this.byChainId = Map.copyOf(byChainId);
  }

  /** Returns the table of the best-known mainnets, testnets and local chains. */
  public static ChainSelectors builtIn() {
    return BUILT_IN;
  }

  /**
   * Returns the built-in table with the chains of a {@code selectors.yml} or {@code
   * all_selectors.yml}, as smartcontractkit/chain-selectors publishes them.
   */
  public static ChainSelectors load(Path file) {
    Document document = Document.read(file);
    Document.Value chains =
        document.root().has("evm") ? document.root().get("evm") : document.root().get("selectors");
    ChainSelectors table = BUILT_IN;
    for (Map.Entry<String, Document.Value> chain : chains.fields().entrySet()) {
      ChainSelectors before = table;
      ChainSelector selector = chain.getValue().get("selector").as(ChainSelector.class);
      table = chain.getValue().checked(() -> before.with(Long.parseLong(chain.getKey()), selector));
    }
    return table;
  }

  /** Returns a table in which a chain id has this selector, and no other chain id does. */
  public ChainSelectors with(long chainId, ChainSelector selector) {
    Map<Long, ChainSelector> table = new HashMap<>(byChainId);
    table.values().remove(selector);
    table.put(chainId, selector);
    return new ChainSelectors(table);
  }

  /** Returns the selector of a chain id. */
  public Optional<ChainSelector> selectorOf(long chainId) {
    return Optional.ofNullable(byChainId.get(chainId));
  }

  /** Returns the chain id of a selector in the table. */
  public Optional<Long> chainIdOf(ChainSelector selector) {
    return byChainId.entrySet().stream()
        .filter(chain -> chain.getValue().equals(selector))
        .map(Map.Entry::getKey)
        .findAny();
  }

  private static ChainSelectors readBuiltIn() {
    Properties table = new Properties();
    try (InputStream in = ChainSelectors.class.getResourceAsStream("selectors.properties")) {
      table.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new ChainSelectors(
        table.stringPropertyNames().stream()
            .collect(
                Collectors.toMap(Long::valueOf, id -> ChainSelector.of(table.getProperty(id)))));
  }
}
