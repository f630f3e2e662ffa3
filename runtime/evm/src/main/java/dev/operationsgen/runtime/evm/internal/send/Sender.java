package dev.operationsgen.runtime.evm.internal.send;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.TransactionReplacedException;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Seen;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sends each write at most once: sign, record, broadcast, and then follow the nonce to its end. */
public final class Sender {
  private static final int MAX_LOST_RACES = 8;

  private final Node node;
  private final TransactionSigning signing;
  private final Address from;
  private final Pace pace = new Pace();
  private @Nullable Account account;

  public Sender(Node node, Signer signer) {
    this.node = node;
    this.signing = new TransactionSigning(signer, node.rpc().chainId());
    this.from = signer.address();
  }

  public Address address() {
    return from;
  }

  /** Sends orders that do not depend on each other, in as few waves as it can. */
  public List<Order.Outcome> send(List<Order> orders) {
    Map<Order, Order.Outcome> outcomes = new HashMap<>();
    Map<Order, Integer> lostRaces = new HashMap<>();
    for (List<Order> todo = List.copyOf(orders); !todo.isEmpty(); ) {
      List<Order> open = todo.stream().filter(order -> !order.log().open().isEmpty()).toList();
      try {
        Wave wave = new Wave(node, signing, account(), pace);
        fly(wave, open, todo, outcomes);
        wave.flights.forEach(
            (order, flight) ->
                outcomeOf(flight, open.isEmpty() ? lostRaces.merge(order, 1, Integer::sum) : 0)
                    .ifPresent(outcome -> outcomes.put(order, outcome)));
      } catch (RuntimeException e) {
        todo.forEach(
            order -> outcomes.putIfAbsent(order, new Order.Failed(inDoubtIfOpen(order, e))));
      }
      todo = todo.stream().filter(order -> !outcomes.containsKey(order)).toList();
      if (outcomes.values().stream().anyMatch(Sender::isUnknown)) {
        todo.forEach(order -> outcomes.put(order, heldBack()));
        break;
      }
    }
    return orders.stream().map(order -> requireNonNull(outcomes.get(order))).toList();
  }

  private static void fly(
      Wave wave, List<Order> open, List<Order> all, Map<Order, Order.Outcome> outcomes) {
    try {
      if (open.isEmpty()) {
        wave.sendNew(all);
      } else {
        wave.takeUp(open);
      }
    } finally {
      outcomes.putAll(wave.outcomes);
    }
  }

  private static boolean isUnknown(Order.Outcome outcome) {
    return outcome instanceof Order.Failed failed
        && failed.failure() instanceof OutcomeUnknownException;
  }

  private static Order.Outcome heldBack() {
    return new Order.Failed(
        new RpcException(
            "it was not signed, as the outcome of a write before it is unknown", null));
  }

  /** No failure may say "not sent" of a write that has a transaction on record. */
  private static RuntimeException inDoubtIfOpen(Order order, RuntimeException failure) {
    List<SignedTransaction> open = order.log().open();
    return open.isEmpty() || order.log().wasRefused() || failure instanceof JournalException
        ? failure
        : Flight.unknown(
            Pending.of(order.log(), open), String.valueOf(failure.getMessage()), failure);
  }

  /**
   * Returns nothing if the write is to be signed anew.
   *
   * @param tries how often this call has signed it under a new nonce
   */
  private Optional<Order.Outcome> outcomeOf(Flight flight, int tries) {
    Flight.Fate fate;
    try {
      fate = end(flight);
    } catch (RuntimeException e) {
      return Optional.of(new Order.Failed(e));
    }
    if (fate.holder() == Flight.Holder.WRITE) {
      return Optional.of(new Order.Sent(requireNonNull(fate.receipt())));
    }
    if (flight.givenUp != null) {
      return Optional.of(new Order.Failed(flight.givenUp));
    }
    for (Pending refused : account().refusedBelow(flight.pending.nonce + 1)) {
      if (refused.hashes().contains(fate.hash())) {
        return Optional.of(new Order.Failed(Wave.wentOutAllTheSame(refused, account())));
      }
    }
    // Losing a race for the nonce is chance. Losing it later is somebody's decision.
    boolean wasFirst = fate.block() <= flight.pending.firstOffer().block();
    boolean cancelled = fate.holder() == Flight.Holder.CANCELLATION;
    if (tries == 0
        || (tries < MAX_LOST_RACES && !cancelled && (wasFirst || !flight.pending.accepted))) {
      return Optional.empty();
    }
    return Optional.of(
        new Order.Failed(
            new TransactionReplacedException(
                "transaction "
                    + flight.pending.hashes().get(0)
                    + " was "
                    + (cancelled ? "cancelled" : "replaced")
                    + " by "
                    + fate.hash())));
  }

  /** Records a fate by which the write can no longer take effect, or throws why there is none. */
  private static Flight.Fate end(Flight flight) {
    Flight.Fate fate = flight.fate;
    if (fate == null) {
      throw requireNonNull(flight.failure);
    }
    if (fate.holder() != Flight.Holder.WRITE) {
      flight.pending.end(
          fate.holder() == Flight.Holder.STRANGER ? Ending.REPLACED : Ending.CANCELLED);
    } else if (!requireNonNull(fate.receipt()).succeeded()) {
      flight.pending.end(Ending.REVERTED);
    }
    return fate;
  }

  /**
   * Outbids a transaction with an empty one, and returns whether the write can no longer happen.
   */
  public boolean cancel(String hash, SendSettings settings, WriteLog log) {
    Pending pending = find(hash, log);
    Flight flight = new Flight(pending, settings, true);
    flight.isStale = node.ask(Eth.transactionCount(from, Eth.LATEST)).require() > pending.nonce;
    if (!flight.isStale) {
      Fees market = Market.of(node).fees(settings);
      long gas = signing.gasToCancel(node);
      synchronized (pending) {
        Offer offer = Offer.of(pending.newest());
        Fees fees =
            offer
                .fees()
                .replacement(market, settings.feeCap())
                .orElseThrow(
                    () ->
                        new TransactionRefusedException(
                            "cancelling " + hash + " needs fees above the fee cap"));
        signing.addVersion(pending, offer.with(gas, fees), true, account());
      }
    }
    Follower follower = new Follower(node, signing, account(), pace, List.of(flight));
    follower.start();
    follower.await();
    return effectOf(flight).isEmpty();
  }

  /** Follows an open transaction as it is, and returns its receipt if it took effect. */
  public Optional<Mined> settle(SendSettings settings, WriteLog log) {
    Order order =
        new Order(
            own(log.open(), log).message,
            settings.withoutBumps(),
            log,
            Order.Check.NONE,
            Watch.NONE);
    Wave wave = new Wave(node, signing, account(), pace);
    wave.takeUp(List.of(order));
    return effectOf(requireNonNull(wave.flights.get(order)));
  }

  private static Optional<Mined> effectOf(Flight flight) {
    Optional<Mined> effect =
        Optional.of(end(flight))
            .filter(fate -> fate.holder() == Flight.Holder.WRITE)
            .map(Flight.Fate::receipt)
            .filter(Mined::succeeded);
    effect.ifPresent(unused -> flight.pending.log.seenMined());
    return effect;
  }

  private Pending find(String hash, WriteLog log) {
    Optional<Pending> known = account().signerOf(hash);
    if (known.isPresent() && account().isFollowed(known.get())) {
      return known.get();
    }
    List<SignedTransaction> versions = log.open();
    if (!versions.isEmpty()) {
      return own(versions, log);
    }
    return known.isPresent()
        ? new Pending(known.get().nonce, log, known.get().message, known.get().versions())
        : askNodeFor(hash, log);
  }

  private Pending own(List<SignedTransaction> versions, WriteLog log) {
    requireOwn(versions.get(0).account(), versions.get(0).hash());
    return Pending.of(log, versions);
  }

  private void requireOwn(String sender, String hash) {
    if (!sender.equals(from.toString())) {
      throw new IllegalArgumentException("transaction " + hash + " is not from " + from);
    }
  }

  private Pending askNodeFor(String hash, WriteLog log) {
    Seen seen =
        node.ask(Eth.transaction(hash))
            .require()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "neither this process nor the node knows transaction " + hash));
    requireOwn(String.valueOf(seen.message().from()), hash);
    Offer offer = new Offer(0, new Fees(seen.maxFee(), seen.tip()), node.head(), null);
    SignedTransaction version =
        new SignedTransaction(
            from.toString(), Long.toString(seen.nonce()), hash, "", false, offer.details());
    return new Pending(seen.nonce(), log, seen.message(), List.of(version));
  }

  private synchronized Account account() {
    if (account == null) {
      account = Account.of(node, from);
    }
    return account;
  }
}
