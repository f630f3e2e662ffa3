package dev.operationsgen.runtime.deployment.internal.status;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.script.Deferred;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.deployment.internal.script.Queued;
import dev.operationsgen.runtime.deployment.internal.script.Script;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.internal.journal.JournalState;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one {@link Survey}. */
final class Surveyor {
  private final Site site;
  private final Reach reach;
  private final Map<String, ChangesetRecord> records = new HashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> errors = new ArrayList<>();
  private @Nullable Environment stores;

  Surveyor(Site site) {
    this.site = site;
    this.reach = new Reach(site);
  }

  Survey survey(Outline written) {
    for (String id : site.ledger().ids()) {
      try {
        records.put(id, site.ledger().record(id));
      } catch (JournalException e) {
        errors.add(String.valueOf(e.getMessage()));
      }
    }
    Naming naming = new Naming(written, records);
    Outline outline = written.withInstances(naming::adopt);
    site.file().chains().forEach(chain -> requireSameChain(chain, outline));
    List<FiledProposal> filed =
        ProposalTracker.filed(
            site.ledger(), records.values(), id -> !naming.ownerless().contains(id));
    List<FiledProposal> proposals =
        errors.isEmpty() ? ProposalTracker.track(filed, reach, warnings::add) : filed;
    Map<String, List<FiledProposal>> byId =
        proposals.stream().collect(Collectors.groupingBy(FiledProposal::id));
    Map<String, List<String>> ownerless = naming.ownerlessByConfig();
    Map<String, Finding> findings = new LinkedHashMap<>();
    for (Instance instance : outline.instances()) {
      Finding finding = find(instance, byId.getOrDefault(instance.id(), List.of()));
      findings.put(
          instance.id(),
          finding.status() == StepStatus.PENDING
              ? unlessRepeated(finding, naming, ownerless)
              : finding);
    }
    naming.ownerless().stream()
        .filter(
            id ->
                record(id).hasWritten()
                    && !record(id).isSaved()
                    && !id.startsWith(ChangesetRecord.EXECUTION))
        .forEach(
            id ->
                warnings.add(
                    "changeset " + id + " has written and not finished, and no step has its id"));
    proposals.forEach(this::warnIfWithdrawn);
    warnings.addAll(reach.failures());
    return new Survey(
        outline,
        findings,
        proposals,
        new TreeMap<>(records)
            .values().stream()
                .flatMap(record -> FiledMessage.of(site.ledger(), record).stream())
                .toList(),
        OpenTransaction.in(new TreeMap<>(records).values()),
        StrayWrites.of(
            Stream.concat(
                    naming.ownerless().stream(),
                    findings.values().stream()
                        .filter(each -> each.status() == StepStatus.CHANGED)
                        .map(each -> each.instance().id()))
                .map(this::record),
            record ->
                record.isSaved() && haveRun(record, byId.getOrDefault(record.id(), List.of()))),
        List.copyOf(warnings),
        errors);
  }

  private void warnIfWithdrawn(FiledProposal filed) {
    if (filed.isWithdrawn()
        && filed.standing() != null
        && !filed.isExecuted()
        && !filed.isDead()
        && Files.exists(filed.file())) {
      warnings.add(
          "no step has the id "
              + filed.id()
              + " any more, but its proposal can still be executed. If it is not meant, have it"
              + " withdrawn wherever it was signed or queued, and delete "
              + filed.file()
              + ". If it is, put the step back.");
    }
  }

  private ChangesetRecord record(String id) {
    return records.getOrDefault(id, new ChangesetRecord(id, new JournalState()));
  }

  /** Journals of a node that was restarted say "done" of what is gone. */
  private void requireSameChain(ChainEntry chain, Outline outline) {
    Map<List<String>, Map<String, String>> distinct = new LinkedHashMap<>();
    outline.instances().stream()
        .flatMap(
            instance -> record(instance.id()).journal().fingerprints(chain.selector()).stream())
        .filter(facts -> !facts.isEmpty())
        .forEach(
            facts ->
                distinct.merge(
                    List.of(facts.getOrDefault("chainId", ""), facts.getOrDefault("instance", "")),
                    facts,
                    (one, other) -> blockOf(one) >= blockOf(other) ? one : other));
    distinct.values().stream()
        .sorted(Comparator.comparing(facts -> !facts.containsKey("instance")))
        .map(
            facts ->
                reach
                    .askAny(chain.selector(), on -> on.differenceFrom(facts))
                    .flatMap(found -> found))
        .filter(Optional::isPresent)
        .findFirst()
        .flatMap(found -> found)
        .ifPresent(
            difference ->
                errors.add(
                    "chain "
                        + chain
                        + " is not the one that the journals were written on: "
                        + difference
                        + ". Connect to that one. Only if every chain of this environment is gone for good, as a restarted local"
                        + " node is, start afresh: delete all in "
                        + site.file().folder()
                        + " but "
                        + EnvironmentFile.NAME
                        + " and any keystore, certificate or nodes.json."));
  }

  private static long blockOf(Map<String, String> facts) {
    return Long.parseLong(facts.getOrDefault("block", "0"));
  }

  private Finding find(Instance instance, List<FiledProposal> proposals) {
    ChangesetRecord record = record(instance.id());
    Optional<JsonNode> config = record.config();
    if (config.isEmpty()) {
      return notApplied(instance, record);
    }
    Set<ChainSelector> used = record.journal().chains();
    if (!used.isEmpty()
        && instance.chains().stream().noneMatch(chain -> used.contains(chain.selector()))) {
      warnings.add(
          instance.id()
              + " has run on chain "
              + new TreeSet<>(used)
              + " and on none that it has now. To run it there, add a step with a new id.");
    }
    Optional<String> change = changeOf(instance, config.get());
    if (change.isPresent()) {
      return Finding.blocked(
          instance,
          StepStatus.CHANGED,
          "has finished with other values: "
              + change.get()
              + ". Put those back, and make the change in a new step.");
    } else if (!record.isSaved()) {
      return Finding.of(instance, StepStatus.UNFINISHED, "its output is not saved yet");
    } else if (!haveRun(record, proposals)) {
      return new Finding(instance, StepStatus.WAITING, "", false, true, proposals);
    }
    Optional<String> mismatch =
        Deferred.in(record).flatMap(deferred -> mismatch(instance, deferred));
    return new Finding(
        instance,
        mismatch.isEmpty() ? StepStatus.DONE : StepStatus.UNFINISHED,
        mismatch.orElse(""),
        false,
        true,
        proposals);
  }

  private boolean haveRun(ChangesetRecord record, List<FiledProposal> proposals) {
    return proposals.stream().allMatch(FiledProposal::isExecuted)
        && FiledMessage.of(site.ledger(), record).stream().allMatch(FiledMessage::isExecuted);
  }

  private Finding notApplied(Instance instance, ChangesetRecord record) {
    try {
      site.ledger().files(instance.id()).requireNoOutput();
    } catch (JournalException e) {
      return Finding.blocked(instance, StepStatus.UNFINISHED, "cannot run: " + e.getMessage());
    }
    if (Script.conditionOf(instance)
        .filter(condition -> Marks.wasSkipped(record, condition))
        .isPresent()) {
      return Finding.of(instance, StepStatus.SKIPPED, "its 'when' did not hold");
    }
    Optional<String> failure = record.journal().lastFailure();
    return failure.isPresent() || record.hasWritten()
        ? Finding.of(
            instance, StepStatus.UNFINISHED, failure.orElse("it was cut off, or is being applied"))
        : Finding.of(instance, StepStatus.PENDING, "");
  }

  private Optional<String> changeOf(Instance instance, JsonNode recorded) {
    return Differences.first(recorded, StoredValues.store(Script.configOf(instance)))
        .filter(
            difference ->
                Script.resolvedConfigOf(
                        instance, stores(), () -> site.anyDeployer(instance.chain()))
                    .filter(
                        config -> Differences.first(recorded, StoredValues.store(config)).isEmpty())
                    .isEmpty());
  }

  private Environment stores() {
    if (stores == null) {
      stores = site.reading(List.of());
    }
    return stores;
  }

  private Optional<String> mismatch(Instance instance, Deferred deferred) {
    Script script = new Script(instance, chain -> new Queued(List.of(), List.of()), false);
    if (!script.hasChecks(deferred)) {
      return Optional.empty();
    }
    try {
      script.checkDeferred(
          deferred, site.reading(instance.chains()), () -> site.anyDeployer(instance.chain()));
      return Optional.empty();
    } catch (InvalidFileException | RpcException | SolanaRpcException e) {
      warnings.add("the last reads of " + instance.id() + " were not checked: " + e.getMessage());
      return Optional.empty();
    } catch (OperationException e) {
      return Optional.of(
          "its proposal was executed, but "
              + e.getMessage()
              + (script.position().equals(instance.at().position())
                  ? ". If a later upgrade has replaced it, take this step out."
                  : ". Mend that, or the read at " + script.position() + "."));
    }
  }

  private Finding unlessRepeated(
      Finding pending, Naming naming, Map<String, List<String>> ownerless) {
    Instance instance = pending.instance();
    for (String former : naming.formerJournalsOf(instance)) {
      if (!Naming.isOfAnotherValue(former, instance)) {
        return Finding.blocked(
            instance,
            StepStatus.CHANGED,
            "has run as "
                + former
                + ", with other 'chains' or 'for', and would repeat its writes. Put those keys back as they"
                + " were, and add a new step for the rest.");
      }
      warnings.add(
          former
              + " has run for a value that 'for' no longer has. If you have edited that value, "
              + instance.step()
              + " runs for it anew.");
    }
    if (!ownerless.isEmpty()) {
      String config = StoredValues.canonical(StoredValues.store(Script.configOf(instance)));
      naming
          .renamedFrom(instance, ownerless.getOrDefault(config, List.of()))
          .ifPresent(
              former ->
                  warnings.add(
                      instance.id()
                          + " does what "
                          + former
                          + " has done, which no step has for its id. If you have renamed it,"
                          + " put it back as it was."));
    }
    return pending;
  }
}
