package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.deployment.Pipeline;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.internal.Warnings;
import org.slf4j.LoggerFactory;

/** Hears what an apply is doing, from any thread. */
public interface Observer {
  Observer WARNINGS_ONLY = new Observer() {};

  Observer NONE =
      new Observer() {
        @Override
        public void warned(String step, String warning) {}
      };

  default void started(String step) {}

  /** Comes at each look at a transaction that is on its way. */
  default void waiting(
      String step, ChainEntry chain, Intent write, String hash, long confirmations, int wanted) {}

  default void wrote(String step, SeenWrite write) {}

  default void wrote(String step, SeenOnSolana write) {}

  default void changed(String step, OffchainChange.Made made) {}

  default void warned(String step, String warning) {
    Warnings.log(LoggerFactory.getLogger(Pipeline.class), step + ": " + warning);
  }

  default void ended(StepOutcome outcome) {}
}
