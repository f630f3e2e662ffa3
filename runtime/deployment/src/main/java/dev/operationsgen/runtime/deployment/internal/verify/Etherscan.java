package dev.operationsgen.runtime.deployment.internal.verify;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.folder.ServiceEntry;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.internal.web.WebService;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Version 2 of Etherscan's API, which Blockscout speaks too, without the chain id. */
final class Etherscan implements Verifier {
  private static final Pattern DONE = Pattern.compile("(?i)already verified");
  private static final Pattern BUSY = Pattern.compile("(?i)rate limit|max calls");
  private static final Pattern TOO_EARLY =
      Pattern.compile("(?i)unable to locate contractcode|not a smart.contract");

  private final WebService web;
  private final String apiKey;
  private final boolean namesTheChain;

  private Etherscan(WebService web, String apiKey, boolean namesTheChain) {
    this.web = web;
    this.apiKey = apiKey;
    this.namesTheChain = namesTheChain;
  }

  static Etherscan of(ServiceEntry entry, Secrets secrets) {
    boolean isEtherscan = entry.kind().equals(ServiceEntry.ETHERSCAN);
    String key = entry.apiKey(secrets);
    String url = entry.url(secrets, "https://api.etherscan.io/v2/api");
    return new Etherscan(
        new WebService(isEtherscan ? "Etherscan" : "Blockscout", url, key, false),
        key,
        isEtherscan);
  }

  @Override
  public boolean has(long chainId, Address address) {
    JsonNode reply =
        ask(
            () ->
                web.get(
                    "", query(chainId, "getsourcecode", Map.of("address", address.toString()))));
    if (reply.path("result").isTextual()
        && !reply.path("result").asText().matches("(?i).*not verified.*")) {
      throw web.failure("did not say whether it has the source", wordsOf(reply));
    }
    return !reply.at("/result/0/SourceCode").asText("").isEmpty();
  }

  @Override
  public void submit(Submission submission) {
    Verifier.poll(
        web, "does not see the contract yet", Duration.ofMinutes(1), () -> tryOnce(submission));
  }

  /** Returns nothing if it is too early. */
  private Optional<String> tryOnce(Submission submission) {
    String arguments = submission.constructorArguments().toHex().substring(2);
    Map<String, String> form = new LinkedHashMap<>();
    form.put("contractaddress", submission.address().toString());
    form.put("sourceCode", submission.linkedInput().toString());
    form.put("codeformat", "solidity-standard-json-input");
    form.put("contractname", submission.contract());
    form.put("compilerversion", "v" + submission.input().compilerVersion());
    form.put("constructorArguments", arguments);
    // Version 1 of the API spelled it so, and servers that copy it still do.
    form.put("constructorArguements", arguments);
    JsonNode reply =
        ask(() -> web.postForm(query(submission.chainId(), "verifysourcecode", Map.of()), form));
    String words = wordsOf(reply);
    if (reply.path("status").asText().equals("1") && !DONE.matcher(words).find()) {
      words = await(submission.chainId(), words);
    }
    if (words.startsWith("Pass") || DONE.matcher(words).find()) {
      return Optional.of(words);
    } else if (TOO_EARLY.matcher(words).find()) {
      return Optional.empty();
    }
    throw web.failure("did not verify the source", words);
  }

  private String await(long chainId, String guid) {
    return Verifier.poll(
        web,
        "has not finished",
        PATIENCE,
        () ->
            Optional.of(
                    wordsOf(
                        ask(
                            () ->
                                web.get(
                                    "",
                                    query(chainId, "checkverifystatus", Map.of("guid", guid))))))
                .filter(words -> !words.startsWith("Pending")));
  }

  /** It answers with status 200 also when it is asked too often. */
  private JsonNode ask(Supplier<WebService.Reply> request) {
    return Verifier.poll(
        web,
        "is busy",
        Duration.ofMinutes(1),
        () -> {
          WebService.Reply reply = request.get();
          if (!reply.isOk() || !reply.body().isObject()) {
            throw web.refusal("refused the request", reply);
          }
          return Optional.of(reply.body()).filter(body -> !BUSY.matcher(wordsOf(body)).find());
        });
  }

  private static String wordsOf(JsonNode reply) {
    return reply.path(reply.path("result").isTextual() ? "result" : "message").asText("");
  }

  private Map<String, String> query(long chainId, String action, Map<String, String> more) {
    Map<String, String> query = new HashMap<>(more);
    query.putAll(Map.of("module", "contract", "action", action));
    if (namesTheChain) {
      query.put("chainid", Long.toString(chainId));
    }
    if (!apiKey.isEmpty()) {
      query.put("apikey", apiKey);
    }
    return query;
  }
}
