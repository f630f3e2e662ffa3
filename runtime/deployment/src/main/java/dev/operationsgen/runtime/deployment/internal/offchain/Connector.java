package dev.operationsgen.runtime.deployment.internal.offchain;

import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** Connects to a distributor. The module with the gRPC client provides it as a service. */
public interface Connector {
  /** Where a distributor is, and who calls it. A token and Cognito exclude each other. */
  record Endpoint(
      String address,
      boolean plaintext,
      Optional<Path> caFile,
      Optional<String> token,
      Optional<Cognito> cognito,
      Optional<Duration> timeout) {
    @Override
    public String toString() {
      return address;
    }
  }

  /** A user of an AWS Cognito app client. */
  record Cognito(
      String region,
      String clientId,
      String clientSecret,
      String username,
      String password,
      Optional<String> url) {
    @Override
    public String toString() {
      return "Cognito";
    }
  }

  /** Returns once it has answered. */
  JobDistributor connect(Endpoint endpoint);
}
