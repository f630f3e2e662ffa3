package dev.operationsgen.runtime.evm.internal;

import java.time.Duration;

/** A request got no answer. It keeps no cause, whose message might quote the URL. */
public final class TransportFailure extends Exception {
  private static final long serialVersionUID = 1L;

  private final Duration retryAfter;
  private final int httpStatus;

  TransportFailure(String message) {
    this(message, 0, Duration.ZERO);
  }

  TransportFailure(String message, int httpStatus, Duration retryAfter) {
    super(message);
    this.httpStatus = httpStatus;
    this.retryAfter = retryAfter;
  }

  TransportFailure from(String node) {
    return new TransportFailure(node + ": " + getMessage(), httpStatus, retryAfter);
  }

  Duration retryAfter() {
    return retryAfter;
  }

  /** Returns whether the server rejects the request as it is, so that repeating it is no use. */
  boolean isPermanent() {
    return httpStatus >= 300 && httpStatus < 500 && httpStatus != 408 && httpStatus != 429;
  }
}
