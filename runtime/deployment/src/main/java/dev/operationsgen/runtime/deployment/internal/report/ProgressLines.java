package dev.operationsgen.runtime.deployment.internal.report;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.deployment.internal.run.Observer;
import dev.operationsgen.runtime.deployment.internal.run.SeenOnSolana;
import dev.operationsgen.runtime.deployment.internal.run.SeenWrite;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Tells what an apply is doing, a line for each thing that happens. */
public final class ProgressLines implements Observer {
  private final Consumer<Sheet> out;
  private final Map<String, Long> told = new ConcurrentHashMap<>();

  public ProgressLines(Consumer<Sheet> out) {
    this.out = out;
  }

  private void say(Sheet.Tone tone, String step, String text) {
    out.accept(new Sheet().message(0, tone, step.isEmpty() ? text : step + ": " + text));
  }

  @Override
  public void started(String step) {
    say(Sheet.Tone.HEADING, step, "started");
  }

  @Override
  public void waiting(
      String step, ChainEntry chain, Intent write, String hash, long confirmations, int wanted) {
    if (confirmations < wanted && !Objects.equals(told.put(hash, confirmations), confirmations)) {
      say(
          Sheet.Tone.DIM,
          step,
          write.call()
              + " on "
              + chain
              + (confirmations == 0
                  ? " is signed"
                  : " has " + confirmations + " of " + wanted + " confirmations")
              + ": "
              + hash);
    }
  }

  @Override
  public void wrote(String step, SeenWrite write) {
    Mined receipt = write.receipt();
    String what = write.intent().call() + " on " + write.chain();
    if (receipt == null) {
      say(Sheet.Tone.NOTICE, step, what + " is for the multisig");
      return;
    }
    String hash = receipt.hash().toHex();
    say(
        receipt.succeeded() ? Sheet.Tone.PLAIN : Sheet.Tone.BAD,
        step,
        what
            + (receipt.succeeded() ? " is in block " : " has reverted in block ")
            + receipt.blockNumber()
            + (receipt.created() == null || !receipt.succeeded() ? "" : ", at " + receipt.created())
            + ": "
            + write.chain().pageOf(hash).orElse(hash));
  }

  @Override
  public void wrote(String step, SeenOnSolana write) {
    String what = write.call() + " on " + write.chain();
    write
        .transaction()
        .ifPresentOrElse(
            trace ->
                say(
                    trace.hasFailed() ? Sheet.Tone.BAD : Sheet.Tone.PLAIN,
                    step,
                    what
                        + (trace.hasFailed() ? " has failed in slot " : " is in slot ")
                        + trace.slot()
                        + ": "
                        + write.chain().pageOf(trace.signature()).orElse(trace.signature())),
            () -> say(Sheet.Tone.NOTICE, step, what + " is for the multisig"));
  }

  @Override
  public void changed(String step, OffchainChange.Made made) {
    say(Sheet.Tone.PLAIN, step, OffchainReport.inWords(made));
  }

  @Override
  public void warned(String step, String warning) {
    say(Sheet.Tone.NOTICE, step, "warning: " + warning);
  }

  @Override
  public void ended(StepOutcome outcome) {
    String step = outcome.instance().id();
    switch (outcome.kind()) {
      case DONE -> say(Sheet.Tone.GOOD, step, "done");
      case WAITING -> say(Sheet.Tone.NOTICE, step, "waiting for the multisig");
      case SKIPPED -> say(Sheet.Tone.DIM, step, "skipped, as its 'when' does not hold");
      case PASSED_OVER ->
          say(
              Sheet.Tone.NOTICE,
              step,
              "failed, which allow_failure passes over:\n" + outcome.failure());
      case FAILED -> say(Sheet.Tone.BAD, step, "failed");
    }
  }
}
