package dev.operationsgen.runtime.evm.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.Web3jService;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.http.HttpService;

/** JSON-RPC through a user's web3j service, which stays theirs to close. */
public final class ServiceTransport implements Transport {
  private static final Pattern HTTP_STATUS = Pattern.compile("Invalid response received: (\\d{3})");

  /** A reply whose result is left as JSON. */
  public static final class RawResponse extends Response<JsonNode> {}

  private final Web3jService service;
  private final Redactor redactor;

  public ServiceTransport(Web3jService service) {
    this.service = service;
    this.redactor = Redactor.of(service instanceof HttpService http ? http.getUrl() : null);
  }

  @Override
  public String label() {
    return "the Web3jService";
  }

  @Override
  public JsonNode send(String method, List<?> params) throws TransportFailure {
    RawResponse response;
    try {
      response = new Request<>(method, params, service, RawResponse.class).send();
    } catch (IOException | RuntimeException e) {
      // The message may quote credentials that we cannot know, so only a status is taken from it.
      Matcher status = HTTP_STATUS.matcher(String.valueOf(e.getMessage()));
      if (!status.find()) {
        throw new TransportFailure(e.getClass().getSimpleName());
      }
      int code = Integer.parseInt(status.group(1));
      if (code == 400 || code == 413) {
        throw new NodeError(code, "HTTP " + code, NullNode.getInstance());
      }
      throw new TransportFailure("HTTP " + code, code, Duration.ZERO);
    }
    if (response == null) {
      throw new TransportFailure("an empty reply");
    }
    if (response.hasError()) {
      Response.Error error = response.getError();
      throw redactor.error(
          error.getCode(), String.valueOf(error.getMessage()), data(error.getData()));
    }
    return Objects.requireNonNullElse(response.getResult(), NullNode.getInstance());
  }

  /** web3j gives the data as JSON text, quote marks included. */
  private static JsonNode data(@Nullable String json) {
    try {
      return json == null ? MissingNode.getInstance() : StoredValues.MAPPER.readTree(json);
    } catch (JsonProcessingException e) {
      return TextNode.valueOf(json);
    }
  }

  @Override
  public void close() {}
}
