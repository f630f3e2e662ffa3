package dev.operationsgen.runtime.internal.journal;

import dev.operationsgen.runtime.ChainSelector;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The writes of earlier runs, and which of them this run has not matched. */
public final class EarlierWrites {
  /**
   * An unmatched write that a new one may be a changed copy of.
   *
   * @param replaced the step that overriding the refusal gives up on
   */
  public record Conflict(String replaced, String summary, long position) {}

  private final Map<String, StepState> steps;
  private final NavigableMap<String, StepState> all = new TreeMap<>();
  private final NavigableMap<String, StepState> unmatched;
  private final Set<String> entered = new HashSet<>();

  EarlierWrites(Map<String, StepState> steps, Set<String> waived) {
    this.steps = steps;
    steps.forEach(
        (key, state) -> {
          if (state.counts()) {
            all.put(key, state);
          }
        });
    unmatched = new TreeMap<>(all);
    waived.forEach(this::matched);
  }

  /** Notes that this run has reached a step, and so all inside it. */
  public void matched(String key) {
    StepKeys.atOrInside(unmatched, key).clear();
  }

  /** Notes that this run has started an operation's handler. */
  public void entered(String key) {
    entered.add(key);
  }

  /** Returns the chains on which a step, or any inside it, wrote. */
  public Set<ChainSelector> chainsWrittenBy(String key) {
    return StepKeys.atOrInside(all, key).values().stream()
        .map(state -> state.write().chain())
        .collect(Collectors.toSet());
  }

  /** Returns the oldest write that stands against a new one. */
  public Optional<Conflict> conflictWith(String key, ChainSelector chain) {
    Conflict oldest = null;
    for (Map.Entry<String, StepState> entry : unmatched.entrySet()) {
      StepState write = entry.getValue();
      if (write.counts()
          && write.write().chain().equals(chain)
          && (oldest == null || write.position < oldest.position())) {
        Optional<String> replaced = replacedBy(key, entry.getKey(), write);
        if (replaced.isPresent()) {
          oldest = new Conflict(replaced.get(), write.write().summary(), write.position);
        }
      }
    }
    return Optional.ofNullable(oldest);
  }

  private Optional<String> replacedBy(String key, String earlierKey, StepState earlier) {
    String scope = StepKeys.scopeOf(key);
    String earlierScope = StepKeys.scopeOf(earlierKey);
    if (scope.equals(earlierScope)) {
      return Optional.of(earlierKey);
    }
    // An enclosing operation whose input or version changed has a new key, and so an empty scope.
    for (String enclosing = scope; !enclosing.isEmpty(); enclosing = StepKeys.scopeOf(enclosing)) {
      Optional<String> variant = StepKeys.variantHolding(earlierKey, enclosing);
      if (variant.isPresent()
          && !entered.contains(variant.get())
          && !ranBeside(enclosing, earlier)) {
        return variant;
      }
    }
    // The same write, moved into or out of an operation, or left in a renamed one.
    boolean moved =
        StepKeys.nameOf(key).equals(StepKeys.nameOf(earlierKey))
            && !entered.contains(earlierScope)
            && (scope.isEmpty() || !ranBeside(scope, earlier));
    return moved ? Optional.of(earlierKey) : Optional.empty();
  }

  /** Returns whether an operation was part of the script that made an earlier write. */
  private boolean ranBeside(String operation, StepState earlier) {
    StepState state = steps.get(operation);
    // A later write on another chain proves nothing, as it was never checked against this one.
    return StepKeys.atOrInside(all, operation).values().stream()
            .anyMatch(
                own ->
                    own.writeRun == earlier.writeRun
                        || own.write().chain().equals(earlier.write().chain()))
        || (state != null
            && state.failures.stream().anyMatch(failure -> failure.run == earlier.writeRun));
  }
}
