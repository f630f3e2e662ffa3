package dev.operationsgen.runtime.solana.internal.send;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One write on its way. It is signed anew only once its earlier bytes are proved dead. */
final class Flight {
  private static final int MOST_SIGNINGS = 3;
  private static final Duration BETWEEN_BROADCASTS = Duration.ofSeconds(2);
  private static final Duration FOR_LOGS = Duration.ofSeconds(10);

  private final Sender sender;
  private final Cluster cluster;
  private final Order order;
  private @Nullable SignedTransaction open;
  private Deadline deadline;
  private Deadline nextBroadcast = Deadline.after(Duration.ZERO);
  private String doubt = "no block has it yet";
  private String nodeSaid = "";
  private int signings;
  private boolean hasEnded;
  private boolean wasOffered;
  private boolean isDueALook;
  private @Nullable Trace landed;
  private @Nullable RuntimeException failure;

  Flight(Sender sender, Order order) {
    this.sender = sender;
    this.cluster = sender.cluster;
    this.order = order;
    this.open = order.log().open().stream().findFirst().orElse(null);
    this.deadline = Deadline.after(order.settings().timeoutOrUsual());
  }

  boolean hasEnded() {
    return hasEnded;
  }

  String signature() {
    return requireNonNull(open).hash();
  }

  /** Returns nothing if there was nothing to send. */
  Optional<Trace> result() {
    if (failure != null) {
      throw failure;
    }
    return Optional.ofNullable(landed);
  }

  void begin() {
    if (open == null) {
      guarded(this::sign);
    }
  }

  /** Takes what a node has just said of its signature, which throws if none could be asked. */
  void look(Supplier<Optional<Cluster.Status>> status, Supplier<Cluster.Tip> finalized) {
    isDueALook = false;
    guarded(() -> status.get().ifPresentOrElse(this::found, () -> notFound(finalized.get())));
    if (!hasEnded && !isDueALook && deadline.hasPassed()) {
      fail(unknown(null));
    }
  }

  /** While bytes are out, no failure may seem to say that nothing was sent. */
  private void guarded(Runnable move) {
    try {
      move.run();
    } catch (RuntimeException e) {
      if (open == null || e instanceof JournalException) {
        fail(e);
      } else if (e instanceof SolanaRpcException) {
        doubt = String.valueOf(e.getMessage());
      } else {
        giveUp(e);
      }
    }
  }

  void giveUp(RuntimeException why) {
    doubt = String.valueOf(why.getMessage());
    fail(unknown(why));
  }

  private void fail(RuntimeException why) {
    failure = why;
    hasEnded = true;
  }

  private OutcomeUnknownException unknown(@Nullable RuntimeException cause) {
    return new OutcomeUnknownException(
        "the outcome of "
            + order.name()
            + ", transaction "
            + signature()
            + ", is unknown: "
            + doubt
            + nodeSaid
            + ". Do not send it anew; executing the same step takes it up.",
        List.of(signature()),
        cause);
  }

  private void sign() {
    sender.watch.before(order.name());
    List<Instruction> instructions = order.instructions().get();
    if (instructions.isEmpty()) {
      hasEnded = true;
      return;
    }
    Budget budget = new Budget(order.signers().get(0).publicKey(), order.settings());
    Trace trial = Trace.ofSimulation(cluster.simulate(budget.unsigned(instructions)));
    if (trial.hasFailed()) {
      throw order.failure().apply(trial);
    }
    int units = Budget.limitFor(trial.meta().path("unitsConsumed").asLong(Budget.MOST_UNITS));
    deadline = Deadline.after(order.settings().timeoutOrUsual());
    SignedTransaction signed = unlikeAnyOther(budget, instructions, units);
    order.log().signed(signed);
    open = signed;
    signings++;
    wasOffered = false;
    broadcast();
  }

  /** A message with no room for a salt has to wait for a blockhash under which it is new. */
  private SignedTransaction unlikeAnyOther(
      Budget budget, List<Instruction> instructions, int units) {
    while (true) {
      Cluster.Blockhash recent = cluster.blockhash();
      ByteString raw =
          budget.message(instructions, recent.hash(), units, true).sign(order.signers());
      String signature = Base58.encode(raw.slice(1, 1 + Budget.SIGNATURE).toByteArray());
      if (!order.log().belongsToAnother(signature)
          && cluster.statuses(List.of(signature)).isEmpty()
          && Sender.claim(signature)) {
        return new SignedTransaction(
            budget.payer().toString(),
            signature,
            signature,
            raw.toHex(),
            false,
            Expiry.detailsOf(recent));
      } else if (deadline.hasPassed()) {
        throw new SolanaRpcException(
            order.name()
                + " was not sent: it equals an earlier transaction, and the node gives no new blockhash");
      }
      deadline.sleep(200);
    }
  }

  private void broadcast() {
    isDueALook = !wasOffered;
    wasOffered = true;
    nextBroadcast = Deadline.after(BETWEEN_BROADCASTS);
    nodeSaid =
        cluster
            .broadcast(ByteString.fromHex(requireNonNull(open).raw()))
            .map(words -> "; a node has said: " + words)
            .orElse("");
  }

  private void notFound(Cluster.Tip finalized) {
    Fate fate = Expiry.of(requireNonNull(open)).fate(cluster, finalized);
    if (fate instanceof Fate.Landed late) {
      found(late.status());
    } else if (fate instanceof Fate.Unproven unproven) {
      doubt =
          "it has expired, but "
              + unproven.why()
              + ". Connect to a node that has that history, or look the signature up and, if it is in no block, abandon it";
    } else if (fate instanceof Fate.Dead) {
      close(Ending.REPLACED);
      if (signings == MOST_SIGNINGS) {
        throw new SolanaRpcException(
            order.name()
                + " has expired "
                + signings
                + " times, and has not taken effect"
                + nodeSaid
                + ". A priority fee may help.");
      }
      sign();
    } else if (nextBroadcast.hasPassed()) {
      broadcast();
    }
  }

  private void close(Ending ending) {
    order.log().ended(ending);
    open = null;
  }

  /**
   * A failure in a block that is dropped may succeed in another, so it counts only once it is
   * final.
   */
  private void found(Cluster.Status status) {
    if (status.hasFailed()
        ? !status.commitment().equals(Cluster.FINALIZED)
        : !order.settings().isSettledAt(status.commitment())) {
      doubt =
          "it is in slot "
              + status.slot()
              + ", which is only "
              + Printable.shortened(status.commitment(), 20);
      return;
    }
    Trace trace = traceOf(status);
    cluster.noteWrite(status.slot());
    sender.watch.landed(order.name(), trace);
    if (status.hasFailed()) {
      close(Ending.REVERTED);
      throw order.failure().apply(trace);
    }
    landed = trace;
    hasEnded = true;
  }

  /** The outcome is known by now, and stands if no node gives the logs. */
  private Trace traceOf(Cluster.Status status) {
    AtomicReference<Trace> trace =
        new AtomicReference<>(
            new Trace(
                signature(), status.slot(), status.error(), MissingNode.getInstance(), List.of()));
    Deadline.after(Collections.min(List.of(FOR_LOGS, order.settings().timeoutOrUsual())))
        .await(
            () -> {
              try {
                Optional<JsonNode> found = cluster.transaction(signature());
                found.ifPresent(transaction -> trace.set(Trace.of(signature(), transaction)));
                return found.isPresent();
              } catch (SolanaRpcException e) {
                return true;
              }
            });
    return requireNonNull(trace.get());
  }
}
