package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaOptions;
import dev.operationsgen.runtime.solana.internal.Clusters;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads an item of an environment's {@code chains} that has {@code family: solana}. */
public final class SolanaReader {
  public static final List<String> KEYS =
      List.of(
          "name",
          "family",
          "cluster",
          "selector",
          "rpc_urls",
          "key",
          "deployer",
          "multisig",
          "explorer",
          "commitment",
          "timeout_seconds",
          "compute_unit_limit",
          "priority_fee");

  private SolanaReader() {}

  static ChainEntry read(
      Path folder, Document.Value chain, Optional<String> name, Problems problems) {
    Document.Value key = chain.get("key");
    problems.optional(key, SolanaReader::requireOneSource);
    boolean hasKey = key.json().isObject();
    Family.Solana family =
        new Family.Solana(
            problems.attempt(() -> options(chain)).orElse(SolanaOptions.defaults()),
            hasKey
                ? problems.optional(
                    key.get("env"), variable -> Secrets.requireName(variable.text(), variable))
                : Optional.empty(),
            hasKey
                ? problems.optional(key.get("keypair"), file -> EnvironmentFile.path(folder, file))
                : Optional.empty(),
            problems.optional(chain.get("deployer"), SolanaReader::deployer));
    Map<String, Document.Value> multisig =
        problems.optional(chain.get("multisig"), SolanaReader::multisig).orElse(Map.of());
    ChainSelector selector = selector(chain);
    return new ChainEntry(chain, name.orElse(nameOf(selector)), selector, family, multisig);
  }

  static String nameOf(ChainSelector selector) {
    return Clusters.PUBLIC.stream()
        .filter(known -> known.selector().equals(selector))
        .map(known -> "solana-" + known.name())
        .findFirst()
        .orElse(selector.equals(Clusters.FOR_TESTS.get(0)) ? "solana-local" : selector.toString());
  }

  private static Document.Value requireOneSource(Document.Value key) {
    if (!key.json().isObject()
        || key.json().size() != 1
        || !(key.has("env") || key.has("keypair"))) {
      throw key.error(
          "must say where the key comes from, and never hold it: either 'env' or 'keypair'");
    }
    return key;
  }

  private static PublicKey deployer(Document.Value deployer) {
    if (!deployer.spelling().matches("\\w{32,44}")) {
      throw deployer.error("must be an address, never a key");
    }
    return deployer.checked(() -> PublicKey.of(deployer.spelling()));
  }

  private static Map<String, Document.Value> multisig(Document.Value multisig) {
    if (!multisig.json().isObject() || !multisig.only(ChainEntry.VAULT).has(ChainEntry.VAULT)) {
      throw multisig.error("must have 'vault', the account as which the multisig signs");
    }
    return Map.of(ChainEntry.VAULT, multisig.get(ChainEntry.VAULT));
  }

  private static ChainSelector selector(Document.Value chain) {
    Document.Value cluster = chain.get("cluster");
    if (cluster.isPresent() == chain.has("selector")) {
      throw chain.error("must have either 'cluster' or 'selector'");
    }
    if (cluster.isPresent()) {
      return Stream.concat(
              Clusters.PUBLIC.stream().map(Clusters.Known::selector), Clusters.FOR_TESTS.stream())
          .filter(
              selector ->
                  nameOf(selector)
                      .equals("solana-" + cluster.text().replace("mainnet-beta", "mainnet")))
          .findFirst()
          .orElseThrow(() -> cluster.error("must be mainnet, testnet, devnet or local"));
    }
    ChainSelector selector =
        chain
            .get("selector")
            .checked(() -> new ChainSelector(chain.get("selector").unsigned(64).longValue()));
    if (ChainSelectors.builtIn().chainIdOf(selector).isPresent()) {
      throw chain.get("selector").error("is an EVM chain's");
    }
    return selector;
  }

  private static SolanaOptions options(Document.Value chain) {
    SolanaOptions options =
        with(SolanaOptions.defaults(), chain.get("commitment"), SolanaReader::withCommitment);
    options =
        with(
            options,
            chain.get("timeout_seconds"),
            (before, value) ->
                before.withTimeout(Duration.ofSeconds(value.unsigned(31).intValueExact())));
    options =
        with(
            options,
            chain.get("compute_unit_limit"),
            (before, value) -> before.withComputeUnitLimit(value.unsigned(31).intValueExact()));
    return with(
        options,
        chain.get("priority_fee"),
        (before, value) -> before.withPriorityFee(value.unsigned(63).longValueExact()));
  }

  private static SolanaOptions withCommitment(SolanaOptions before, Document.Value value) {
    if (!value.text().matches("confirmed|finalized")) {
      throw value.error("must be confirmed or finalized");
    }
    return before.withFinalized(value.text().equals("finalized"));
  }

  private static SolanaOptions with(
      SolanaOptions before,
      Document.Value value,
      BiFunction<SolanaOptions, Document.Value, SolanaOptions> setter) {
    return value.isPresent() ? value.checked(() -> setter.apply(before, value)) : before;
  }
}
