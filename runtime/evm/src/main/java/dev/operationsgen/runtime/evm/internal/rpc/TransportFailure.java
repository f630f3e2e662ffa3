package dev.operationsgen.runtime.evm.internal.rpc;

import java.time.Duration;

/** A request got no answer. It keeps no cause, whose message might quote the URL. */
public final class TransportFailure extends Exception {
  private static final long serialVersionUID = 1L;

  private final Duration retryAfter;
  private final boolean permanent;

  TransportFailure(String message) {
    this(message, false, Duration.ZERO);
  }

  TransportFailure(String message, boolean permanent, Duration retryAfter) {
    super(message);
    this.permanent = permanent;
    this.retryAfter = retryAfter;
  }

  static TransportFailure ofStatus(int status, Duration retryAfter) {
    boolean permanent = status >= 300 && status < 500 && status != 408 && status != 429;
    return new TransportFailure("HTTP " + status, permanent, retryAfter);
  }

  static TransportFailure of(NodeError error) {
    return new TransportFailure(error.explanation(), !error.isPassing(), error.backOff());
  }

  static TransportFailure leftOut() {
    return new TransportFailure("the node left this request out of its batch", true, Duration.ZERO);
  }

  TransportFailure from(String node) {
    return new TransportFailure(node + ": " + getMessage(), permanent, retryAfter);
  }

  Duration retryAfter() {
    return retryAfter;
  }

  /** Returns whether the server rejects the request as it is, so that repeating it is no use. */
  boolean isPermanent() {
    return permanent;
  }
}
