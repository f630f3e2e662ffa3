package dev.operationsgen.runtime.deployment.internal.status;

import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The writes of steps that have been renamed, removed or changed since. An equal write in another
 * step has most likely been moved there, and would be made twice.
 *
 * @param records by a write's name, the journals that have it
 */
public record StrayWrites(Map<String, List<ChangesetRecord>> records) {
  static StrayWrites of(
      Stream<ChangesetRecord> strays, Predicate<ChangesetRecord> hasRunItsProposals) {
    Map<String, List<ChangesetRecord>> journals = new HashMap<>();
    strays
        .filter(record -> !record.id().startsWith(ChangesetRecord.EXECUTION))
        .forEach(
            record -> {
              boolean preparedCount = hasRunItsProposals.test(record);
              record.journal().writesIn(StepKeys.ROOT).stream()
                  .filter(
                      write -> write.hasEffect() && (preparedCount || write.prepared().isEmpty()))
                  .forEach(
                      write ->
                          journals
                              .computeIfAbsent(
                                  StepKeys.nameOf(write.key()), unused -> new ArrayList<>())
                              .add(record));
            });
    return new StrayWrites(journals);
  }

  /** Returns the names of those that an instance may not make, each with a journal that has it. */
  public Map<String, String> barredTo(Instance instance) {
    Map<String, String> barred = new HashMap<>();
    records.forEach(
        (name, all) ->
            all.stream()
                .filter(record -> !isAnotherRound(record, instance))
                .findFirst()
                .ifPresent(record -> barred.put(name, record.id())));
    return barred;
  }

  /** A new word in a list of plain words is the way to ask for the same calls once more. */
  private static boolean isAnotherRound(ChangesetRecord former, Instance instance) {
    return former.isSaved()
        && instance.isForAWord()
        && !Naming.isOfAMap(former.id())
        && Naming.isOfAnotherValue(former.id(), instance);
  }
}
