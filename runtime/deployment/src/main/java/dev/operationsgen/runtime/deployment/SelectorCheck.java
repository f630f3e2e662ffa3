package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.engine.Advice;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Keeps a chain that the stores have under another selector from being taken for an empty one. */
final class SelectorCheck {
  private static final int MOST_PROBED = 5;

  private SelectorCheck() {}

  static void require(Environment environment) {
    requireNoDefaultOne(environment);
    requireNoRealOne(environment);
  }

  /** Compares each chain with the selectors that its id has without any setting. */
  private static void requireNoDefaultOne(Environment environment) {
    List<EvmChain> chains = environment.chains(EvmChain.class);
    Set<ChainSelector> strangers = selectorsOfNoChain(environment);
    for (EvmChain chain : chains) {
      Stream.concat(
              Stream.of(DerivedSelectors.of(chain.chainId())),
              ChainSelectors.builtIn().selectorOf(chain.chainId()).stream())
          .filter(strangers::contains)
          .findFirst()
          .ifPresent(
              other -> {
                throw new JournalException(
                    Advice.hasAnotherSelector(
                        "the datastore or address book", other, chain.selector()),
                    null);
              });
    }
  }

  /**
   * Only a table could say whose a real selector is. But a chain with a derived one that has code
   * at that selector's addresses is most likely that chain.
   */
  private static void requireNoRealOne(Environment environment) {
    for (EvmChain chain : environment.chains(EvmChain.class)) {
      if (!chain.selector().equals(DerivedSelectors.of(chain.chainId()))
          || refs(environment).anyMatch(ref -> ref.chainSelector().equals(chain.selector()))) {
        continue;
      }
      for (ChainSelector other : selectorsOfNoChain(environment)) {
        boolean isUnknown =
            ChainSelectors.builtIn()
                .chainIdOf(other)
                .or(() -> DerivedSelectors.chainIdOf(other))
                .isEmpty();
        if (isUnknown
            && hasCodeAtAny(
                chain, refs(environment).filter(ref -> ref.chainSelector().equals(other)))) {
          throw new JournalException(
              "the stores have contracts under the selector "
                  + other
                  + ", and "
                  + chain
                  + " has code at their addresses, so nothing was sent. If that is this chain,"
                  + " connect with that selector. If not, connect with this chain's real selector.",
              null);
        }
      }
    }
  }

  private static boolean hasCodeAtAny(EvmChain chain, Stream<AddressRef> refs) {
    return refs.map(AddressRef::address)
        .filter(address -> address.matches("0x\\p{XDigit}{40}"))
        .limit(MOST_PROBED)
        .anyMatch(address -> chain.request("eth_getCode", address, "latest").asText().length() > 2);
  }

  private static Set<ChainSelector> selectorsOfNoChain(Environment environment) {
    Set<ChainSelector> selectors =
        new TreeSet<>(refs(environment).map(AddressRef::chainSelector).toList());
    environment.chains(Chain.class).forEach(chain -> selectors.remove(chain.selector()));
    selectors.removeAll(environment.ofFolder);
    return selectors;
  }

  private static Stream<AddressRef> refs(Environment environment) {
    return Stream.of(environment.dataStore().addresses(), environment.addressBook().addresses())
        .flatMap(store -> store.list().stream());
  }
}
