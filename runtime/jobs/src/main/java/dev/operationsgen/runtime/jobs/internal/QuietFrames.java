package dev.operationsgen.runtime.jobs.internal;

import io.grpc.netty.shaded.io.netty.util.internal.logging.InternalLogger;
import io.grpc.netty.shaded.io.netty.util.internal.logging.InternalLoggerFactory;
import io.grpc.netty.shaded.io.netty.util.internal.logging.JdkLoggerFactory;
import io.grpc.netty.shaded.io.netty.util.internal.logging.Slf4JLoggerFactory;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * At debug level, gRPC's Netty logs every header that it sends, and so the token. This keeps that
 * one logger at info level, and leaves the others to SLF4J.
 */
final class QuietFrames extends InternalLoggerFactory {
  private static final String FRAMES = "io.grpc.netty.shaded.io.grpc.netty.NettyClientHandler";

  /** Held, since a logger that nobody holds forgets its level. */
  private static final Logger SUBSTITUTE = Logger.getLogger(QuietFrames.class.getName());

  private QuietFrames() {}

  static void install() {
    SUBSTITUTE.setLevel(Level.INFO);
    setDefaultFactory(new QuietFrames());
  }

  @Override
  protected InternalLogger newInstance(String name) {
    return name.equals(FRAMES)
        ? ((JdkLoggerFactory) JdkLoggerFactory.INSTANCE).newInstance(SUBSTITUTE.getName())
        : ((Slf4JLoggerFactory) Slf4JLoggerFactory.INSTANCE).newInstance(name);
  }
}
