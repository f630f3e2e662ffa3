package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.offchain.OffchainChange;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.run.Observer;
import dev.operationsgen.runtime.deployment.internal.run.SeenOnSolana;
import dev.operationsgen.runtime.deployment.internal.run.SeenWrite;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** On a terminal, keeps the transactions that are on their way in lines that change in place. */
final class LiveProgress implements Observer {
  private static final int MOST_SHOWN = 5;

  private record Waiting(String step, List<String> lines) {}

  private final Terminal terminal;
  private final Observer lines;
  private final Map<Intent, Waiting> waiting = new LinkedHashMap<>();

  LiveProgress(Terminal terminal, Observer lines) {
    this.terminal = terminal;
    this.lines = lines;
  }

  @Override
  public void started(String step) {
    lines.started(step);
  }

  @Override
  public synchronized void waiting(
      String step, ChainEntry chain, Intent write, String hash, long confirmations, int wanted) {
    String count = Math.min(confirmations, wanted) + "/" + Sheet.count(wanted, "confirmation");
    waiting.put(
        write,
        new Waiting(
            step,
            List.of(
                "  " + count + " on " + chain + ", " + step + ": " + write.call(), "    " + hash)));
    redraw();
  }

  @Override
  public synchronized void wrote(String step, SeenWrite write) {
    waiting.remove(write.intent());
    redraw();
    lines.wrote(step, write);
  }

  @Override
  public void wrote(String step, SeenOnSolana write) {
    lines.wrote(step, write);
  }

  @Override
  public void changed(String step, OffchainChange.Made made) {
    lines.changed(step, made);
  }

  @Override
  public void warned(String step, String warning) {
    lines.warned(step, warning);
  }

  @Override
  public synchronized void ended(StepOutcome outcome) {
    waiting.values().removeIf(each -> each.step().equals(outcome.instance().id()));
    redraw();
    lines.ended(outcome);
  }

  private void redraw() {
    Stream<String> shown =
        waiting.values().stream().limit(MOST_SHOWN).flatMap(each -> each.lines().stream());
    int more = waiting.size() - MOST_SHOWN;
    terminal.showLive(
        Stream.concat(shown, more > 0 ? Stream.of("  and " + more + " more") : Stream.empty())
            .toList());
  }
}
