package dev.operationsgen.runtime.deployment.internal.script;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The operations that a pipeline puts into a step's journal. Their ids and JSON are stored. */
public final class Marks {
  static final String PROPOSE = "pipeline:propose";
  static final String FIRST_PREPARED = "firstPrepared";

  private static final String WHEN = "pipeline:when";
  private static final String PROPOSED = "pipeline:proposed";
  private static final String EXECUTED = "pipeline:executed";
  static final String CONFIRMED = "pipeline:confirmed";

  /** The first block of each chain that can have executed a step's proposals. */
  private record FirstBlocks(Map<String, Long> bySelector) {}

  private record Execution(int proposal, List<String> hashes) {}

  private Marks() {}

  /** Records what a supplier gives. The chain, if one is given, becomes known to the journal. */
  public static <O> O once(
      Bundle bundle,
      String id,
      String description,
      Object chain,
      Object input,
      Class<O> type,
      Supplier<@Nullable O> work) {
    return bundle
        .execute(
            SelfContained.operation(id, description, type, (inner, on, given) -> work.get())
                .bind(chain, input))
        .output();
  }

  static boolean decide(Bundle bundle, Chain chain, JsonNode condition, BooleanSupplier holds) {
    return once(
        bundle,
        WHEN,
        "Decides whether a step runs",
        chain,
        condition,
        Boolean.class,
        holds::getAsBoolean);
  }

  public static boolean wasSkipped(ChangesetRecord record, JsonNode condition) {
    return !record.hasWritten()
        && record.journal().finished(WHEN).stream()
            .filter(
                report ->
                    StoredValues.canonical(report.input())
                        .equals(StoredValues.canonical(condition)))
            .reduce((earlier, later) -> later)
            .filter(report -> !report.output().asBoolean())
            .isPresent();
  }

  /** Comes before any signer can have a proposal's file. */
  public static void proposed(Environment environment) {
    once(
        environment.bundle(),
        PROPOSED,
        "Notes the blocks from which a step's proposals can run",
        "",
        "",
        FirstBlocks.class,
        () ->
            new FirstBlocks(
                environment.chains(EvmChain.class).stream()
                    .collect(
                        Collectors.toMap(
                            chain -> chain.selector().toString(),
                            chain -> chain.blockNumber() + 1))));
  }

  public static boolean hasProposed(ChangesetRecord record) {
    return record.journal().hasFinished(PROPOSED);
  }

  /**
   * For a changeset that was applied from Java, that is the newest block that its journal names.
   */
  public static long firstBlock(ChangesetRecord record, ChainSelector chain) {
    return record
        .last(PROPOSED)
        .map(report -> report.output().path("bySelector").path(chain.toString()))
        .filter(JsonNode::isNumber)
        .map(JsonNode::asLong)
        .orElseGet(
            () ->
                record.journal().fingerprints(chain).stream()
                    .mapToLong(facts -> Long.parseLong(facts.getOrDefault("block", "0")))
                    .max()
                    .orElse(0));
  }

  /** Notes where a Safe has made a batch's calls, so that nobody has to search for them again. */
  public static void executed(Bundle bundle, int proposal, List<String> hashes) {
    once(
        bundle,
        EXECUTED,
        "Notes the transactions that executed a batch",
        "",
        new Execution(proposal, hashes),
        Void.class,
        () -> null);
  }

  public static List<String> executions(ChangesetRecord record, int proposal) {
    return record.journal().finished(EXECUTED).stream()
        .map(report -> requireNonNull(StoredValues.restore(report.input(), Execution.class)))
        .filter(each -> each.proposal() == proposal)
        .flatMap(each -> each.hashes().stream())
        .distinct()
        .toList();
  }

  public static void confirm(Bundle bundle, Runnable check) {
    once(
        bundle,
        CONFIRMED,
        "Checks the reads that waited for a proposal",
        "",
        "",
        Void.class,
        () -> {
          check.run();
          return null;
        });
  }
}
