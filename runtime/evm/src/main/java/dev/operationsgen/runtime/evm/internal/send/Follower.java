package dev.operationsgen.runtime.evm.internal.send;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.evm.internal.rpc.Seen;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Watches the nonces of one wave until a transaction holds each at confirmation depth. While
 * nothing is mined, a poll is one request, however many there are.
 */
final class Follower {
  private static final Duration TEND_EVERY = Duration.ofSeconds(1);

  /** How far ahead of the chain nonces are offered. geth queues as many for one account. */
  private static final int WINDOW = 64;

  private final Node connection;
  private final TransactionSigning signing;
  private final Account account;
  private final Pace pace;
  private final List<Flight> wave;
  private Deadline deadline = Deadline.after(Duration.ZERO);
  private Deadline nextTending = Deadline.after(TEND_EVERY);
  private int unanswered;

  Follower(Node node, TransactionSigning signing, Account account, Pace pace, List<Flight> wave) {
    this.connection = node;
    this.signing = signing;
    this.account = account;
    this.pace = pace;
    this.wave = wave.stream().sorted(Comparator.comparingLong(each -> each.pending.nonce)).toList();
  }

  /**
   * Makes the first offers. The caller holds the account's lock, so that a refusal leaves no gap.
   */
  void start() {
    wave.forEach(flight -> account.follow(flight.pending));
    wave.forEach(flight -> flight.showProgress(0));
    guarded(
        () -> {
          deadline = Deadline.after(wave.get(0).settings.timeout());
          offer(inWindow(open()).stream().filter(flight -> flight.answer == null).toList());
        });
  }

  /** Returns once each flight has a fate or a failure. */
  void await() {
    try {
      guarded(this::pollUntilEnded);
    } finally {
      wave.forEach(flight -> account.unfollow(flight.pending));
    }
  }

  /** Whatever ends the wait early leaves the outcomes unknown. */
  private void guarded(Runnable work) {
    try {
      if (!open().isEmpty()) {
        work.run();
      }
    } catch (JournalException e) {
      open().forEach(flight -> flight.failure = e);
    } catch (RuntimeException e) {
      open().forEach(flight -> flight.giveUp(String.valueOf(e.getMessage()), e));
    }
  }

  private void pollUntilEnded() {
    long since = System.nanoTime();
    if (!open().get(0).wasAnswered(Broadcast.Kind.ACCEPTED) && unanswered == 0) {
      nextTending = Deadline.after(Duration.ZERO);
    }
    long lastEmpty = 0;
    for (List<Flight> open = open(); !open.isEmpty(); open = open()) {
      Flight first = open.get(0);
      boolean wasSeen = first.lastSeen != null;
      poll(open);
      long waited = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - since);
      open.stream().filter(flight -> flight.fate != null).forEach(this::landed);
      if (!first.isOpen()) {
        if (lastEmpty > 0 || open.size() == wave.size()) {
          pace.minedAfter(lastEmpty, waited);
        }
        since = System.nanoTime();
        lastEmpty = 0;
        open().stream()
            .findFirst()
            .ifPresent(next -> deadline = Deadline.after(next.settings.timeout()));
        nextTending = Deadline.after(Duration.ZERO);
      } else if (deadline.hasPassed()
          || (!wasSeen && first.unclearUntil != null && first.unclearUntil.hasPassed())) {
        open().forEach(flight -> timeOut(flight, first, waited));
      } else {
        lastEmpty = waited;
        long pause = pace.pauseAfter(waited);
        deadline.sleep(
            unanswered > 0 || first.settings.feeCap() != null
                ? Math.min(pause, untilNextDuty(first))
                : pause);
      }
    }
  }

  private long untilNextDuty(Flight first) {
    long next = unanswered > 0 ? nextTending.millisLeft() : Long.MAX_VALUE;
    next = first.settings.feeCap() != null ? Math.min(next, first.nextBump.millisLeft()) : next;
    return first.lastSeen == null && next > 0 ? next : Long.MAX_VALUE;
  }

  private static void timeOut(Flight flight, Flight first, long waitedMillis) {
    long millis = Math.min(waitedMillis, first.settings.timeout().toMillis());
    String problem = flight == first ? flight.problem : "it waits for nonce " + first.pending.nonce;
    flight.giveUp(
        "it was not confirmed within "
            + millis / 1000.0
            + " s"
            + (problem.isEmpty() ? "" : " (" + problem + ")"),
        null);
  }

  private void landed(Flight flight) {
    Flight.Fate fate = requireNonNull(flight.fate);
    flight.pending.settled = true;
    connection.horizon().reach(fate.block());
    account.used(flight.pending.nonce, fate.hash());
  }

  private void poll(List<Flight> open) {
    Flight first = open.get(0);
    // The last poll looks at the nonce too, however short the time-out.
    boolean tends = deadline.hasPassed() || nextTending.hasPassed() || first.isDueForABump();
    if (tends) {
      nextTending = Deadline.after(TEND_EVERY);
    }
    try {
      look(open, tends);
    } catch (RpcException e) {
      first.problem = String.valueOf(e.getMessage());
    }
  }

  private void look(List<Flight> open, boolean tends) {
    Node node = connection.until(deadline);
    Flight first = open.get(0);
    boolean isAlone = open.size() == 1 && !tends && first.settings.confirmations() == 1;
    Questions questions = node.questions();
    // The count comes first, so that a transaction which it includes has its receipt.
    LongSupplier counted =
        isAlone ? () -> 0 : questions.add(Eth.transactionCount(from(), Eth.LATEST))::require;
    LongSupplier head = isAlone ? () -> 0 : questions.add(Eth.blockNumber())::require;
    Map<SignedTransaction, Answer<Optional<Mined>>> receipts = receipts(first, questions);
    BooleanSupplier isFirstShown = tends ? isNewestShown(first, questions) : () -> true;

    Judge judge = new Judge(node, account, deadline, head.getAsLong());
    judge.byReceipts(first, receipts);
    long used = counted.getAsLong();
    Map<Flight, Map<SignedTransaction, Answer<Optional<Mined>>>> later = new LinkedHashMap<>();
    open.stream()
        .skip(1)
        .filter(flight -> flight.pending.nonce < used)
        .filter(
            flight ->
                flight.lastSeen == null
                    || judge.isDeepEnough(flight, flight.lastSeen.blockNumber()))
        .forEach(flight -> later.put(flight, receipts(flight, questions)));
    later.forEach(judge::byReceipts);

    if (tends && first.isOpen() && first.lastSeen == null) {
      if (first.pending.nonce < used) {
        judge.byBlocks(first, from());
      } else if (receipts.values().stream()
          .allMatch(answer -> answer.error().filter(NodeError::isRejection).isPresent())) {
        offers().rejected(first, receipts.values().iterator().next().reply().get());
        return;
      }
    }
    if (tends) {
      tend(used, first, isFirstShown, questions);
      if (used < first.pending.nonce && first.wasAnswered(Broadcast.Kind.ACCEPTED)) {
        first.problem =
            "it waits for nonce "
                + used
                + ", which the next new transaction of this account takes if the pool has none";
      }
    }
  }

  /** Keeps in the pool those whose nonce is not used yet. */
  private void tend(long used, Flight first, BooleanSupplier isFirstShown, Questions questions) {
    List<Flight> waiting =
        inWindow(
            open().stream()
                .filter(each -> each.lastSeen == null && each.pending.nonce >= used)
                .toList());
    if (waiting.isEmpty()) {
      return;
    }
    List<Flight> bumped =
        offers()
            .bump(
                waiting.stream()
                    .filter(each -> each.answer != null || each == waiting.get(0))
                    .toList());
    // One look stands for all: a pool that has the first, and has accepted the rest, has them too.
    BooleanSupplier isLeaderShown =
        waiting.get(0) == first ? isFirstShown : isNewestShown(waiting.get(0), questions);
    boolean isPooled = bumped.contains(waiting.get(0)) || isLeaderShown.getAsBoolean();
    if (isPooled && !bumped.contains(waiting.get(0))) {
      waiting.get(0).pending.shown();
    }
    offer(
        waiting.stream()
            .filter(flight -> !bumped.contains(flight))
            .filter(
                flight ->
                    !isPooled
                        || (flight != waiting.get(0)
                            && !flight.wasAnswered(Broadcast.Kind.ACCEPTED)))
            .toList());
  }

  private void offer(List<Flight> candidates) {
    List<Flight> flights = candidates.stream().filter(flight -> !flight.isStale).toList();
    offers().offer(flights);
    Optional<Broadcast> lost =
        flights.stream()
            .filter(
                flight ->
                    flight.wasAnswered(Broadcast.Kind.UNANSWERED)
                        || flight.wasAnswered(Broadcast.Kind.UNCLEAR))
            .map(flight -> requireNonNull(flight.answer))
            .findFirst();
    unanswered = lost.isPresent() ? unanswered + 1 : 0;
    lost.ifPresent(
        answer ->
            nextTending =
                Deadline.after(
                    Duration.ofMillis(connection.rpc().pauseAfter(unanswered, answer.reply()))));
  }

  private static Map<SignedTransaction, Answer<Optional<Mined>>> receipts(
      Flight flight, Questions questions) {
    Map<SignedTransaction, Answer<Optional<Mined>>> receipts = new LinkedHashMap<>();
    flight
        .pending
        .versions()
        .forEach(each -> receipts.put(each, questions.add(Eth.receipt(each.hash()))));
    return receipts;
  }

  private static BooleanSupplier isNewestShown(Flight flight, Questions questions) {
    Answer<Optional<Seen>> seen = questions.add(Eth.transaction(flight.pending.newest().hash()));
    return () -> seen.error().isEmpty() && seen.get().isPresent();
  }

  private static List<Flight> inWindow(List<Flight> flights) {
    return flights.subList(0, Math.min(flights.size(), WINDOW));
  }

  private List<Flight> open() {
    return wave.stream().filter(Flight::isOpen).toList();
  }

  private Offers offers() {
    return new Offers(connection.until(deadline), signing, account, wave);
  }

  private Address from() {
    return signing.signer().address();
  }
}
