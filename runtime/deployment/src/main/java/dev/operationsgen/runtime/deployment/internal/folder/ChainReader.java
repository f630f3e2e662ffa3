package dev.operationsgen.runtime.deployment.internal.folder;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.internal.Clusters;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Reads one item of an environment's {@code chains}. */
public final class ChainReader {
  public static final List<String> KEYS =
      List.of(
          "name",
          "family",
          "selector",
          "chain_id",
          "rpc_urls",
          "key",
          "deployer",
          "multisig",
          "safe_service",
          "explorer",
          "verifiers",
          "confirmations",
          "timeout_seconds",
          "gas_limit",
          "max_fee",
          "priority_fee",
          "fee_cap",
          "bump_after_seconds");

  private ChainReader() {}

  static ChainEntry read(
      Path folder, Document.Value chain, ChainSelectors table, Problems problems) {
    boolean isSolana = problems.attempt(() -> isSolana(chain.get("family"))).orElse(false);
    problems.keys(chain, isSolana ? SolanaReader.KEYS : KEYS);
    problems.check(() -> requireUrls(chain.get("rpc_urls")));
    problems.check(
        () -> chain.get("explorer").optional().ifPresent(it -> checkExplorer(it, problems)));
    Optional<String> name = problems.optional(chain.get("name"), ChainReader::name);
    if (isSolana) {
      return SolanaReader.read(folder, chain, name, problems);
    }
    problems.check(() -> ServiceEntry.safeServiceOf(chain));
    problems.check(() -> ServiceEntry.verifiersOf(chain));
    SendOptions options = problems.attempt(() -> options(chain)).orElse(SendOptions.defaults());
    KeySource key =
        problems.optional(chain.get("key"), it -> KeySource.read(folder, it)).orElse(null);
    Address deployer = problems.optional(chain.get("deployer"), ChainReader::deployer).orElse(null);
    Map<String, Document.Value> multisig =
        problems.optional(chain.get("multisig"), it -> multisig(it, problems)).orElse(Map.of());
    ChainSelector selector = selector(chain, table);
    long chainId = chainId(chain, selector, table);
    return new ChainEntry(
        chain,
        name.orElse(Long.toString(chainId)),
        selector,
        new Family.Evm(chainId, table.with(chainId, selector), options, key, deployer),
        multisig);
  }

  private static String name(Document.Value name) {
    if (!name.text().matches("[A-Za-z][\\w.-]{0,39}") || name.text().equals("all")) {
      throw name.error(
          "must start with a letter, have up to 40 letters, digits, _, - and ., and not be 'all'");
    }
    return name.text();
  }

  private static boolean isSolana(Document.Value family) {
    if (!family.textOr("evm").matches("evm|solana")) {
      throw family.error("must be evm or solana");
    }
    return family.textOr("evm").equals("solana");
  }

  private static void requireUrls(Document.Value urls) {
    if (urls.items().stream().map(Document.Value::text).toList().isEmpty()) {
      throw urls.error("needs at least one URL");
    }
  }

  private static void checkExplorer(Document.Value explorer, Problems problems) {
    if (explorer.json().isObject()) {
      problems.keys(explorer, List.of("url"));
    }
    Document.Value url = explorer.json().isObject() ? explorer.get("url") : explorer;
    if (!url.text().matches("https?://[\\w.:/-]+")) {
      throw url.error("must be the address of a block explorer, such as https://etherscan.io");
    }
  }

  private static Address deployer(Document.Value deployer) {
    if (!deployer.text().matches("0x\\p{XDigit}{40}")) {
      throw deployer.error("must be an address, never a key");
    }
    return deployer.parsed(Address::of);
  }

  private static Map<String, Document.Value> multisig(Document.Value multisig, Problems problems) {
    List<String> roles =
        List.of(ChainEntry.SAFE, ChainEntry.MCMS, ChainEntry.TIMELOCK, ChainEntry.MULTI_SEND);
    problems.keys(multisig, roles);
    Map<String, Document.Value> given =
        roles.stream().filter(multisig::has).collect(Collectors.toMap(role -> role, multisig::get));
    if (given.containsKey(ChainEntry.MULTI_SEND) && !given.containsKey(ChainEntry.SAFE)) {
      throw multisig.get(ChainEntry.MULTI_SEND).errorAtKey("belongs beside 'safe'");
    } else if (given.isEmpty()
        || (given.containsKey(ChainEntry.SAFE) && given.containsKey(ChainEntry.MCMS))) {
      throw multisig.error(
          "must have either 'safe' or 'mcms', with or without 'timelock', or 'timelock' alone");
    }
    return given;
  }

  private static ChainSelector selector(Document.Value chain, ChainSelectors table) {
    if (chain.has("selector")) {
      return chain
          .get("selector")
          .checked(() -> new ChainSelector(chain.get("selector").unsigned(64).longValue()));
    }
    long chainId = number(chain.get("chain_id"));
    return table.selectorOf(chainId).orElseGet(() -> DerivedSelectors.of(chainId));
  }

  private static long chainId(Document.Value chain, ChainSelector selector, ChainSelectors table) {
    if (Clusters.has(selector)) {
      throw chain.get("selector").error("is a Solana cluster's; add 'family: solana'");
    }
    Optional<Long> known = table.chainIdOf(selector);
    long chainId =
        chain
            .get("chain_id")
            .optional()
            .map(ChainReader::number)
            .or(() -> known)
            .or(() -> DerivedSelectors.chainIdOf(selector))
            .orElseThrow(
                () ->
                    chain.error(
                        "selector " + selector + " is not a known one; give 'chain_id' too"));
    if (known.isPresent() && known.get() != chainId) {
      throw chain.get("chain_id").error("selector " + selector + " is chain id " + known.get());
    }
    return chainId;
  }

  private static SendOptions options(Document.Value chain) {
    Map<String, BiFunction<SendOptions, Document.Value, SendOptions>> setters =
        Map.of(
            "confirmations",
                (options, value) -> options.withConfirmations(value.unsigned(31).intValueExact()),
            "timeout_seconds",
                (options, value) -> options.withTimeout(Duration.ofSeconds(number(value))),
            "bump_after_seconds",
                (options, value) -> options.withBumpAfter(Duration.ofSeconds(number(value))),
            "gas_limit", (options, value) -> options.withGasLimit(number(value)),
            "max_fee", (options, value) -> options.withMaxFeePerGas(value.unsigned(128)),
            "priority_fee",
                (options, value) -> options.withMaxPriorityFeePerGas(value.unsigned(128)),
            "fee_cap", (options, value) -> options.withFeeCap(value.unsigned(128)));
    SendOptions options = SendOptions.defaults();
    for (String key : new TreeSet<>(setters.keySet())) {
      SendOptions before = options;
      Document.Value value = chain.get(key);
      options =
          value.isPresent()
              ? value.checked(() -> requireNonNull(setters.get(key)).apply(before, value))
              : before;
    }
    return options;
  }

  private static long number(Document.Value value) {
    return value.unsigned(63).longValueExact();
  }
}
