package dev.operationsgen.runtime.solana.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.internal.UrlSecrets;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** JSON-RPC over the JDK's HTTP client, which follows no redirect. */
public final class HttpTransport implements Transport {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();

  private final HttpRequest.Builder request;
  private final UrlSecrets secrets;
  private final String label;

  public HttpTransport(String url) {
    URI uri = parse(url.strip());
    String[] user = (Objects.requireNonNullElse(uri.getRawUserInfo(), "") + ":").split(":", 3);
    request = HttpRequest.newBuilder(uri).header("Content-Type", "application/json");
    if (uri.getRawUserInfo() != null) {
      request.header("Authorization", "Basic " + UrlSecrets.basicToken(user[0], user[1]));
    }
    secrets = new UrlSecrets(user[0], user[1], uri.getHost(), uri.getRawPath(), uri.getRawQuery());
    label = UrlSecrets.publicHost(uri.getHost()) + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
  }

  /** No error quotes the URL. */
  private static URI parse(String url) {
    IllegalArgumentException refusal =
        new IllegalArgumentException("an RPC URL must be a valid http:// or https:// URL");
    try {
      URI uri = new URI(url);
      if (uri.getHost() == null || !url.matches("(?i)https?://.*")) {
        throw refusal;
      }
      return uri;
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }

  @Override
  public JsonNode post(JsonNode body) throws IOException {
    Future<HttpResponse<byte[]>> pending =
        CLIENT.sendAsync(
            request.copy().POST(HttpRequest.BodyPublishers.ofString(body.toString())).build(),
            HttpResponse.BodyHandlers.ofByteArray());
    try {
      return parse(pending.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      throw new IOException(redact(String.valueOf(e.getCause())));
    } catch (TimeoutException e) {
      throw new IOException("it did not answer within " + TIMEOUT.toSeconds() + " seconds");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnrecoverableException("interrupted while waiting for the node", e);
    } finally {
      pending.cancel(true);
    }
  }

  private static JsonNode parse(HttpResponse<byte[]> response) throws IOException {
    if (response.statusCode() != 200) {
      throw new IOException("HTTP " + response.statusCode());
    }
    try {
      return StoredValues.MAPPER.readTree(response.body());
    } catch (IOException e) {
      throw new IOException("its reply is not JSON");
    }
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public String redact(String words) {
    return secrets.redact(words);
  }
}
