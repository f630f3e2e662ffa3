package dev.operationsgen.runtime.deployment.internal.proposal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.run.Observer;
import dev.operationsgen.runtime.deployment.internal.run.StepWatch;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockOperation;
import dev.operationsgen.runtime.proposals.TimelockOperation.State;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.TimelockController;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;

/** Sends what can be sent now of a proposal. Each of its transactions has a journal of its own. */
public final class ProposalExecutor {
  private final ProposalFile file;
  private final Site site;
  private final Ledger.Held held;
  private final Observer observer;

  private ProposalExecutor(ProposalFile file, Ledger.Held held, Observer observer) {
    this.file = file;
    this.site = file.site();
    this.held = held;
    this.observer = observer;
  }

  /**
   * Returns the batch that it has written, where only a Safe may have its timelock execute.
   *
   * @param mayRepeat whether a Safe is to make calls although it has made equal ones
   */
  public static Optional<Path> execute(ProposalFile file, boolean mayRepeat, Observer observer) {
    return file.site()
        .ledger()
        .locked(
            "executing a proposal",
            held -> new ProposalExecutor(file, held, observer).execute(mayRepeat));
  }

  /** Likewise, where only a Safe may cancel. */
  public static Optional<Path> cancel(ProposalFile file, OptionalLong nonce, Observer observer) {
    if (nonce.isPresent()
        || file.proposal() instanceof SafeBatch
        || file.standings().get(0).hasItsNonce()) {
      return Optional.of(new SafeSigner(file).reject(nonce));
    }
    if (!(file.proposal() instanceof TimelockOperation operation)) {
      throw new IllegalArgumentException(
          file.file()
              + " is neither for a Safe nor for OpenZeppelin's timelock. For an MCMS timelock, propose TimelockProposal.cancel in a changeset.");
    }
    return file.site()
        .ledger()
        .locked(
            "cancelling an operation",
            held -> new ProposalExecutor(file, held, observer).cancel(operation));
  }

  private Optional<Path> execute(boolean mayRepeat) {
    if (file.proposal() instanceof TimelockOperation operation) {
      return execute(operation);
    } else if (file.proposal() instanceof SafeBatch batch) {
      execute(batch, mayRepeat);
    } else {
      execute((McmsProposal) file.proposal());
    }
    return Optional.empty();
  }

  private void execute(McmsProposal mcms) {
    List<FiledProposal> standings = file.standings();
    if (mcms.signers().isEmpty()
        && standings.stream().anyMatch(each -> each.isAt(Standing.Stage.WAITING))) {
      throw unsigned();
    }
    standings.forEach(each -> site.sender(file.entryOf(each.chain())));
    // One chain on which it is stuck must not let it expire on the others.
    List<OperationException> obstacles =
        standings.stream().flatMap(each -> execute(mcms, each).stream()).toList();
    if (!obstacles.isEmpty()) {
      throw obstacles.get(0);
    }
  }

  private Optional<OperationException> execute(McmsProposal mcms, FiledProposal filed) {
    ChainEntry entry = file.entryOf(filed.chain());
    boolean hasOpen = hasOpen(mcms.signingHash(), entry);
    boolean isStuck = filed.isDead() || filed.isAt(Standing.Stage.STRANDED);
    if (filed.operationsAhead() > 0 && !hasOpen) {
      return Optional.of(
          new OperationException(
              file.file()
                  + " is queued behind another proposal on chain "
                  + entry
                  + "; execute that one first. 'operations status' lists them in order."));
    }
    journaled(
        mcms.signingHash(),
        entry,
        (bundle, chain) -> {
          if (filed.isAt(Standing.Stage.WAITING) || hasOpen) {
            mcms.execute(bundle, chain);
          }
          if (mcms instanceof TimelockProposal timelocked && !filed.calls().isEmpty()) {
            Address executor =
                Stores.executorOf(
                    site.reading(List.of()).dataStore(),
                    entry.selector(),
                    timelocked.timelock(entry.selector()));
            ((Tracking.Renewable) file.tracking()).executeReadyBatches(bundle, chain, executor);
          }
        });
    return isStuck && !hasOpen ? Optional.of(file.isAt(filed)) : Optional.empty();
  }

  private void execute(SafeBatch batch, boolean mayRepeat) {
    FiledProposal filed = standing();
    ChainEntry entry = file.chains().get(0);
    if (batch.nonce().isEmpty() || !hasOpen(batch.signingHash(), entry)) {
      if (filed.isDead()) {
        throw file.isAt(filed);
      } else if (!filed.isAt(Standing.Stage.WAITING)) {
        return;
      } else if (!requireNonNull(filed.standing()).done().isEmpty()
          && !(mayRepeat && filed.hasItsNonce())) {
        throw SafeSigner.partlyDone(file);
      } else if (batch.nonce().isEmpty()) {
        throw unsigned();
      }
    }
    journaled(batch.signingHash(), entry, batch::execute);
  }

  private Optional<Path> execute(TimelockOperation operation) {
    if (operation.safeBatch().isPresent()) {
      execute(operation.safeBatch().get(), false);
    } else if (standing().isAt(Standing.Stage.WAITING) || hasOpen(operation, State.SCHEDULED)) {
      bringTo(operation, State.SCHEDULED);
    }
    FiledProposal filed = standing();
    Instant readyAt = requireNonNull(filed.standing()).readyAt();
    if (filed.isDead()) {
      throw file.isAt(filed);
    } else if (hasOpen(operation, State.EXECUTED)
        || (readyAt != null && !readyAt.isAfter(Standing.now(reader())))) {
      return asWhoeverMay(
          operation, State.EXECUTED, "EXECUTOR_ROLE", operation.executeCall(reader()));
    }
    return Optional.empty();
  }

  private Optional<Path> cancel(TimelockOperation operation) {
    FiledProposal filed = standing();
    if (filed.isAt(Standing.Stage.SCHEDULED) || hasOpen(operation, State.CANCELLED)) {
      return asWhoeverMay(
          operation, State.CANCELLED, "CANCELLER_ROLE", operation.cancelCall(reader()));
    } else if (!filed.isAt(Standing.Stage.CANCELLED)) {
      throw new OperationException(
          file.file()
              + (filed.isExecuted() ? " has been executed" : " is not scheduled")
              + ", so the timelock has nothing to cancel");
    }
    return Optional.empty();
  }

  private Optional<Path> asWhoeverMay(
      TimelockOperation operation, State goal, String role, WriteCall<?> call) {
    TimelockController timelock = new TimelockController(reader(), operation.timelock());
    Optional<Address> key = site.deployer(file.chains().get(0));
    if (hasOpen(operation, goal)
        || (goal == State.EXECUTED && timelock.hasRole(role, Address.ZERO))
        || key.filter(account -> timelock.hasRole(role, account)).isPresent()) {
      bringTo(operation, goal);
      return Optional.empty();
    }
    Address safe =
        operation
            .safeBatch()
            .map(SafeBatch::safe)
            .filter(account -> timelock.hasRole(role, account))
            .orElseThrow(
                () ->
                    new OperationException(
                        "neither the environment's key nor a Safe that proposed it has the "
                            + role
                            + " of timelock "
                            + operation.timelock()));
    String verb = goal == State.EXECUTED ? ChangesetFiles.EXECUTE : ChangesetFiles.CANCEL;
    Path batch = ChangesetFiles.beside(file.file(), verb);
    PreparedWrite write =
        new PreparedWrite(
            reader().selector(),
            call.definition().id(),
            new TypeAndVersion("TimelockController", call.definition().version()),
            operation.timelock().toString(),
            call.prepare().data().toHex(),
            BigInteger.ZERO);
    if (!Files.exists(batch)
        || !ProposalFile.read(batch, file.chains())
            .batches()
            .get(0)
            .calls()
            .get(0)
            .transaction()
            .equals(call.prepare())) {
      try (Bundle unrecorded = Bundle.inMemory()) {
        SafeBatch.of(
                unrecorded,
                reader(),
                safe,
                "To " + verb + ": " + operation.description(),
                List.of(write))
            .save(batch);
      }
    }
    return Optional.of(batch);
  }

  private void bringTo(TimelockOperation operation, State goal) {
    journaled(
        keyOf(operation, goal),
        file.chains().get(0),
        (bundle, chain) -> ((Tracking.Delayed) file.tracking()).bringTo(goal, bundle, chain));
  }

  private static Bytes keyOf(TimelockOperation operation, State goal) {
    return operation
        .id()
        .concat(operation.timelock().toBytes())
        .concat(Bytes.utf8(goal.name()))
        .keccak256();
  }

  private boolean hasOpen(TimelockOperation operation, State goal) {
    return hasOpen(keyOf(operation, goal), file.chains().get(0));
  }

  /** What is on its way is followed to its end, although the chain may show it done. */
  private boolean hasOpen(Bytes key, ChainEntry chain) {
    return !site.ledger().record(journalOf(key, chain)).unresolved().isEmpty();
  }

  private static String journalOf(Bytes key, ChainEntry chain) {
    return Instance.idOn(ChangesetRecord.EXECUTION + key.toHex().substring(2, 18), chain);
  }

  private void journaled(Bytes key, ChainEntry entry, BiConsumer<Bundle, EvmChain> work) {
    EvmChain chain = site.sender(entry);
    if (chain.signerAddress().isEmpty()) {
      throw entry.at().error("has no 'key' with which to send the proposal");
    }
    held.journaled(
        journalOf(key, entry),
        bundle -> {
          StepWatch.observe(bundle, entry, chain, observer);
          work.accept(bundle, chain);
          return entry;
        });
  }

  private FiledProposal standing() {
    return file.standings().get(0);
  }

  private EvmChain reader() {
    return site.reader(file.chains().get(0));
  }

  private OperationException unsigned() {
    return new OperationException(
        file.file() + " has no signature yet; see 'operations proposal sign'");
  }
}
