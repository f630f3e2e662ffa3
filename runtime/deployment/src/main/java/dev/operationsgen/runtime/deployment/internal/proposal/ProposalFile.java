package dev.operationsgen.runtime.deployment.internal.proposal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.deployment.internal.status.ProposalTracker;
import dev.operationsgen.runtime.deployment.internal.status.Reach;
import dev.operationsgen.runtime.deployment.internal.status.Survey;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.internal.anvil.Fork;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.internal.SafeHistory;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A proposal's file, and how far it is. */
public record ProposalFile(Site site, Path file, Proposal proposal, Predicate<String> hasStep) {
  /** Reads a file of MCMS, of a timelock or of a Safe. */
  public static Proposal read(Path file, List<ChainEntry> entries) {
    Document.Value root = Document.readJson(file).root();
    List<ChainEntry> chains = entries.stream().filter(entry -> !entry.isSolana()).toList();
    if (root.has("base58")) {
      throw root.error(
          "is an unsigned Solana message. Import it in the multisig's own app, and once it has run, give its transaction to 'operations proposal status --tx'");
    }
    if (!root.has("kind")) {
      ChainSelectors table = ChainSelectors.builtIn();
      for (ChainEntry chain : chains) {
        table = table.with(chain.chainId(), chain.selector());
      }
      return root.json().at("/operationsGen/timelock").isObject()
          ? TimelockOperation.load(file, table)
          : SafeBatch.load(file, table);
    }
    McmsProposal proposal = McmsProposal.load(file);
    for (ChainEntry chain : chains) {
      proposal = proposal.withChainId(chain.selector(), chain.chainId());
    }
    return proposal;
  }

  public static ProposalFile of(Site site, Path file, Optional<Outline> pipeline) {
    ProposalFile read =
        new ProposalFile(
            site,
            file,
            read(file, site.file().chains()),
            pipeline.map(outline -> Survey.hasStep(outline, site.ledger())).orElse(id -> true));
    if (!(read.proposal instanceof SafeBatch batch)
        || ((Tracking.Searched) read.tracking()).namesItsSafe()) {
      return read;
    }
    Address safe =
        site.values(read.chains().get(0))
            .multisig(ChainEntry.SAFE)
            .orElseThrow(
                () ->
                    Fault.at(
                        Position.of(file),
                        "it names no Safe, and its chain has no 'multisig: {safe: ...}' in environment.yaml"));
    return read.with(batch.withSafe(safe));
  }

  public ProposalFile with(Proposal other) {
    return new ProposalFile(site, file, other, hasStep);
  }

  Tracking tracking() {
    return Tracking.of(proposal);
  }

  public List<ChainEntry> chains() {
    return FiledProposal.chainsOf(proposal).stream().map(this::entryOf).toList();
  }

  ChainEntry entryOf(ChainSelector chain) {
    return site.file()
        .chain(chain)
        .orElseThrow(() -> new IllegalArgumentException(site.file().noSuchChain(chain.toString())));
  }

  /** Makes its calls on forks. */
  public void rehearse(ContractType... contracts) {
    for (ChainEntry chain : chains()) {
      try (Fork fork = new Fork(site.reader(chain), null)) {
        proposal.rehearse(fork.chain(), contracts);
      }
    }
  }

  /**
   * Returns how far it is on each chain where no renewal stands in for it, and throws if one does
   * not say.
   */
  public List<FiledProposal> standings() {
    return tracked().stream().filter(this::isThis).toList();
  }

  /** Returns it with the others on which its standing depends. */
  List<FiledProposal> tracked() {
    List<String> failures = new ArrayList<>();
    Reach reach = new Reach(site);
    List<FiledProposal> all = ProposalTracker.track(withItsRivals(), reach, failures::add);
    if (all.stream().anyMatch(each -> isThis(each) && each.standing() == null)) {
      failures.addAll(reach.failures());
      throw new OperationException(String.join("\n", failures));
    }
    return all;
  }

  List<FiledProposal> filed() {
    return ProposalTracker.filed(
        site.ledger(), site.ledger().ids().stream().map(site.ledger()::record).toList(), hasStep);
  }

  private List<FiledProposal> withItsRivals() {
    List<FiledProposal> all =
        filed().stream()
            .filter(each -> isThis(each) || areRivals(proposal, each.proposal()))
            .map(each -> isThis(each) ? each.at(file, proposal) : each)
            .collect(Collectors.toCollection(ArrayList::new));
    if (all.stream().noneMatch(this::isThis)) {
      for (ChainEntry chain : chains()) {
        long first = tracking().firstBlock(site.reader(chain));
        all.add(
            new FiledProposal(
                "", 0, file, proposal, chain.selector(), first, false, null, List.of()));
      }
    }
    return all;
  }

  private static boolean areRivals(Proposal one, Proposal other) {
    return (one instanceof SafeBatch && other instanceof SafeBatch)
        || (one instanceof McmsProposal && other instanceof McmsProposal);
  }

  boolean isThis(FiledProposal filed) {
    return Tracking.of(filed.proposal()).identity().equals(tracking().identity());
  }

  /**
   * Checks that transactions have made a Safe batch's calls, and notes that in its step's journal.
   */
  public FiledProposal executedIn(List<String> hashes) {
    if (!(proposal instanceof SafeBatch)) {
      throw new IllegalArgumentException(
          "only a Safe batch needs a hash; an MCMS multisig or a timelock shows what it has executed");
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
    if (standings().get(0).hasItsNonce()) {
      throw new OperationException(
          file
              + " can still be executed under its own nonce; see 'operations proposal cancel' first");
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

  OperationException isAt(FiledProposal filed) {
    return new OperationException(
        file
            + " is "
            + Reports.word(requireNonNull(filed.standing()).stage())
            + " on chain "
            + entryOf(filed.chain())
            + "; see 'operations proposal status'");
  }
}
