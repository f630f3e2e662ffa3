package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.offchain.Connector;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An environment's {@code offchain}. It holds the names of secrets, and never one itself. */
public record OffchainEntry(
    Document.Value at, boolean plaintext, Optional<Path> caFile, Optional<Duration> timeout) {
  public static final List<String> KEYS =
      List.of("address", "plaintext", "ca_file", "token", "cognito", "timeout_seconds");
  public static final List<String> COGNITO_KEYS =
      List.of("region", "client_id", "client_secret", "username", "password", "url");

  /** Begins the names of Go's variables, which stand in for the keys that {@code cognito} lacks. */
  private static final String GO = "OFFCHAIN_JD_AUTH_";

  private static final int LONGEST_TIMEOUT = 3_600;

  static OffchainEntry read(Path folder, Document.Value entry, Problems problems) {
    problems.keys(entry, KEYS);
    problems.check(
        () -> {
          if (!entry
              .get("address")
              .text()
              .matches("([A-Za-z0-9.-]+|\\[[\\p{XDigit}:.]+]):\\d{1,5}|.*\\$\\{.+")) {
            throw entry
                .get("address")
                .error("must be host:port without a scheme, such as jd.example.com:443");
          }
        });
    problems.check(() -> entry.get("token").optional().ifPresent(OffchainEntry::variableOf));
    problems.check(
        () ->
            entry.get("cognito").optional().ifPresent(cognito -> checkCognito(cognito, problems)));
    Stream.of("token", "cognito")
        .map(entry::get)
        .filter(value -> value.json().isNull())
        .forEach(blank -> problems.add(blank.error("is blank; give it a value, or take it out")));
    boolean plaintext =
        problems.optional(entry.get("plaintext"), Document.Value::flag).orElse(false);
    if (entry.has("token") && entry.has("cognito")) {
      problems.add(entry.get("cognito").errorAtKey("cannot stand beside 'token'"));
    }
    if (plaintext && entry.has("ca_file")) {
      problems.add(
          entry.get("ca_file").errorAtKey("is for TLS, and so cannot stand beside 'plaintext'"));
    }
    return new OffchainEntry(
        entry,
        plaintext,
        problems.optional(entry.get("ca_file"), file -> EnvironmentFile.path(folder, file)),
        problems.optional(entry.get("timeout_seconds"), OffchainEntry::seconds));
  }

  private static Duration seconds(Document.Value value) {
    long seconds = value.unsigned(63).longValueExact();
    if (seconds < 1 || seconds > LONGEST_TIMEOUT) {
      throw value.error("must be from 1 to " + LONGEST_TIMEOUT);
    }
    return Duration.ofSeconds(seconds);
  }

  private static void checkCognito(Document.Value cognito, Problems problems) {
    problems.keys(cognito, COGNITO_KEYS);
    for (String key : COGNITO_KEYS) {
      boolean isSecret = key.equals("client_secret") || key.equals("password");
      problems.optional(
          cognito.get(key), isSecret ? OffchainEntry::variableOf : Document.Value::text);
    }
  }

  private static String variableOf(Document.Value secret) {
    if (!secret.json().isObject()) {
      throw secret.error("must be {env: NAME}, and never the secret itself");
    }
    Document.Value name = secret.only("env").get("env");
    return Secrets.requireName(name.text(), name);
  }

  /** Throws if the project lacks the client. */
  public Connector connector(@Nullable ClassLoader loader) {
    return ServiceLoader.load(Connector.class, loader)
        .findFirst()
        .or(() -> ServiceLoader.load(Connector.class, Connector.class.getClassLoader()).findFirst())
        .orElseThrow(
            () ->
                at.error(
                    "a Job Distributor needs its client on the class path; add the dependency dev.operationsgen:operations-runtime-jobs to the project"));
  }

  JobDistributor connect(Secrets secrets, @Nullable ClassLoader loader) {
    Connector connector = connector(loader);
    Connector.Endpoint endpoint =
        new Connector.Endpoint(
            secrets.url(at.get("address")).strip(),
            plaintext,
            caFile,
            at.get("token").optional().map(token -> secrets.variable(variableOf(token), token)),
            at.get("cognito").optional().map(cognito -> user(cognito, secrets)),
            timeout);
    return at.checked(() -> connector.connect(endpoint));
  }

  private static Connector.Cognito user(Document.Value cognito, Secrets secrets) {
    BiFunction<String, String, String> value =
        (key, usual) ->
            cognito
                .get(key)
                .optional()
                .map(
                    given ->
                        given.json().isObject()
                            ? secrets.variable(variableOf(given), given)
                            : secrets.url(given))
                .or(() -> Optional.ofNullable(secrets.variables().get(GO + usual)))
                .or(() -> Optional.of("").filter(none -> key.equals("client_secret")))
                .orElseThrow(
                    () ->
                        cognito.error(
                            "needs '" + key + "', or the environment variable " + GO + usual));
    return new Connector.Cognito(
        value.apply("region", "AWS_REGION"), value.apply("client_id", "COGNITO_APP_CLIENT_ID"),
        value.apply("client_secret", "COGNITO_APP_CLIENT_SECRET"),
            value.apply("username", "USERNAME"),
        value.apply("password", "PASSWORD"), cognito.get("url").optional().map(secrets::url));
  }
}
