package dev.operationsgen.runtime.deployment.internal.verify;

import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.folder.ServiceEntry;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.internal.web.WebService;
import dev.operationsgen.runtime.internal.Deadline;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** A service that compiles a source, compares it with a chain, and publishes it. */
sealed interface Verifier permits Sourcify, Etherscan {
  Duration PATIENCE = Duration.ofMinutes(10);

  static Verifier of(ServiceEntry entry, Secrets secrets) {
    return entry.kind().equals(ServiceEntry.SOURCIFY)
        ? new Sourcify(
            new WebService(
                "Sourcify",
                entry.url(secrets, "https://sourcify.dev/server"),
                entry.apiKey(secrets),
                true))
        : Etherscan.of(entry, secrets);
  }

  boolean has(long chainId, Address address);

  /** Returns once the source is verified, and throws if it is not. */
  void submit(Submission submission);

  /** Asks until there is an answer, with pauses that grow to five seconds. */
  static <T> T poll(
      WebService web, String what, Duration patience, Supplier<Optional<T>> question) {
    Deadline deadline = Deadline.after(patience);
    for (long pause = 500; ; pause = Math.min(5_000, 2 * pause)) {
      Optional<T> answer = question.get();
      if (answer.isPresent()) {
        return answer.get();
      } else if (deadline.hasPassed()) {
        throw web.failure(what, "verify again later");
      }
      web.pause(Duration.ofMillis(pause));
    }
  }
}
