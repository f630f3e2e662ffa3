package dev.operationsgen.runtime.deployment;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An {@code environment.yaml}. No error quotes a value of it, since a key or a URL's credential may
 * stand where it should not.
 */
final class EnvironmentFile {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*?)(?::-([^}]*))?}");

  private final Path folder;
  private final Map<String, String> variables;
  private final Document.Value root;
  private final Map<Path, Signer> keystores = new HashMap<>();

  EnvironmentFile(Path folder, Map<String, String> variables) {
    this.folder = folder;
    this.variables = variables;
    this.root = Document.read(folder.resolve("environment.yaml")).root();
    if (!root.get("version").json().asText().equals("1")) {
      throw root.get("version").error("must be 1; a higher version needs a later release");
    }
    root.only("version", "name", "selectors_file", "chains");
  }

  String name() {
    return root.get("name")
        .textOr(String.valueOf(folder.toAbsolutePath().normalize().getFileName()));
  }

  /** Checks the whole file, and then connects to every chain or to none. */
  List<EvmChain> connect() {
    ChainSelectors table =
        root.has("selectors_file")
            ? ChainSelectors.load(path(root.get("selectors_file")))
            : ChainSelectors.builtIn();
    Map<Document.Value, EvmChain.Builder> builders = new LinkedHashMap<>();
    Set<ChainSelector> seen = new HashSet<>();
    for (Document.Value chain : root.get("chains").items()) {
      chain.only(
          "selector",
          "chain_id",
          "rpc_urls",
          "key",
          "confirmations",
          "timeout_seconds",
          "gas_limit",
          "max_fee",
          "priority_fee",
          "fee_cap",
          "bump_after_seconds");
      ChainSelector selector = selector(chain, table);
      if (!seen.add(selector)) {
        throw chain.error("chain " + selector + " is given twice");
      }
      builders.put(
          chain,
          builder(chain)
              .selector(selector)
              .selectors(table.with(chainId(chain, selector, table), selector)));
    }
    List<EvmChain> chains = new ArrayList<>();
    try {
      builders.forEach((chain, builder) -> chains.add(chain.checked(builder::connect)));
      return chains;
    } catch (RuntimeException e) {
      chains.forEach(EvmChain::close);
      throw e;
    }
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
    Optional<Long> known = table.chainIdOf(selector);
    long chainId =
        chain
            .get("chain_id")
            .optional()
            .map(EnvironmentFile::number)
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

  private EvmChain.Builder builder(Document.Value chain) {
    EvmChain.Builder builder = EvmChain.builder().options(options(chain));
    if (chain.get("rpc_urls").items().isEmpty()) {
      throw chain.get("rpc_urls").error("needs at least one URL");
    }
    for (Document.Value url : chain.get("rpc_urls").items()) {
      builder.url(
          VARIABLE
              .matcher(url.text())
              .replaceAll(
                  found ->
                      Matcher.quoteReplacement(
                          found.group(2) != null
                                  && variables.getOrDefault(found.group(1), "").isEmpty()
                              ? found.group(2)
                              : variable(found.group(1), url))));
    }
    chain.get("key").optional().ifPresent(key -> builder.signer(signer(key)));
    return builder;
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

  private Signer signer(Document.Value key) {
    if (!key.json().isObject()
        || key.only("env", "keystore", "password_env").has("env") == key.has("keystore")) {
      throw key.error(
          "must say where the key comes from, and never hold it: either 'env', or 'keystore' with 'password_env'");
    }
    if (key.has("env")) {
      Document.Value name = key.only("env").get("env");
      return name.checked(() -> Signer.fromPrivateKey(variable(name.text(), name)));
    }
    String password = variable(key.get("password_env").text(), key.get("password_env"));
    return key.checked(
        () ->
            keystores.computeIfAbsent(
                path(key.get("keystore")), file -> Signer.fromKeystore(file, password)));
  }

  private Path path(Document.Value value) {
    if (value.text().matches("(0x)?\\p{XDigit}{64}")) {
      throw value.error("must be a path, never a key");
    }
    return value.parsed(text -> folder.resolve(text.replace('\\', '/')));
  }

  private String variable(String name, Document.Value place) {
    if (!name.matches("[A-Za-z_]\\w*") || name.matches("\\p{XDigit}{32,}")) {
      throw place.error("must name an environment variable, and never hold its value");
    }
    String value = variables.get(name);
    if (value == null) {
      // A name in lower case may be a password in the wrong place.
      throw place.error(
          "the environment variable "
              + (name.matches("[A-Z0-9_]+") ? name + " " : "")
              + "is not set");
    }
    return value;
  }

  private static long number(Document.Value value) {
    return value.unsigned(63).longValueExact();
  }
}
