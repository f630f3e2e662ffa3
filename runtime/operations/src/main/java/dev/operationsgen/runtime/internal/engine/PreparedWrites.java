package dev.operationsgen.runtime.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The writes that this run has prepared or replayed for a multisig, in the journal's order. */
final class PreparedWrites {
  private static final Logger LOG = LoggerFactory.getLogger(Bundle.class);

  private record Entry(String step, PreparedWrite write) {}

  private final SortedMap<Long, Entry> entries = new TreeMap<>();
  private final Set<String> collected = new HashSet<>();

  void add(StepState step) {
    step.prepared().ifPresent(write -> entries.put(step.writtenAt(), new Entry(step.key(), write)));
  }

  void remove(StepState step) {
    entries.remove(step.writtenAt());
  }

  List<PreparedWrite> collect(Predicate<String> steps) {
    List<Entry> chosen = entries.values().stream().filter(e -> steps.test(e.step())).toList();
    chosen.forEach(entry -> collected.add(entry.step()));
    return chosen.stream().map(Entry::write).toList();
  }

  void warnIfOvertaking(JournalRecord.Write sent, String address) {
    entries.values().stream()
        .map(Entry::write)
        .filter(write -> write.chainSelector().equals(sent.chain()) && write.to().equals(address))
        .findFirst()
        .ifPresent(
            waiting ->
                Warnings.warn(
                    LOG,
                    requireNonNull(sent.traits()).call()
                        + " is sent to "
                        + address
                        + " ahead of "
                        + waiting.operationId()
                        + ", which was prepared for a multisig"));
  }

  void warnOfUncollected() {
    for (Entry entry : entries.values()) {
      if (!collected.contains(entry.step())) {
        Warnings.warn(
            LOG,
            entry.write().operationId()
                + " on "
                + entry.write().to()
                + " was prepared, not sent, and nobody collected it with bundle.prepared()");
      }
    }
  }
}
