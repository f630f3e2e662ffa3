package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.internal.json.Document;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A web service that a chain's entry names.
 *
 * @param kind one of {@link #VERIFIERS}, or empty for Safe's
 * @param url null where the service's own is meant
 * @param keyName the variable that holds its API key
 */
public record ServiceEntry(
    String kind, Document.@Nullable Value url, Document.@Nullable Value keyName) {
  public static final String SOURCIFY = "sourcify";
  public static final String ETHERSCAN = "etherscan";
  private static final String BLOCKSCOUT = "blockscout";
  private static final List<String> VERIFIERS = List.of(SOURCIFY, ETHERSCAN, BLOCKSCOUT);

  public static Optional<ServiceEntry> safeServiceOf(Document.Value chain) {
    return chain
        .get("safe_service")
        .optional()
        .map(service -> read("", service.only("url", "api_key"), true));
  }

  public static List<ServiceEntry> verifiersOf(Document.Value chain) {
    return chain.get("verifiers").itemsOrNone().stream().map(ServiceEntry::verifier).toList();
  }

  private static ServiceEntry verifier(Document.Value item) {
    boolean isMap = item.json().isObject();
    Document.Value name = isMap ? item.only("service", "url", "api_key").get("service") : item;
    if (!VERIFIERS.contains(name.text())) {
      throw name.error("must be one of " + String.join(", ", VERIFIERS));
    }
    ServiceEntry entry =
        isMap ? read(name.text(), item, false) : new ServiceEntry(name.text(), null, null);
    if (entry.kind().equals(BLOCKSCOUT) && entry.url() == null) {
      throw item.error(
          "Blockscout needs its instance: {service: blockscout, url: https://.../api}");
    } else if (entry.kind().equals(ETHERSCAN) && entry.url() == null && entry.keyName() == null) {
      throw item.error(
          "Etherscan needs a key: {service: etherscan, api_key: {env: ETHERSCAN_KEY}}");
    }
    return entry;
  }

  private static ServiceEntry read(String kind, Document.Value service, boolean needsUrl) {
    Document.Value url = service.get("url");
    if ((needsUrl || url.isPresent()) && !url.text().matches("(https?://|\\$\\{).+")) {
      throw url.error("must be an http:// or https:// URL, or a variable that holds one");
    }
    Document.Value key = service.get("api_key");
    if (key.isPresent() && !key.json().isObject()) {
      throw key.error("must be {env: NAME}, and never the key itself");
    }
    Document.Value name = key.optional().map(it -> it.only("env").get("env")).orElse(null);
    if (name != null) {
      Secrets.requireName(name.text(), name);
    }
    return new ServiceEntry(kind, url.optional().orElse(null), name);
  }

  public String url(Secrets secrets, String usual) {
    return url == null ? usual : secrets.url(url);
  }

  /** Returns the empty text where none is named. */
  public String apiKey(Secrets secrets) {
    return keyName == null ? "" : secrets.variable(keyName.text(), keyName).strip();
  }
}
