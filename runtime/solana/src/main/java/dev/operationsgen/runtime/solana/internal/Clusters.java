package dev.operationsgen.runtime.solana.internal;

import dev.operationsgen.runtime.ChainSelector;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The selectors that Chainlink has given to Solana's clusters. */
public final class Clusters {
  /** A public cluster. */
  public record Known(String name, ChainSelector selector, String genesis) {}

  public static final List<Known> PUBLIC =
      List.of(
          new Known(
              "mainnet",
              ChainSelector.of("124615329519749607"),
              "5eykt4UsFv8P8NJdTREpY1vzqKqZKvdpKuc147dw2N9d"),
          new Known(
              "testnet",
              ChainSelector.of("6302590918974934319"),
              "4uhcVJyU9pJkvQyS88uRDiswHXSCkY3zQawwpjk2NsNY"),
          new Known(
              "devnet",
              ChainSelector.of("16423721717087811551"),
              "EtWTRABZaYq6iMfeYKouRu166VU2xqa1wcaWoxPkrZBG"));

  public static final List<ChainSelector> FOR_TESTS =
      Stream.of("12463857294658392847", "9837465928374658293", "16574839267584930184")
          .map(ChainSelector::of)
          .toList();

  private Clusters() {}

  public static boolean has(ChainSelector selector) {
    return FOR_TESTS.contains(selector)
        || PUBLIC.stream().anyMatch(known -> known.selector().equals(selector));
  }

  /** Returns a cluster's selector, and throws if the one that is wanted is another's. */
  public static ChainSelector selectorOf(String genesis, @Nullable ChainSelector wanted) {
    Optional<Known> actual =
        PUBLIC.stream().filter(known -> known.genesis().equals(genesis)).findFirst();
    if (wanted == null) {
      return actual.map(Known::selector).orElse(FOR_TESTS.get(0));
    }
    Optional<Known> meant =
        PUBLIC.stream().filter(known -> known.selector().equals(wanted)).findFirst();
    if (!actual.equals(meant)) {
      throw new IllegalArgumentException(
          "the node is of "
              + actual.map(known -> "Solana's " + known.name()).orElse("no public cluster")
              + ", and selector "
              + wanted
              + meant.map(known -> " is the " + known.name() + "'s").orElse(" is not that one's"));
    }
    return wanted;
  }
}
