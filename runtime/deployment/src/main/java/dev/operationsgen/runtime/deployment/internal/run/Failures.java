package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts the failure of a step into words, without a stack trace. */
public final class Failures {
  private Failures() {}

  public static String describe(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), "");
    boolean isForPeople =
        failure instanceof OperationException
            || failure instanceof IllegalArgumentException
            || failure instanceof IllegalStateException
            || failure instanceof NoSuchElementException;
    return isForPeople && !message.isEmpty() ? message : failure + origin(failure);
  }

  /** Returns the user's own line, which is all that a bug in a changeset has to show. */
  private static String origin(Throwable failure) {
    return Stream.of(failure.getStackTrace())
        .filter(
            frame -> !frame.getClassName().matches("(java|jdk|dev\\.operationsgen\\.runtime)\\..*"))
        .findFirst()
        .map(frame -> ", in " + frame)
        .orElse("");
  }

  /** The engine's advice names options in Java, which a pipeline takes as flags. */
  public static String withFlags(String message, String id) {
    return message
        .replace("ExecuteOptions.allowingDivergence()", "--allow-divergence " + id)
        .replace("Bundle.abandon", "'operations tx abandon'");
  }

  /** Returns whether a write may have happened all the same, so that nothing may pass over it. */
  public static boolean leavesDoubt(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(50)
        .anyMatch(
            cause -> cause instanceof OutcomeUnknownException || cause instanceof JournalException);
  }

  /** Returns a hint where the deployer was refused a write that the multisig would not be. */
  static String wayToMultisig(RevertException revert, Intent write, Chain chain) {
    Message sent = write.message();
    if (revert.transactionHash().isPresent()
        || sent.to() == null
        || !(chain instanceof EvmChain evm)) {
      return "";
    }
    try {
      return evm.multisig()
          .map(multisig -> new Message(multisig, sent.to(), sent.data(), sent.value()))
          .filter(call -> Connections.node(evm).ask(Eth.call(call, Eth.LATEST)).error().isEmpty())
          .map(
              call ->
                  "\nThe multisig could make this call. If it is meant to, add forMultisig() here, or give the"
                      + " function an 'access' rule in the generator's config.")
          .orElse("");
    } catch (RuntimeException e) {
      // The revert is what matters.
      return "";
    }
  }
}
