package dev.operationsgen.runtime.deployment.internal.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.Question;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.internal.json.Document;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A step for one chain and one value of its {@code for}: one changeset, with one journal.
 *
 * @param id names the journal. It is the stem, and with {@code chains} a dot and the chain's number
 * @param stem the step's id, and with {@code for} two dashes and the value
 * @param value that of its {@code for} as JSON, unless the stem spells it
 * @param multisigs the addresses of each chain's multisig, by their keys
 */
public record Instance(
    String id,
    String stem,
    String step,
    String value,
    String description,
    Document.Value at,
    List<ChainEntry> chains,
    Map<ChainEntry, Map<String, Expr>> multisigs,
    Work work,
    @Nullable Question when,
    Policy policy) {
  public static final String BEFORE_VALUE = "--";

  /**
   * Returns whether its value of {@code for} is a word, a number or an address, and no map or list.
   */
  public boolean isForAWord() {
    return !value.startsWith("{") && !value.startsWith("[");
  }

  /** What is done about a failure. */
  public record Policy(boolean allowsFailure, int retries, @Nullable Duration timeout) {}

  /** What a step does. */
  public sealed interface Work {}

  /**
   * Generated operations.
   *
   * @param config its deployments and writes as its journal keeps them
   */
  public record Calls(List<ContractCall> calls, boolean together, JsonNode config)
      implements Work {}

  /** A changeset in Java. */
  public record Coded(ChangesetClass type, Expr config) implements Work {}

  public static String idOn(String stem, ChainEntry chain) {
    return stem + "." + chain.number();
  }

  /** Returns the chain of one that has calls, a condition or a variable of a chain. */
  public ChainEntry chain() {
    return chains.get(0);
  }

  /** Returns whether a plan can run it, which takes a fork of each of its chains. */
  public boolean canBePlanned() {
    return chains.stream().noneMatch(ChainEntry::isSolana);
  }

  public Map<String, Expr> multisigOn(ChainEntry chain) {
    return multisigs.getOrDefault(chain, Map.of());
  }

  /** Returns none for a changeset in Java. */
  public List<ContractCall> calls() {
    return work instanceof Calls own ? own.calls() : List.of();
  }

  public Instance withId(String other) {
    return new Instance(
        other, stem, step, value, description, at, chains, multisigs, work, when, policy);
  }
}
