package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.evm.internal.rpc.Reply;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the transactions of one wave before the node: offers them, raises their fees, and sees to
 * it that a refused one leaves no gap. Whatever it signs has a nonce that its write has already.
 */
record Offers(Node node, TransactionSigning signing, Account account, List<Flight> wave) {
  private static final Logger LOG = LoggerFactory.getLogger(Offers.class);

  /** How long the same bytes may get an error that we do not know before the user hears of it. */
  private static final Duration UNCLEAR = Duration.ofSeconds(30);

  /** Offers the newest version of each, and deals with those that are refused. */
  void offer(List<Flight> flights) {
    broadcast(flights);
    resolveRefusals(flights);
  }

  private void broadcast(List<Flight> flights) {
    List<SignedTransaction> versions = flights.stream().map(each -> each.pending.newest()).toList();
    List<Broadcast> answers = Broadcast.of(node, versions);
    for (int i = 0; i < flights.size(); i++) {
      if (flights.get(i).answer == null && answers.get(i).mayHaveArrived()) {
        LOG.info(
            "sent transaction {} with nonce {}", versions.get(i).hash(), versions.get(i).slot());
      }
      note(flights.get(i), answers.get(i));
    }
  }

  private static void note(Flight flight, Broadcast answer) {
    flight.answer = answer;
    flight.pending.mayBeOut |= answer.mayHaveArrived();
    flight.pending.accepted |= answer.kind() == Broadcast.Kind.ACCEPTED;
    if (flight.search == null && answer.kind() != Broadcast.Kind.ACCEPTED) {
      flight.problem = answer.words();
    }
    flight.unclearUntil =
        answer.kind() == Broadcast.Kind.UNCLEAR
            ? Objects.requireNonNullElseGet(flight.unclearUntil, () -> Deadline.after(UNCLEAR))
            : null;
  }

  /** Takes in that the network has turned down every version, after a node had accepted it. */
  void rejected(Flight flight, Reply reply) {
    note(flight, new Broadcast(Broadcast.Kind.REFUSED, reply));
    flight.pending.mayBeOut = flight.isTakenUp;
    flight.pending.accepted = false;
    resolveRefusals(List.of(flight));
  }

  private void resolveRefusals(List<Flight> flights) {
    List<Flight> refused =
        flights.stream().filter(flight -> flight.wasAnswered(Broadcast.Kind.REFUSED)).toList();
    if (refused.isEmpty()) {
      return;
    }
    account.lock.lock();
    try {
      List<Flight> unseen = unseen(refused);
      // From the last, since one that has only refused ones behind it holds nothing up.
      for (int i = unseen.size() - 1; i >= 0; i--) {
        resolve(unseen.get(i));
      }
    } finally {
      account.lock.unlock();
    }
  }

  /** Whatever the words were, a transaction that is shown, or whose nonce is used, is followed. */
  private List<Flight> unseen(List<Flight> refused) {
    Questions questions = node.questions();
    Answer<Long> counted =
        questions.add(Eth.transactionCount(signing.signer().address(), "pending"));
    List<BooleanSupplier> shown =
        refused.stream().map(each -> each.pending.isShown(questions)).toList();
    List<Flight> unseen = new ArrayList<>();
    for (int i = 0; i < refused.size(); i++) {
      Flight flight = refused.get(i);
      try {
        if (shown.get(i).getAsBoolean()) {
          flight.pending.shown();
        } else if (counted.require() <= flight.pending.nonce) {
          unseen.add(flight);
        }
      } catch (RpcException e) {
        flight.pending.mayBeOut = true;
      }
    }
    return unseen;
  }

  private void resolve(Flight flight) {
    Pending pending = flight.pending;
    if (flight.isTakenUp
        && !flight.wasRepriced
        && !pending.newest().cancellation()
        && reprice(flight)) {
      return;
    }
    if (!pending.mayBeOut) {
      pending.log.refused();
    }
    RuntimeException refusal = Objects.requireNonNullElseGet(flight.givenUp, () -> refusal(flight));
    if (holdsUpOthers(flight) && !pending.newest().cancellation()) {
      if (!cancel(flight, refusal)) {
        resolveRefusals(List.of(flight));
      }
    } else if (!pending.mayBeOut) {
      account.refuse(pending);
      flight.failure = refusal;
      leaveGapAt(flight);
    } else if (flight.isTakenUp || flight.givenUp != null) {
      flight.giveUp("the node now refuses it: " + flight.problem, null);
      leaveGapAt(flight);
    }
  }

  /** The pool has lost it, and fees or the user's options may have changed since it was signed. */
  private boolean reprice(Flight flight) {
    flight.wasRepriced = true;
    Offer offer = Offer.of(flight.pending.newest());
    Fees fees = Market.of(node).fees(flight.settings);
    if (fees.equals(offer.fees())) {
      return false;
    }
    sign(flight, offer.with(offer.gasLimit(), fees), false);
    broadcast(List.of(flight));
    return !flight.wasAnswered(Broadcast.Kind.REFUSED);
  }

  private boolean holdsUpOthers(Flight flight) {
    List<Pending> unoffered =
        wave.stream().filter(each -> each.answer == null).map(each -> each.pending).toList();
    return account.hasWaitingBehind(flight.pending.nonce, unoffered);
  }

  /** Returns whether the node may have taken the cancellation. */
  private boolean cancel(Flight flight, RuntimeException why) {
    flight.givenUp = why;
    Fees fees = Market.of(node).fees(flight.settings.atMarket());
    sign(flight, flight.pending.firstOffer().with(signing.gasToCancel(node), fees), true);
    broadcast(List.of(flight));
    return !flight.wasAnswered(Broadcast.Kind.REFUSED);
  }

  /** Nothing behind a nonce that stays empty can be mined, so waiting for it is no use. */
  private void leaveGapAt(Flight gap) {
    String why =
        "it waits for nonce " + gap.pending.nonce + ", which the node refused: " + gap.problem;
    for (Flight flight : wave) {
      if (!flight.isOpen() || flight.pending.nonce <= gap.pending.nonce) {
        continue;
      }
      if (flight.pending.mayBeOut) {
        flight.giveUp(why, null);
      } else {
        flight.pending.log.refused();
        account.refuse(flight.pending);
        flight.failure =
            new TransactionRefusedException(
                "transaction " + flight.pending.newest().hash() + " was held back, as " + why);
      }
    }
  }

  private TransactionRefusedException refusal(Flight flight) {
    SignedTransaction newest = flight.pending.newest();
    return new TransactionRefusedException(
        "the node refused transaction "
            + newest.hash()
            + " of "
            + newest.account()
            + ", which offers "
            + Offer.of(newest).fees().max()
            + " wei per gas: "
            + flight.problem);
  }

  /** Raises the fees of the first, and of those behind it that offer no more than it does. */
  List<Flight> bump(List<Flight> waiting) {
    BigInteger first = Offer.of(waiting.get(0).pending.newest()).fees().max();
    List<Flight> due = waiting.stream().filter(Flight::isDueForABump).toList();
    due.forEach(flight -> flight.nextBump = Deadline.after(flight.settings.bumpAfter()));
    List<Flight> stuck =
        due.stream()
            .filter(flight -> flight.pending.mayBeOut)
            .filter(flight -> Offer.of(flight.pending.newest()).fees().max().compareTo(first) <= 0)
            .toList();
    if (stuck.isEmpty()) {
      return stuck;
    }
    Market market = Market.of(node);
    List<Flight> bumped = stuck.stream().filter(flight -> bump(flight, market)).toList();
    // An earlier version may be in the pool, so a refusal of this one holds nothing up.
    broadcast(bumped);
    return bumped;
  }

  private boolean bump(Flight flight, Market market) {
    synchronized (flight.pending) {
      SignedTransaction newest = flight.pending.newest();
      Offer offer = Offer.of(newest);
      Optional<Fees> fees =
          offer.fees().replacement(market.fees(flight.settings), flight.settings.feeCap());
      if (fees.isEmpty()) {
        flight.problem = "its fees have reached the cap";
        return false;
      }
      sign(flight, offer.with(offer.gasLimit(), fees.get()), newest.cancellation());
      LOG.info(
          "nonce {} is offered again with higher fees as {}",
          newest.slot(),
          flight.pending.newest().hash());
      return true;
    }
  }

  private void sign(Flight flight, Offer offer, boolean cancellation) {
    signing.addVersion(flight.pending, offer, cancellation, account);
  }
}
