package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Runs what is not done on forks, and has the multisigs execute its proposals there. */
final class Planner {
  private final Site site;
  private final Survey survey;
  private final RunOptions options;
  private final Set<String> chosen;
  private final List<StepOutcome> outcomes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  Planner(Site site, Survey survey, RunOptions options) {
    this.site = site;
    this.survey = survey;
    this.options = options;
    this.chosen = options.chosenIn(survey.outline());
    warnings.addAll(survey.warnings());
    survey
        .open()
        .forEach(
            open ->
                warnings.add(
                    open.isOffchain()
                        ? open.id() + " has had no answer to: " + open.call()
                        : "transaction "
                            + open.newest().hash()
                            + " of "
                            + open.id()
                            + " is on its way"
                            + (open.nonce().isPresent() ? ", and keeps its nonce: " : ": ")
                            + open.call()));
  }

  Forecast plan() {
    List<String> obstacles = survey.obstaclesTo(chosen);
    if (!obstacles.isEmpty()) {
      return new Forecast(
          survey,
          options,
          List.of(),
          List.of(),
          warnings,
          obstacles,
          KnownContracts.of(),
          Map.of());
    }
    try (Sandbox sandbox = new Sandbox(site)) {
      Ledger copy = sandbox.copyFolder();
      copy.locked(
          "the plan",
          held ->
              run(new Venue(site.file(), held, sandbox::chain, site.offchain().forked(), true)));
      KnownContracts names = knownIn(copy);
      outcomes.stream()
          .flatMap(step -> step.proposals().stream())
          .forEach(filed -> warnOfMissingMultiSend(filed, names));
      return new Forecast(
          survey,
          options,
          List.copyOf(outcomes),
          costs(),
          warnings,
          List.of(),
          names,
          renamedIn(copy, names));
    }
  }

  private boolean run(Venue venue) {
    Runner runner = new Runner(survey, options, venue, null, Observer.NONE);
    survey.findings().values().stream()
        .filter(
            each -> each.status() == StepStatus.WAITING && chosen.contains(each.instance().id()))
        .forEach(
            each ->
                outcomes.add(
                    new StepOutcome(
                        each.instance(),
                        0,
                        StepOutcome.Kind.WAITING,
                        List.of(),
                        List.of(),
                        List.of(),
                        each.proposals(),
                        List.of(),
                        "")));
    for (int phase = 0, rehearsed = 0; ; phase++) {
      outcomes.addAll(runner.walk(phase, 1));
      runner.passedOver("is not planned").stream()
          .filter(Predicate.not(warnings::contains))
          .forEach(warnings::add);
      List<StepOutcome> waiting =
          outcomes.stream()
              .skip(rehearsed)
              .filter(
                  each -> each.kind() == StepOutcome.Kind.WAITING && each.instance().canBePlanned())
              .toList();
      rehearsed = outcomes.size();
      if (runner.hasFailed() || waiting.isEmpty()) {
        return !runner.hasFailed();
      }
      for (StepOutcome step : waiting) {
        if (rehearse(step, venue)) {
          runner.executed(step.instance());
        } else if (!survey.of(step.instance()).isApplied()) {
          return false;
        }
      }
    }
  }

  /** A proposal that exists already holds up only what depends on it. A new one is not made. */
  private boolean rehearse(StepOutcome step, Venue venue) {
    for (FiledProposal filed : step.proposals()) {
      try {
        Warnings.redirected(warnings::add, () -> enact(filed, venue));
      } catch (OperationException | IllegalArgumentException e) {
        String why =
            filed.file()
                + " cannot be executed: "
                + site.file().withNames(String.valueOf(e.getMessage()));
        if (survey.of(step.instance()).isApplied()) {
          warnings.add(why);
        } else {
          outcomes.add(
              StepOutcome.failed(
                  step.instance(), step.phase(), step.instance().at().position() + ": " + why));
        }
        return false;
      }
    }
    return true;
  }

  private FiledProposal enact(FiledProposal filed, Venue venue) {
    Standing standing = filed.standing();
    Optional<ChainEntry> chain = site.file().chain(filed.chain());
    if (standing == null || chain.isEmpty()) {
      throw new OperationException("its chain does not show how far it is");
    } else if (filed.isDead() || filed.isAt(Standing.Stage.STRANDED)) {
      throw new OperationException("it is " + standing.stage().name().toLowerCase(Locale.ROOT));
    } else if (!filed.isExecuted()) {
      Tracking.of(filed.proposal())
          .enact(
              (EvmChain) venue.chains().apply(chain.get()),
              standing,
              knownIn(venue.held().ledger()));
    }
    return filed;
  }

  /** A rehearsal makes the calls one by one, and so passes where the Safe could not make them. */
  private void warnOfMissingMultiSend(FiledProposal filed, KnownContracts names) {
    ChainEntry chain = site.file().chain(filed.chain()).orElse(null);
    SafeBatch batch = FiledProposal.safeBatchOf(filed.proposal()).orElse(null);
    if (chain != null
        && batch != null
        && batch.batches().get(0).calls().size() > 1
        && batch.nonce().isEmpty()
        && !filed.isExecuted()
        && !chain.multisig().containsKey(ChainEntry.MULTI_SEND)
        && names.addresses().stream()
            .noneMatch(
                ref ->
                    ref.chainSelector().equals(chain.selector())
                        && ref.type().equals(MultiSend.TYPE))
        && MultiSend.find(site.reader(chain), "").isEmpty()) {
      warnings.add(
          filed.file()
              + " has several calls, which a Safe makes through its MultiSendCallOnly, and chain "
              + chain
              + " has none. Deploy that in a step, or give its address as 'multi_send' beside 'safe' in environment.yaml.");
    }
  }

  private List<Forecast.Cost> costs() {
    List<Forecast.Cost> costs = new ArrayList<>();
    for (ChainEntry chain : site.file().chains()) {
      List<SeenWrite> sent =
          outcomes.stream()
              .flatMap(each -> each.writes().stream())
              .filter(write -> write.chain().equals(chain) && write.route() == SeenWrite.Route.SENT)
              .toList();
      if (!sent.isEmpty()) {
        costs.add(cost(chain, sent));
      }
    }
    return costs;
  }

  private Forecast.Cost cost(ChainEntry chain, List<SeenWrite> sent) {
    EvmChain real = site.reader(chain);
    Address deployer = site.deployer(chain).orElseThrow();
    Forecast.Cost cost =
        new Forecast.Cost(
            chain,
            deployer,
            sent.size(),
            sent.stream().mapToLong(write -> requireNonNull(write.receipt()).gasUsed()).sum(),
            Connections.node(real).ask(Eth.gasPrice()).require(),
            sent.stream()
                .map(write -> write.message().value())
                .reduce(BigInteger.ZERO, BigInteger::add),
            real.balanceOf(deployer));
    if (cost.total().compareTo(cost.balance()) > 0) {
      warnings.add(
          "the deployer's balance on "
              + chain
              + " is not enough: it has "
              + Amounts.roughly(cost.balance())
              + ", and needs about "
              + Amounts.roughly(cost.total())
              + ". Fund "
              + deployer
              + " first.");
    }
    return cost;
  }

  private KnownContracts knownIn(Ledger copy) {
    return survey.outline().setting().contracts().known(Stores.dataStore(copy.folder()));
  }

  private Map<String, List<AddressRef>> renamedIn(Ledger copy, KnownContracts names) {
    List<AddressRef> proxies =
        names.addresses().stream().filter(ref -> ref.labels().contains(Upgrade.LABEL)).toList();
    Map<String, List<AddressRef>> renamed = new HashMap<>();
    if (!proxies.isEmpty()) {
      for (StepOutcome step : outcomes) {
        ChangesetRecord record = copy.record(step.instance().id());
        renamed.put(record.id(), proxies.stream().filter(record::hasFiled).toList());
      }
    }
    return renamed;
  }
}
