package dev.operationsgen.runtime.deployment.internal.verify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.internal.web.WebService;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Version 2 of Sourcify's API. It finds libraries and constructor arguments in the code itself. */
record Sourcify(WebService web) implements Verifier {
  private static final String DONE = "already_verified";

  @Override
  public boolean has(long chainId, Address address) {
    WebService.Reply reply = web.get("v2/contract/" + chainId + "/" + address, Map.of());
    if (!reply.isOk() && reply.status() != 404) {
      throw web.refusal("did not say whether it has the source", reply);
    }
    return reply.isOk() && reply.body().path("match").isTextual();
  }

  @Override
  public void submit(Submission submission) {
    Verifier.poll(
        web, "does not see the contract yet", Duration.ofMinutes(1), () -> tryOnce(submission));
  }

  /** Returns nothing if it is too early. */
  private Optional<JsonNode> tryOnce(Submission submission) {
    ObjectNode request = JsonNodeFactory.instance.objectNode();
    request.set("stdJsonInput", submission.input().standardJson());
    request
        .put("compilerVersion", submission.input().compilerVersion())
        .put("contractIdentifier", submission.contract());
    WebService.Reply reply =
        web.post("v2/verify/" + submission.chainId() + "/" + submission.address(), request);
    String id = reply.body().path("verificationId").asText("");
    JsonNode job = reply.isOk() && id.matches("[\\w-]+") ? await(id) : MissingNode.getInstance();
    JsonNode error = job.isMissingNode() ? reply.body() : job.path("error");
    if (job.at("/contract/match").isTextual() || error.path("customCode").asText().equals(DONE)) {
      return Optional.of(job);
    } else if (error.path("customCode").asText().equals("contract_not_deployed")) {
      return Optional.empty();
    }
    throw job.isMissingNode()
        ? web.refusal("refused the source", reply)
        : web.failure(
            "found no match",
            error.path("customCode").asText() + " " + error.path("message").asText());
  }

  private JsonNode await(String id) {
    return Verifier.poll(
        web,
        "has not finished",
        PATIENCE,
        () -> {
          WebService.Reply job = web.get("v2/verify/" + id, Map.of());
          if (!job.isOk()) {
            throw web.refusal("has lost the job", job);
          }
          return Optional.of(job.body()).filter(body -> body.path("isJobCompleted").asBoolean());
        });
  }
}
