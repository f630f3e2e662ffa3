package dev.operationsgen.runtime.deployment.internal.status;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Keeps an edit of a step's {@code chains} or {@code for} from making it new. Both change the ids
 * of its instances, and under a new id every write would be sent again.
 */
final class Naming {
  private static final Pattern ON_A_CHAIN = Pattern.compile("\\.\\d+$");

  private final Map<String, ChangesetRecord> records;
  private final NavigableSet<String> ownerless;

  Naming(Outline outline, Map<String, ChangesetRecord> records) {
    this.records = records;
    this.ownerless = new TreeSet<>(records.keySet());
    outline.instances().forEach(instance -> ownerless.remove(instance.id()));
  }

  /**
   * An instance on one chain goes on with the journal that it had with or without {@code chains}.
   */
  Instance adopt(Instance instance) {
    if (instance.chains().size() != 1) {
      return instance;
    }
    ChainSelector chain = instance.chain().selector();
    String onChain = Instance.idOn(instance.stem(), instance.chain());
    String other = instance.id().equals(onChain) ? instance.stem() : onChain;
    Set<ChainSelector> own = chainsOf(instance.id());
    boolean isElsewhere =
        instance.work() instanceof Instance.Calls && !own.isEmpty() && !own.contains(chain);
    if (other.equals(onChain) && isElsewhere) {
      ownerless.remove(other);
      return instance.withId(other);
    }
    return own.isEmpty() && chainsOf(other).equals(Set.of(chain)) && ownerless.remove(other)
        ? instance.withId(other)
        : instance;
  }

  private Set<ChainSelector> chainsOf(String id) {
    return records.containsKey(id) ? records.get(id).journal().chains() : Set.of();
  }

  /** Returns the journals without a step that an instance's step has had, on one of its chains. */
  List<String> formerJournalsOf(Instance instance) {
    String step = instance.step();
    return ownerless.subSet(step, step + Character.MAX_VALUE).stream()
        .filter(
            id -> ON_A_CHAIN.matcher(id.substring(step.length())).replaceFirst("").matches("|--.+"))
        .filter(id -> hasActedOnAChainOf(id, instance))
        .toList();
  }

  private boolean hasActedOnAChainOf(String id, Instance instance) {
    ChangesetRecord record = requireNonNull(records.get(id));
    Set<ChainSelector> changed = new HashSet<>(record.hasWritten() ? chainsOf(id) : Set.of());
    record.proposals().forEach(proposal -> changed.addAll(FiledProposal.chainsOf(proposal)));
    record.messages().forEach(message -> changed.add(message.chainSelector()));
    return instance.chains().stream().anyMatch(chain -> changed.contains(chain.selector()));
  }

  /** Returns whether a former journal is that of another value of the same {@code for}. */
  static boolean isOfAnotherValue(String former, Instance instance) {
    return !instance.stem().equals(instance.step())
        && former.startsWith(instance.step() + Instance.BEFORE_VALUE)
        && !former.equals(instance.stem())
        && !ON_A_CHAIN.matcher(former).replaceFirst("").equals(instance.stem());
  }

  /** A map or a list stands in an id as a hash alone. */
  static boolean isOfAMap(String id) {
    return ON_A_CHAIN
        .matcher(id)
        .replaceFirst("")
        .matches(".*" + Instance.BEFORE_VALUE + "\\p{XDigit}{12}");
  }

  /** Returns the finished journals without a step, by their config. */
  Map<String, List<String>> ownerlessByConfig() {
    Map<String, List<String>> byConfig = new HashMap<>();
    for (String id : ownerless) {
      requireNonNull(records.get(id))
          .config()
          .ifPresent(
              config ->
                  byConfig
                      .computeIfAbsent(StoredValues.canonical(config), unused -> new ArrayList<>())
                      .add(id));
    }
    return byConfig;
  }

  Optional<String> renamedFrom(Instance instance, List<String> withItsConfig) {
    return withItsConfig.stream().filter(id -> hasActedOnAChainOf(id, instance)).findFirst();
  }

  SortedSet<String> ownerless() {
    return ownerless;
  }
}
