package dev.operationsgen.runtime.jobs;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.internal.offchain.Connector;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.jobs.internal.GrpcConnector;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The settings of a connection to a Job Distributor, for a program that has no {@code
 * environment.yaml}. It uses TLS and the JVM's trusted certificates unless it is told otherwise.
 */
public final class JobDistributorClient {
  private final String address;
  private boolean plaintext;
  private Optional<Path> caFile = Optional.empty();
  private Optional<String> token = Optional.empty();
  private Optional<Connector.Cognito> cognito = Optional.empty();
  private Optional<Duration> timeout = Optional.empty();

  private JobDistributorClient(String address) {
    this.address = requireNonNull(address, "address");
  }

  /** Begins the settings for the service at {@code host:port}. */
  public static JobDistributorClient at(String address) {
    return new JobDistributorClient(address);
  }

  /** Turns TLS off, so that a token travels in the open. */
  public JobDistributorClient plaintext() {
    plaintext = true;
    return this;
  }

  /** Trusts the certificates of a PEM file, and no others. */
  public JobDistributorClient caFile(Path pem) {
    caFile = Optional.of(pem);
    return this;
  }

  /** Sends a bearer token with each call. */
  public JobDistributorClient token(String bearer) {
    token = Optional.of(bearer);
    return this;
  }

  /** Gets the token by signing in to AWS Cognito, and renews it before it expires. */
  public JobDistributorClient cognito(
      String region, String clientId, String clientSecret, String username, String password) {
    cognito =
        Optional.of(
            new Connector.Cognito(
                region, clientId, clientSecret, username, password, Optional.empty()));
    return this;
  }

  /** Sets the deadline of each call. The default is 30 seconds. */
  public JobDistributorClient timeout(Duration deadline) {
    timeout = Optional.of(deadline);
    return this;
  }

  /**
   * Connects, and returns once the service has answered. The caller closes it.
   *
   * @throws JobDistributorException if it cannot be reached, is not trusted, or refuses the token
   */
  public JobDistributor connect() {
    return new GrpcConnector()
        .connect(new Connector.Endpoint(address, plaintext, caFile, token, cognito, timeout));
  }
}
