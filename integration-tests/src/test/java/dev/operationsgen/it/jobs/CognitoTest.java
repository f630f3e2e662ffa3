package dev.operationsgen.it.jobs;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.WebStub;
import dev.operationsgen.runtime.deployment.internal.offchain.Connector;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.jobs.internal.GrpcConnector;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Signs in at a loopback server that answers as AWS documents InitiateAuth. */
class CognitoTest {
  private static final String PASSWORD = "hunter2-password";

  private Distributor server;
  private WebStub cognito;
  private int expiresIn = 3600;
  private boolean takesRefresh = true;

  @BeforeEach
  void start() throws Exception {
    server = Distributor.empty();
    cognito =
        new WebStub(
            request -> {
              boolean isRefresh =
                  request.json().get("AuthFlow").asText().equals("REFRESH_TOKEN_AUTH");
              return isRefresh && !takesRefresh
                  ? WebStub.reply(400, "{'__type': 'NotAuthorizedException'}")
                  : WebStub.reply(
                      200,
                      "{'AuthenticationResult': {'AccessToken': 'access-%d', 'ExpiresIn': %d%s}}"
                          .formatted(
                              cognito.requests.size(),
                              expiresIn,
                              isRefresh ? "" : ", 'RefreshToken': 'refresh'"));
            });
  }

  @AfterEach
  void stop() {
    cognito.close();
  }

  /** With the user's name and the client's id joined, these are RFC 4231's second case. */
  private JobDistributor connect() {
    Connector.Cognito user =
        new Connector.Cognito(
            "us-east-1",
            "for nothing?",
            "Jefe",
            "what do ya want ",
            PASSWORD,
            Optional.of(cognito.url()));
    return new GrpcConnector()
        .connect(
            new Connector.Endpoint(
                server.plaintext,
                true,
                Optional.empty(),
                Optional.empty(),
                Optional.of(user),
                Optional.empty()));
  }

  private List<String> flows() {
    return cognito.requests.stream()
        .map(request -> request.json().get("AuthFlow").asText().split("_", -1)[0])
        .toList();
  }

  @Test
  void signsInOnceWithTheSecretsHash() {
    try (JobDistributor client = connect()) {
      client.listKeypairs();
    }
    String hash =
        Base64.getEncoder()
            .encodeToString(
                HexFormat.of()
                    .parseHex("5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"));
    assertThat(flows()).containsExactly("USER");
    assertThat(cognito.requests.get(0).contentType()).isEqualTo("application/x-amz-json-1.1");
    assertThat(cognito.requests.get(0).json().get("AuthParameters"))
        .isEqualTo(
            Project.JSON.valueToTree(
                Map.of("USERNAME", "what do ya want ", "PASSWORD", PASSWORD, "SECRET_HASH", hash)));
    assertThat(server.requests(".*").stream().map(each -> each.get("authorization").asText()))
        .containsExactly("Bearer access-1", "Bearer access-1");
  }

  @Test
  void refreshesAnExpiredTokenAndFallsBackToThePassword() {
    expiresIn = 0;
    try (JobDistributor client = connect()) {
      client.listKeypairs();
      client.listKeypairs();
      takesRefresh = false;
      client.listKeypairs();
    }
    assertThat(flows()).containsExactly("USER", "REFRESH", "REFRESH", "REFRESH", "USER").inOrder();
    assertThat(cognito.requests.get(2).json().at("/AuthParameters/REFRESH_TOKEN").asText())
        .isEqualTo("refresh");
  }

  @Test
  void aTokenThatIsRefusedEarlyIsRenewed() {
    server.ask("tokens", "['access-2']");
    connect().close();
    assertThat(flows()).containsExactly("USER", "REFRESH").inOrder();
  }

  @Test
  void aWrongPasswordIsTriedOnceAndNotQuoted() {
    cognito.set(
        request ->
            WebStub.reply(
                400, "{'__type': 'NotAuthorizedException', 'message': 'not " + PASSWORD + "'}"));
    assertThat(assertThrows(JobDistributorException.class, this::connect))
        .hasMessageThat()
        .endsWith("HTTP 400 NotAuthorizedException not ***");
    assertThat(flows()).containsExactly("USER");

    cognito.set(request -> WebStub.reply(200, "{'ChallengeName': 'NEW_PASSWORD_REQUIRED'}"));
    assertThat(assertThrows(JobDistributorException.class, this::connect))
        .hasMessageThat()
        .contains("asks for NEW_PASSWORD_REQUIRED");
  }
}
