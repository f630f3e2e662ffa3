package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Neighbours;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * {@link Environment#deployIfAbsent} for one changeset. A key's contract is the one that this
 * changeset has deployed, or else the datastore's, or else that of an unfinished changeset.
 */
final class Deployments {
  /** The step that notes a use of the datastore's contract. */
  static final String FIND = "datastore:find";

  private static final String FINDS = "Finds a contract in the datastore";

  private final Scope changeset;
  private final Run run;
  private final Map<RecordKey, Object> locks = new ConcurrentHashMap<>();
  private final Map<RecordKey, String> codeByKey = new ConcurrentHashMap<>();
  private final Map<List<Object>, String> qualifierByAddress = new ConcurrentHashMap<>();
  private final Set<UUID> reportsSeen = ConcurrentHashMap.newKeySet();

  Deployments(Bundle changeset) {
    this.changeset = Scope.of(changeset);
    this.run = Run.of(changeset);
  }

  AddressRef deployIfAbsent(
      DeployCall<?> call, ExecuteOptions options, DataStore store, Bundle bundle) {
    AddressRef blank = call.refAt(Address.ZERO);
    RecordKey key = RecordKey.of(blank);
    String code = ((Action.Deploy) Action.of(call)).code();
    synchronized (locks.computeIfAbsent(key, unused -> new Object())) {
      requireOneContract(blank, code, bundle);
      if (store.refs.get(key).isEmpty()) {
        ((Action.Deploy) Action.of(call))
            .address()
            .ifPresent(predicted -> requireNoTwin(call.refAt(Address.of(predicted)), store));
      }
      Wanted wanted = new Wanted(call, options, blank, code);
      wanted.meetFailedFinds(store.refs.get(key), bundle);
      AddressRef ref =
          store.refs.get(key).isEmpty()
              ? wanted.deploy(bundle, Optional::empty)
              : wanted.ownOr(new AddressQuery(store.refs.get(key)), bundle);
      codeByKey.put(key, code);
      return ref;
    }
  }

  AddressRef deployIfAbsent(WantedProgram program, DataStore store, Bundle bundle) {
    AddressRef wanted = program.deployment().ref();
    RecordKey key = RecordKey.of(wanted);
    synchronized (locks.computeIfAbsent(key, unused -> new Object())) {
      requireOneContract(wanted, program.code(), bundle);
      AddressRef ref = program.findOrDeploy(store.refs.get(key), bundle);
      codeByKey.put(key, program.code());
      return ref;
    }
  }

  private void requireOneContract(AddressRef blank, String code, Bundle bundle) {
    Scope.of(bundle)
        .current()
        .outwards()
        .filter(scope -> scope == changeset || StepKeys.isInside(scope.key(), changeset.key()))
        .forEach(scope -> noteReplayed(scope.reports()));
    if (!codeByKey.getOrDefault(RecordKey.of(blank), code).equals(code)) {
      throw twoContracts(blank);
    }
  }

  /** Two qualifiers mean two contracts, and one salt with one init code gives only one. */
  private void requireNoTwin(AddressRef predicted, DataStore store) {
    String first =
        qualifierByAddress.computeIfAbsent(
            List.of(predicted.chainSelector(), predicted.type(), predicted.address()),
            unused ->
                store
                    .addresses()
                    .on(predicted.chainSelector())
                    .type(predicted.type())
                    .address(predicted.address())
                    .list()
                    .stream()
                    .findFirst()
                    .orElse(predicted)
                    .qualifier());
    if (!first.equals(predicted.qualifier())) {
      throw new IllegalArgumentException(
          "the salt would make "
              + predicted
              + " the same contract as the one with the qualifier '"
              + first
              + "'; give each its own salt");
    }
  }

  /** The handler of a replayed sequence has not run, so only its reports say what it asked for. */
  private void noteReplayed(List<Report<?>> reports) {
    for (Report<?> report : reports) {
      String id = report.definition().id();
      if (!reportsSeen.add(report.id()) || id.equals(ChangesetRecord.APPLY)) {
        continue;
      }
      if (report.error().isEmpty() && (id.equals(FIND) || id.equals(Outputs.DEPLOY_IF_ABSENT))) {
        AddressRef ref =
            StoredValues.restore(StoredValues.store(report.output()), AddressRef.class);
        codeByKey.putIfAbsent(
            RecordKey.of(Objects.requireNonNull(ref)), report.input().asText().split(" ", -1)[0]);
      }
      noteReplayed(report.children());
    }
  }

  private static IllegalArgumentException twoContracts(AddressRef key) {
    return new IllegalArgumentException(
        "this changeset already has a "
            + key.typeAndVersion()
            + (key.qualifier().isEmpty() ? "" : " '" + key.qualifier() + "'")
            + " on chain "
            + key.chainSelector()
            + " with other bytecode or constructor arguments. If both are meant, give the second"
            + " its own withQualifier(...).");
  }

  /** One call of {@code deployIfAbsent}. */
  private final class Wanted {
    private final DeployCall<?> call;
    private final ExecuteOptions options;
    private final Action.Deploy action;
    private final AddressRef blank;
    private final String code;
    private final String name;

    Wanted(DeployCall<?> call, ExecuteOptions options, AddressRef blank, String code) {
      this.call = call;
      this.options = options;
      this.action = (Action.Deploy) Action.of(call);
      this.blank = blank;
      this.code = code;
      this.name = blank.chainSelector() + " " + blank.typeAndVersion() + " " + blank.qualifier();
    }

    /** A failure stays final also where the datastore no longer has the address that it was for. */
    void meetFailedFinds(List<AddressRef> stored, Bundle bundle) {
      for (String input : finalFailures(FIND, bundle)) {
        String address = input.substring(input.indexOf(' ') + 1);
        if (stored.stream().noneMatch(ref -> ref.address().equals(address))) {
          execute(
              bundle, FIND, FINDS, input, (inner, none, same) -> call.refAt(Address.of(address)));
        }
      }
    }

    /** Returns the inputs with which a step for this key has failed and had a fallback. */
    private List<String> finalFailures(String id, Bundle bundle) {
      String prefix = Scope.of(bundle).current().key() + "/" + StepKeys.label(id, name) + ".";
      return run.read(
          journal ->
              journal
                  .fallbacks()
                  .stoodInFor(prefix)
                  .map(step -> step.failures().get(0).record().report().input().asText())
                  .distinct()
                  .toList());
    }

    /** An open transaction is settled inside the step, so that no fallback follows it in doubt. */
    AddressRef ownOr(AddressQuery stored, Bundle bundle) {
      if (own().isEmpty() && finalFailures(Outputs.DEPLOY_IF_ABSENT, bundle).isEmpty()) {
        return find(stored.one(), bundle);
      }
      AddressRef made =
          deploy(
              bundle,
              () ->
                  own().stream().anyMatch(own -> own.settle(action, run).isPresent())
                      ? Optional.empty()
                      : Optional.of(stored.one()));
      return own().isEmpty() ? find(stored.one(), bundle) : made;
    }

    /** Returns this changeset's deployments of it that took effect or may still. */
    private List<RecordedDeployment> own() {
      return RecordedDeployment.ownLike(action, run).stream()
          .filter(made -> isToBeFiled(made) && made.isIn(changeset.key()) && made.hasSameCode())
          .toList();
    }

    private AddressRef find(AddressRef stored, Bundle bundle) {
      execute(
          bundle,
          FIND,
          FINDS,
          code + " " + stored.address(),
          (inner, none, input) -> {
            action.requireContractAt(stored, "the datastore");
            warnIfProxy(stored);
            RecordedDeployment.allLike(action, run).stream()
                .filter(made -> made.isAt(stored))
                .findFirst()
                .ifPresentOrElse(
                    made -> warnIfOtherCode(made, stored), () -> warnIfElsewhere(stored));
            return stored;
          });
      return stored;
    }

    AddressRef deploy(Bundle bundle, Supplier<Optional<AddressRef>> instead) {
      SelfContained<String, String, AddressRef> handler =
          (inner, none, input) -> {
            Scope here = Scope.of(inner);
            return (replaysAFailedWrite(here)
                    ? Optional.<AddressRef>empty()
                    : instead.get().or(() -> madeElsewhere(here.key())))
                .orElseGet(() -> inner.execute(call).output());
          };
      String description = "Deploys a contract that the datastore lacks";
      return call.refAt(
          Address.of(execute(bundle, Outputs.DEPLOY_IF_ABSENT, description, code, handler)));
    }

    private boolean replaysAFailedWrite(Scope here) {
      return here.onlyReplays()
          && run.read(
              journal -> journal.fallbacks().stoodInFor(here.key() + "/").findAny().isPresent());
    }

    private AddressRef execute(
        Bundle bundle,
        String id,
        String description,
        String input,
        SelfContained<String, String, AddressRef> handler) {
      try {
        // With a key of its own, only other init code under this name counts as a changed script.
        return bundle
            .execute(
                SelfContained.operation(id, description, AddressRef.class, handler).bind("", input),
                options.withIdempotencyKey(name))
            .output();
      } catch (RuntimeException e) {
        if (!finalFailures(id, bundle).isEmpty()) {
          Warnings.warn(
              LoggerFactory.getLogger(Environment.class),
              id
                  + " is deployIfAbsent of "
                  + blank.typeAndVersion()
                  + ", which takes ExecuteOptions as its second argument");
        }
        throw e;
      }
    }

    private Optional<AddressRef> madeElsewhere(String here) {
      List<RecordedDeployment> all = toBeFiled();
      Predicate<RecordedDeployment> isOwn = made -> made.isIn(here) && !run.hasTaken(made.step());
      if (all.stream().allMatch(isOwn)) {
        return Optional.empty();
      }
      for (RecordedDeployment made : all) {
        boolean isChanged = made.isIn(changeset.key()) && !made.hasSameCode();
        if (isChanged
            && StepKeys.scopeOf(StepKeys.scopeOf(made.step())).equals(StepKeys.scopeOf(here))) {
          // The journal refuses a changed deployment in its place, unless there is leave.
          return Optional.empty();
        }
        Optional<AddressRef> ref = made.settle(action, run);
        if (ref.isPresent() && isChanged) {
          throw twoContracts(blank);
        }
        if (ref.isPresent()) {
          return ref.filter(found -> !isOwn.test(made)).map(found -> adopt(made, found));
        }
      }
      return Optional.empty();
    }

    private AddressRef adopt(RecordedDeployment made, AddressRef ref) {
      action.requireContractAt(ref, made.source());
      warnIfOtherCode(made, ref);
      return ref;
    }

    /**
     * Returns the deployments that the datastore is yet to get, the likeliest to be meant first.
     */
    private List<RecordedDeployment> toBeFiled() {
      return RecordedDeployment.allLike(action, run).stream()
          .filter(this::isToBeFiled)
          .sorted(
              Comparator.comparing((RecordedDeployment made) -> !made.isIn(changeset.key()))
                  .thenComparing(made -> !made.hasSameCode()))
          .toList();
    }

    private boolean isToBeFiled(RecordedDeployment made) {
      Neighbours.Neighbour other = made.neighbour();
      return other == null
          ? StepKeys.labelOf(StepKeys.scopeOf(made.step()))
              .equals(StepKeys.label(Outputs.DEPLOY_IF_ABSENT, name))
          : (made.ref() == null || !other.state().hasFinished(ChangesetRecord.SAVE))
              && other.isOn(action.chain());
    }

    private void warnIfProxy(AddressRef ref) {
      if (ref.labels().contains(Upgrade.LABEL) && !blank.labels().contains(Upgrade.LABEL)) {
        Warnings.warn(
            LoggerFactory.getLogger(Environment.class),
            "deployIfAbsent gives "
                + ref
                + ", which is a proxy. For a new contract, use withQualifier(...) or another version.");
      }
    }

    private void warnIfElsewhere(AddressRef ref) {
      action
          .address()
          .filter(predicted -> !RecordKey.sameAddress(predicted, ref.address()))
          .ifPresent(
              predicted ->
                  Warnings.warn(
                      LoggerFactory.getLogger(Environment.class),
                      "deployIfAbsent gives "
                          + ref
                          + ", which the datastore has, and not "
                          + predicted
                          + ", where its salt would put it. For a new contract, use withQualifier(...)."));
    }

    private void warnIfOtherCode(RecordedDeployment made, AddressRef ref) {
      if (!made.hasSameCode()) {
        Warnings.warn(
            LoggerFactory.getLogger(Environment.class),
            "deployIfAbsent gives "
                + ref
                + ", which "
                + made.source()
                + " made from other bytecode or constructor arguments, or another salt. For a new contract, use"
                + " withQualifier(...) or another version.");
      }
    }
  }
}
