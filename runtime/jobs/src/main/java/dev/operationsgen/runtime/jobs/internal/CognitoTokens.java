package dev.operationsgen.runtime.jobs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.offchain.Connector;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs in with AWS Cognito's InitiateAuth, and refreshes the token before it expires. */
final class CognitoTokens implements Tokens {
  private final Connector.Cognito user;
  private final Duration timeout;
  private final URI url;
  private final HttpClient http;
  private final Set<String> secrets = new CopyOnWriteArraySet<>();
  private String access = "";
  private String refresh = "";
  private long renewAt;

  CognitoTokens(Connector.Cognito user, Duration timeout) {
    if (!user.region().matches("[a-z]{2,}(-[a-z]+)+-\\d+")) {
      throw new IllegalArgumentException("Cognito's region is a name such as us-east-1");
    }
    String address = user.url().orElse("https://cognito-idp." + user.region() + ".amazonaws.com/");
    if (!address.matches(
        "(https://[A-Za-z0-9.-]+|http://(localhost|127\\.0\\.0\\.1))(:\\d{1,5})?(/[\\w./-]*)?")) {
      throw new IllegalArgumentException(
          "Cognito's URL gets a password, so it must be https://, or http:// on this machine");
    }
    this.user = user;
    this.timeout = timeout;
    this.url = URI.create(address);
    this.http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(timeout)
            .build();
    secrets.addAll(List.of(user.password(), user.clientSecret()));
  }

  @Override
  public synchronized Optional<String> current() {
    if (access.isEmpty() || System.nanoTime() - renewAt >= 0) {
      long asked = System.nanoTime();
      JsonNode result = refreshed().orElseGet(this::signedIn);
      access = Tokens.checked(result.path("AccessToken").asText());
      // A refresh gives no new refresh token, unless the pool rotates them.
      refresh = result.path("RefreshToken").asText(refresh);
      secrets.addAll(List.of(access, refresh));
      renewAt = asked + TimeUnit.SECONDS.toNanos(result.path("ExpiresIn").asInt()) / 10 * 9;
    }
    return Optional.of(access);
  }

  private Optional<JsonNode> refreshed() {
    try {
      return refresh.isEmpty()
          ? Optional.empty()
          : Optional.of(initiate("REFRESH_TOKEN_AUTH", Map.of("REFRESH_TOKEN", refresh)));
    } catch (JobDistributorException e) {
      return Optional.empty();
    }
  }

  private JsonNode signedIn() {
    return initiate(
        "USER_PASSWORD_AUTH", Map.of("USERNAME", user.username(), "PASSWORD", user.password()));
  }

  private JsonNode initiate(String flow, Map<String, String> parameters) {
    ObjectNode body =
        JsonNodeFactory.instance
            .objectNode()
            .put("AuthFlow", flow)
            .put("ClientId", user.clientId());
    ObjectNode all = body.putObject("AuthParameters");
    parameters.forEach(all::put);
    if (!user.clientSecret().isEmpty()) {
      all.put("SECRET_HASH", secretHash());
    }
    HttpResponse<byte[]> response = post(body);
    JsonNode reply = parse(response.body());
    if (reply.has("ChallengeName")) {
      throw failure(
          "it asks for "
              + reply.path("ChallengeName").asText()
              + ", which a person has to settle first");
    } else if (!reply
        .path("AuthenticationResult")
        .path("AccessToken")
        .asText()
        .matches("\\p{Graph}+")) {
      throw failure(
          "HTTP "
              + response.statusCode()
              + " "
              + reply.path("__type").asText()
              + " "
              + reply.path("message").asText());
    }
    return reply.path("AuthenticationResult");
  }

  private HttpResponse<byte[]> post(JsonNode body) {
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "application/x-amz-json-1.1")
            .header("X-Amz-Target", "AWSCognitoIdentityProviderService.InitiateAuth")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
            .build();
    try {
      return http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
          .get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw failure(url.getHost() + " cannot be reached: " + e.getCause());
    } catch (TimeoutException e) {
      throw failure(url.getHost() + " did not answer in time");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("it was interrupted");
    }
  }

  private static JsonNode parse(byte[] body) {
    try {
      return StoredValues.MAPPER.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  private String secretHash() {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(user.clientSecret().getBytes(UTF_8), mac.getAlgorithm()));
      String hash =
          Base64.getEncoder()
              .encodeToString(mac.doFinal((user.username() + user.clientId()).getBytes(UTF_8)));
      secrets.add(hash);
      return hash;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has HMAC-SHA256", e);
    }
  }

  private JobDistributorException failure(String why) {
    return new JobDistributorException(
        "signing in to Cognito for the Job Distributor has failed: "
            + Printable.shortened(redact(why).strip(), 400));
  }

  @Override
  public synchronized boolean refused(String token) {
    access = access.equals(token) ? "" : access;
    return true;
  }

  /** The longest go first, since one may be part of another. */
  @Override
  public String redact(String words) {
    return secrets.stream()
        .filter(secret -> !secret.isEmpty())
        .sorted(Comparator.comparing(String::length).reversed())
        .reduce(words, (text, secret) -> text.replace(secret, "***"));
  }
}
