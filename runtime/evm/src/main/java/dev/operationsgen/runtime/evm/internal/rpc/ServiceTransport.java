package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.Web3jService;
import org.web3j.protocol.core.BatchRequest;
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
  public Reply send(Call call) {
    try {
      return reply(request(call).send());
    } catch (IOException | RuntimeException e) {
      int status = statusIn(e);
      return status == 400 || status == 413
          ? new Reply.Refusal(NodeError.ofStatus(status))
          : new Reply.None(failure(e));
    }
  }

  @Override
  public List<Reply> sendAll(List<Call> calls) throws TransportFailure {
    BatchRequest batch = new BatchRequest(service);
    calls.forEach(call -> batch.add(request(call)));
    List<Long> ids = batch.getRequests().stream().map(Request::getId).toList();
    Map<Long, Reply> byId = new HashMap<>();
    try {
      batch
          .send()
          .getResponses()
          .forEach(each -> byId.put(each.getId(), reply((RawResponse) each)));
    } catch (IOException | RuntimeException e) {
      throw failure(e);
    }
    return ids.stream()
        .map(id -> byId.containsKey(id) ? byId.get(id) : new Reply.None(TransportFailure.leftOut()))
        .toList();
  }

  private Request<?, RawResponse> request(Call call) {
    return new Request<>(call.method(), call.params(), service, RawResponse.class);
  }

  private Reply reply(@Nullable RawResponse response) {
    if (response == null) {
      return new Reply.None(new TransportFailure("an empty reply"));
    }
    if (response.hasError()) {
      Response.Error error = response.getError();
      return new Reply.Refusal(
          redactor.error(
              error.getCode(),
              String.valueOf(error.getMessage()),
              data(error.getData()),
              NodeError.Status.OK));
    }
    return new Reply.Result(
        Objects.requireNonNullElse(response.getResult(), NullNode.getInstance()));
  }

  /** The message may quote credentials that we cannot know, so only a status is taken from it. */
  private static TransportFailure failure(Exception e) {
    return statusIn(e) > 0
        ? TransportFailure.ofStatus(statusIn(e), Duration.ZERO)
        : new TransportFailure(
            e.getClass().getSimpleName(),
            e instanceof UnsupportedOperationException,
            Duration.ZERO);
  }

  private static int statusIn(Exception e) {
    Matcher status = HTTP_STATUS.matcher(String.valueOf(e.getMessage()));
    return status.find() ? Integer.parseInt(status.group(1)) : 0;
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
