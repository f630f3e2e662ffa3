package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.ProposalTracker;
import dev.operationsgen.runtime.deployment.internal.status.Reach;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.anvil.Fork;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.SafeHistory;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** A proposal's file, in the environment whose chains it is for. */
public record ProposalFile(Site site, Path file, Proposal proposal, Predicate<String> hasStep) {
  /** Reads a file of MCMS, of a timelock or of a Safe. */
  public static Proposal read(Path file, List<ChainEntry> chains) {
    if (!Document.readJson(file).root().has("kind")) {
      ChainSelectors table = ChainSelectors.builtIn();
      for (ChainEntry chain : chains) {
        table = table.with(chain.chainId(), chain.selector());
      }
      return SafeBatch.load(file, table);
    }
    McmsProposal proposal = McmsProposal.load(file);
    for (ChainEntry chain : chains) {
      proposal = proposal.withChainId(chain.selector(), chain.chainId());
    }
    return proposal;
  }

  public static ProposalFile of(Site site, Path file, Optional<Outline> pipeline) {
    return new ProposalFile(
        site,
        file,
        read(file, site.file().chains()),
        pipeline.map(outline -> Survey.hasStep(outline, site.ledger())).orElse(id -> true));
  }

  public List<ChainEntry> chains() {
    return FiledProposal.chainsOf(proposal).stream()
        .map(
            chain ->
                site.file()
                    .chain(chain)
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                site.file().noSuchChain(chain.toString()))))
        .toList();
  }

  /** Makes its calls on forks. */
  public void rehearse(ContractType... contracts) {
    for (ChainEntry chain : chains()) {
      try (Fork fork = new Fork(site.reader(chain), null)) {
        proposal.rehearse(fork.chain(), contracts);
      }
    }
  }

  /** Returns how far it is on each chain, and throws if one does not say. */
  public List<FiledProposal> standings() {
    List<FiledProposal> all = withItsRivals();
    List<String> failures = new ArrayList<>();
    Reach reach = new Reach(site);
    List<FiledProposal> own =
        ProposalTracker.track(all, reach, failures::add).stream().filter(this::isThis).toList();
    if (own.stream().anyMatch(each -> each.standing() == null)) {
      failures.addAll(reach.failures());
      throw new OperationException(String.join("\n", failures));
    }
    return own;
  }

  /** Returns it as the journals have it, with the others on which its standing depends. */
  private List<FiledProposal> withItsRivals() {
    List<FiledProposal> all =
        new ArrayList<>(
            ProposalTracker.filed(
                site.ledger(),
                site.ledger().ids().stream().map(site.ledger()::record).toList(),
                hasStep));
    all.removeIf(each -> (proposal instanceof SafeBatch) != (each.proposal() instanceof SafeBatch));
    if (all.stream().noneMatch(this::isThis)) {
      chains()
          .forEach(
              chain ->
                  all.add(
                      new FiledProposal(
                          "", 0, file, proposal, chain.selector(), 0, false, null, List.of())));
    }
    return all;
  }

  private boolean isThis(FiledProposal filed) {
    if (proposal instanceof McmsProposal own && filed.proposal() instanceof McmsProposal other) {
      return own.chains().equals(other.chains()) && own.signingHash().equals(other.signingHash());
    }
    return proposal.equals(filed.proposal());
  }

  /**
   * Checks that transactions have made a Safe batch's calls, and notes that in its step's journal.
   */
  public FiledProposal executedIn(List<String> hashes) {
    if (!(proposal instanceof SafeBatch)) {
      throw new IllegalArgumentException(
          "only a Safe batch needs a hash; an MCMS multisig shows what it has executed");
    } else if (!hashes.stream().allMatch(hash -> hash.matches("0x\\p{XDigit}{64}"))) {
      throw new IllegalArgumentException("a transaction's hash is 0x and 64 hex digits");
    }
    List<String> named = hashes.stream().map(hash -> hash.toLowerCase(Locale.ROOT)).toList();
    return site.ledger().locked("noting an execution", held -> note(held, named));
  }

  private FiledProposal note(Ledger.Held held, List<String> hashes) {
    List<FiledProposal> all = withItsRivals();
    FiledProposal own =
        all.stream()
            .filter(this::isThis)
            .findFirst()
            .orElseThrow()
            .with(Standing.UNTOUCHED, hashes);
    SafeHistory history = new SafeHistory(site.reader(chains().get(0)), own.caller());
    all.stream()
        .filter(
            other ->
                !isThis(other)
                    && other.chain().equals(own.chain())
                    && other.caller().equals(own.caller()))
        .forEach(other -> history.claimNamed(ProposalTracker.wanted(other)));
    if (!history.claimNamed(ProposalTracker.wanted(own))) {
      throw new OperationException(
          "the chain does not show that Safe "
              + own.caller()
              + " has made this batch's calls in that transaction,"
              + " after the batch was written and not for another batch");
    }
    if (!own.id().isEmpty()) {
      held.journaled(
          own.id(),
          bundle -> {
            Marks.executed(bundle, own.number(), hashes);
            return own;
          });
    }
    return own.with(Standing.of(Standing.Stage.EXECUTED, own.calls().size()), hashes);
  }

  private McmsProposal asMcms() {
    return asMcms(proposal, file);
  }

  public static McmsProposal asMcms(Proposal proposal, Path file) {
    if (proposal instanceof McmsProposal mcms) {
      return mcms;
    }
    throw new IllegalArgumentException(
        file
            + " is a Safe batch. Import it in the Transaction Builder of Safe's app, where the owners sign and execute it.");
  }

  /**
   * Sends what can be sent now: the root and the operations, and batches whose delay has passed.
   */
  public void execute(Observer observer) {
    McmsProposal mcms = asMcms();
    if (mcms.signers().isEmpty()
        && standings().stream().anyMatch(each -> each.isAt(Standing.Stage.WAITING))) {
      throw new OperationException(file + " has no signature yet; see 'operations proposal sign'");
    }
    chains().forEach(site::sender);
    site.ledger()
        .locked(
            "executing a proposal",
            held -> {
              chains()
                  .forEach(
                      chain ->
                          held.journaled(
                              journalOn(chain), bundle -> execute(bundle, chain, observer)));
              return mcms;
            });
  }

  private String journalOn(ChainEntry chain) {
    return Instance.idOn(
        ChangesetRecord.EXECUTION + asMcms().signingHash().toHex().substring(2, 18), chain);
  }

  private ChainEntry execute(Bundle bundle, ChainEntry entry, Observer observer) {
    McmsProposal mcms = asMcms();
    EvmChain chain = site.sender(entry);
    if (chain.signerAddress().isEmpty()) {
      throw entry.at().error("has no 'key' with which to send the proposal");
    }
    new StepWatch("proposal", bundle, null, observer).attach(entry, chain);
    // What is on its way is followed to its end, although the chain may show it done.
    boolean hasOpen = !bundle.unresolved().isEmpty();
    Standing standing = standingOn(entry);
    if ((standing.stage().isDead() || standing.stage() == Standing.Stage.STRANDED) && !hasOpen) {
      throw new OperationException(
          file + " is " + standing.stage().name().toLowerCase(Locale.ROOT) + " on chain " + entry);
    } else if (standing.operationsAhead() > 0 && !hasOpen) {
      throw new OperationException(
          file
              + " is queued behind another proposal on chain "
              + entry
              + "; execute that one first. 'operations status' lists them in order.");
    } else if (standing.stage() == Standing.Stage.WAITING || hasOpen) {
      mcms.execute(bundle, chain);
      standing = standingOn(entry);
    }
    boolean isReady =
        standing.readyAt() != null && !standing.readyAt().isAfter(Standing.now(chain));
    if (mcms instanceof TimelockProposal timelocked
        && timelocked.action() == TimelockProposal.Action.SCHEDULE
        && (isReady || !bundle.unresolved().isEmpty())) {
      DataStore store = site.reading(List.of()).dataStore();
      timelocked.executeBatches(
          bundle,
          chain,
          Stores.executorOf(store, entry.selector(), timelocked.timelock(entry.selector())));
    }
    return entry;
  }

  private Standing standingOn(ChainEntry chain) {
    return standings().stream()
        .filter(each -> each.chain().equals(chain.selector()))
        .map(each -> requireNonNull(each.standing()))
        .findFirst()
        .orElseThrow();
  }
}
