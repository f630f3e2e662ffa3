package dev.operationsgen.runtime.jobs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.offchain.Connector;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.TlsChannelCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks an endpoint's settings, and connects. */
public final class GrpcConnector implements Connector {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(30);

  @Override
  public JobDistributor connect(Endpoint endpoint) {
    Duration timeout = endpoint.timeout().orElse(USUAL_TIMEOUT);
    Matcher address =
        Pattern.compile("([A-Za-z0-9.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})")
            .matcher(endpoint.address());
    if (!address.matches() || Integer.parseInt(address.group(2)) > 65_535) {
      throw new IllegalArgumentException(
          "a Job Distributor's address is host:port, such as jd.example.com:443");
    } else if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("a time-out must be positive");
    } else if (endpoint.plaintext() && endpoint.caFile().isPresent()) {
      throw new IllegalArgumentException("a plaintext connection has no use for a CA file");
    } else if (endpoint.token().isPresent() && endpoint.cognito().isPresent()) {
      throw new IllegalArgumentException("give either a token or Cognito's sign-in");
    }
    Tokens tokens =
        endpoint
            .cognito()
            .<Tokens>map(user -> new CognitoTokens(user, timeout))
            .orElseGet(() -> new Tokens.Fixed(endpoint.token().map(Tokens::checked)));
    QuietFrames.install();
    // The scheme keeps a host such as "unix" from being taken for one.
    ManagedChannel channel =
        Grpc.newChannelBuilder(
                "dns:///" + endpoint.address().replace("[", "%5B").replace("]", "%5D"),
                credentials(endpoint))
            .disableRetry()
            .disableServiceConfigLookUp()
            .maxInboundMessageSize(Line.LONGEST_REPLY)
            .build();
    JobDistributor distributor = new GrpcDistributor(new Line(channel, endpoint, tokens, timeout));
    try {
      distributor.listKeypairs();
      return distributor;
    } catch (RuntimeException e) {
      distributor.close();
      throw e;
    }
  }

  private static ChannelCredentials credentials(Endpoint endpoint) {
    if (endpoint.plaintext()) {
      return InsecureChannelCredentials.create();
    }
    return endpoint.caFile().map(GrpcConnector::trusting).orElseGet(TlsChannelCredentials::create);
  }

  private static ChannelCredentials trusting(Path file) {
    try {
      byte[] pem = TextFiles.read(file).getBytes(UTF_8);
      if (CertificateFactory.getInstance("X.509")
          .generateCertificates(new ByteArrayInputStream(pem))
          .isEmpty()) {
        throw new CertificateException();
      }
      return TlsChannelCredentials.newBuilder().trustManager(new ByteArrayInputStream(pem)).build();
    } catch (IOException e) {
      throw new InvalidFileException(file + ": cannot read it: " + DurableFiles.cause(e));
    } catch (CertificateException e) {
      throw new InvalidFileException(
          file + ": it must hold certificates in PEM, each after -----BEGIN CERTIFICATE-----");
    }
  }
}
