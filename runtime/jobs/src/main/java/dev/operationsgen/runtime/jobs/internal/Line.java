package dev.operationsgen.runtime.jobs.internal;

import dev.operationsgen.runtime.deployment.internal.offchain.Connector;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.internal.Printable;
import io.grpc.CallOptions;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;

/** Makes unary calls, each with a token and a deadline, and puts their failures into words. */
record Line(ManagedChannel channel, Connector.Endpoint endpoint, Tokens tokens, Duration timeout) {
  static final int LONGEST_REPLY = 256 << 20;

  private static final int READ_ATTEMPTS = 3;
  private static final Set<Status.Code> PASSING =
      Set.of(
          Status.Code.UNAVAILABLE,
          Status.Code.DEADLINE_EXCEEDED,
          Status.Code.RESOURCE_EXHAUSTED,
          Status.Code.ABORTED);

  /** Any other may come from a proxy, or after the change was made. */
  private static final Set<Status.Code> REFUSALS =
      Set.of(
          Status.Code.INVALID_ARGUMENT,
          Status.Code.NOT_FOUND,
          Status.Code.ALREADY_EXISTS,
          Status.Code.PERMISSION_DENIED,
          Status.Code.FAILED_PRECONDITION,
          Status.Code.OUT_OF_RANGE,
          Status.Code.UNIMPLEMENTED,
          Status.Code.UNAUTHENTICATED);

  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] value) {
          return new ByteArrayInputStream(value);
        }

        @Override
        public byte[] parse(InputStream stream) {
          try {
            return stream.readAllBytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  <T> T read(String method, Wire.Out request, Function<Wire, T> reply) {
    for (int attempt = 1; ; attempt++) {
      Optional<String> token = tokens.current();
      try {
        return call(method, request, token, reply);
      } catch (StatusRuntimeException e) {
        boolean mayPass =
            isStale(e, token)
                || (PASSING.contains(e.getStatus().getCode())
                    && !isCausedBy(e, SSLException.class));
        if (!mayPass || attempt == READ_ATTEMPTS || !pause(attempt)) {
          throw refusal(method, e);
        }
      }
    }
  }

  /** Sends it once, whatever comes of it. */
  <T> T write(String method, Wire.Out request, Function<Wire, T> reply) {
    Optional<String> token = tokens.current();
    try {
      return call(method, request, token, reply);
    } catch (StatusRuntimeException e) {
      throw isStale(e, token) || REFUSALS.contains(e.getStatus().getCode()) || wasNotConnected(e)
          ? refusal(method, e)
          : new JobDistributorException.Unanswered(explain(method, e));
    }
  }

  private boolean isStale(StatusRuntimeException failure, Optional<String> token) {
    return failure.getStatus().getCode() == Status.Code.UNAUTHENTICATED
        && token.filter(tokens::refused).isPresent();
  }

  private <T> T call(
      String method, Wire.Out request, Optional<String> token, Function<Wire, T> reply) {
    Metadata headers = new Metadata();
    token.ifPresent(
        bearer ->
            headers.put(
                Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER),
                "Bearer " + bearer));
    byte[] bytes =
        ClientCalls.blockingUnaryCall(
            ClientInterceptors.intercept(
                channel, MetadataUtils.newAttachHeadersInterceptor(headers)),
            MethodDescriptor.newBuilder(BYTES, BYTES)
                .setType(MethodDescriptor.MethodType.UNARY)
                .setFullMethodName(method)
                .build(),
            CallOptions.DEFAULT.withDeadlineAfter(timeout.toMillis(), TimeUnit.MILLISECONDS),
            request.toBytes());
    try {
      return reply.apply(Wire.parse(bytes));
    } catch (IllegalArgumentException e) {
      throw Status.DATA_LOSS.withDescription("its reply " + e.getMessage()).asRuntimeException();
    }
  }

  /** Returns false if it was interrupted. */
  private boolean pause(int attempt) {
    try {
      Thread.sleep(250L << attempt);
      channel.resetConnectBackoff();
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private static boolean wasNotConnected(Throwable failure) {
    return Stream.of(
            ConnectException.class, UnknownHostException.class, SSLHandshakeException.class)
        .anyMatch(type -> isCausedBy(failure, type));
  }

  private static boolean isCausedBy(Throwable failure, Class<? extends Throwable> type) {
    return causesOf(failure).anyMatch(type::isInstance);
  }

  private static Stream<Throwable> causesOf(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
  }

  /** It has no cause, whose message would not be redacted. */
  private JobDistributorException refusal(String method, StatusRuntimeException failure) {
    return failure.getStatus().getCode() == Status.Code.NOT_FOUND
        ? new JobDistributorException.NotFound(explain(method, failure))
        : new JobDistributorException(explain(method, failure));
  }

  private String explain(String method, StatusRuntimeException failure) {
    String who = "the Job Distributor at " + endpoint.address();
    String name = method.substring(method.indexOf('/') + 1);
    Throwable root = causesOf(failure).reduce((outer, inner) -> inner).orElse(failure);
    String words =
        inWords(Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
    if (isCausedBy(failure, CertificateException.class)) {
      return "the certificate of "
          + who
          + " is not trusted: "
          + words
          + ". It has to be made for this host, and signed by "
          + endpoint
              .caFile()
              .map(file -> "an authority in " + file)
              .orElse("an authority that the JVM trusts; name another in 'ca_file'");
    } else if (isCausedBy(failure, SSLException.class)) {
      return "TLS with "
          + who
          + " has failed: "
          + words.replaceFirst("(not an SSL/TLS record).*", "$1")
          + ". If it does not use TLS, say 'plaintext: true'";
    } else if (wasNotConnected(failure)) {
      return who + " cannot be reached: " + words;
    }
    return switch (failure.getStatus().getCode()) {
      case UNAUTHENTICATED ->
          who
              + (endpoint.token().isEmpty() && endpoint.cognito().isEmpty()
                  ? " needs a token: "
                  : " has refused the token: ")
              + words;
      case DEADLINE_EXCEEDED ->
          who + " did not answer " + name + " within " + timeout.toMillis() + " ms";
      case UNAVAILABLE ->
          who
              + " did not answer "
              + name
              + ": "
              + words
              + (endpoint.plaintext() ? " (the connection is plaintext)" : "");
      default -> who + " answered " + name + " with " + words;
    };
  }

  String inWords(String itsWords) {
    return Printable.shortened(tokens.redact(itsWords), 600);
  }
}
