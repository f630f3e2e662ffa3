package dev.operationsgen.runtime.evm.internal.send;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Orders that get their nonces together, and are then awaited together. It either takes up those
 * that have an open transaction, or signs new ones.
 */
final class Wave {
  private static final Duration SEARCH = Duration.ofSeconds(20);

  private final Node node;
  private final TransactionSigning signing;
  private final Account account;
  private final Pace pace;

  /**
   * The orders that are on their way, and those that have ended here. The rest wait for a later
   * wave.
   */
  final Map<Order, Flight> flights = new LinkedHashMap<>();

  final Map<Order, Order.Outcome> outcomes = new LinkedHashMap<>();

  private final List<Flight> fillers = new ArrayList<>();
  private final Set<Long> free = new TreeSet<>();

  Wave(Node node, TransactionSigning signing, Account account, Pace pace) {
    this.node = node;
    this.signing = signing;
    this.account = account;
    this.pace = pace;
  }

  /** Signs those that can go now, in their order, and awaits them. */
  void sendNew(List<Order> orders) {
    Quotes quotes = new Quotes(node, from(), orders.size());
    Map<Order, Offer> offers = choose(orders, quotes);
    if (offers.isEmpty()) {
      return;
    }
    requireNoRefusedOneOut(quotes.counted);
    offers.keySet().forEach(order -> order.watch().beforeSigning());
    fly(
        () -> {
          WriteLog log = orders.get(0).log();
          PrimitiveIterator.OfLong nonces =
              account.freeNonces(node, quotes.counted, log, othersOpen(log));
          offers.forEach((order, offer) -> sign(order, nonces.nextLong(), offer));
        });
  }

  /**
   * One that cannot be sent may be able to once those before it are mined, so only the first of a
   * wave fails. That holds for the funds too: the node alone says that they do not suffice.
   */
  private Map<Order, Offer> choose(List<Order> orders, Quotes quotes) {
    List<BooleanSupplier> checks = orders.stream().map(quotes::check).toList();
    List<Supplier<Offer>> prices = orders.stream().map(quotes::offer).toList();
    Map<Order, Offer> chosen = new LinkedHashMap<>();
    BigInteger cost = BigInteger.ZERO;
    for (int i = 0; i < orders.size(); i++) {
      Order order = orders.get(i);
      Order.Outcome otherwise = new Order.Withheld();
      try {
        if (checks.get(i).getAsBoolean()) {
          Offer offer = prices.get(i).get();
          BigInteger total = cost.add(offer.cost(order.message()));
          if (chosen.isEmpty()
              || quotes.balance.filter(funds -> funds.compareTo(total) < 0).isEmpty()) {
            chosen.put(order, offer);
            cost = total;
          }
          continue;
        }
      } catch (RuntimeException e) {
        otherwise = new Order.Failed(e);
      }
      if (chosen.isEmpty()) {
        outcomes.put(order, otherwise);
      }
    }
    return chosen;
  }

  private void sign(Order order, long nonce, Offer offer) {
    Address to = order.message().to();
    if (to != null) {
      order.log().sendingTo(to.toString());
    }
    Pending pending = new Pending(nonce, order.log(), order.message(), List.of());
    signing.addVersion(pending, offer, false, account);
    flights.put(order, new Flight(pending, order.settings(), false));
  }

  /** A script that was told of a refusal may have gone on to a write that stands in for it. */
  private void requireNoRefusedOneOut(long counted) {
    for (Pending refused : account.refusedBelow(counted)) {
      if (refused.isShown(node.questions()).getAsBoolean() || isInABlock(refused)) {
        throw wentOutAllTheSame(refused, account);
      }
    }
  }

  private boolean isInABlock(Pending refused) {
    if (node.ask(Eth.transactionCount(from(), Eth.LATEST)).require() <= refused.nonce) {
      return false;
    }
    Optional<NonceSearch.Found> holder =
        new NonceSearch(from(), refused.nonce, refused.firstOffer().block())
            .find(node, node.head(), Deadline.after(SEARCH));
    account.forgetRefused(refused);
    return holder
        .filter(found -> refused.hashes().contains(found.transaction().hash().toHex()))
        .isPresent();
  }

  static UnrecoverableException wentOutAllTheSame(Pending refused, Account account) {
    account.forgetRefused(refused);
    try {
      refused.log.wentOut();
    } catch (IllegalStateException closed) {
      // Its own next run looks for it.
    }
    return new UnrecoverableException(
        "the node refused transaction "
            + refused.newest().hash()
            + ", and has passed it on all the same. This write may stand in for it, so it takes no"
            + " effect. Run a journaled script again, which takes that transaction up.");
  }

  /**
   * Awaits open transactions. One that a node refused is priced anew, if its nonce is still free.
   */
  void takeUp(List<Order> orders) {
    for (Order order : orders) {
      Pending pending = Pending.of(order.log(), order.log().open());
      flights.put(order, new Flight(pending, order.settings(), pending.mayBeOut));
    }
    long last = flights.values().stream().mapToLong(each -> each.pending.nonce).max().orElseThrow();
    WriteLog log = orders.get(0).log();
    // Each may be waiting behind another that the pool has lost.
    List<Pending> left =
        othersOpen(log).stream()
            .filter(other -> other.nonce < last)
            .filter(
                other ->
                    flights.values().stream()
                        .noneMatch(own -> own.pending.hashes().equals(other.hashes())))
            .toList();
    List<Order> refused = orders.stream().filter(order -> order.log().wasRefused()).toList();
    long reach =
        log.refusedSlots(from().toString()).stream()
            .mapToLong(Long::parseLong)
            .filter(nonce -> nonce <= last)
            .max()
            .orElse(-1);
    if (reach < 0 && left.isEmpty()) {
      fly(() -> {});
      return;
    }
    Quotes quotes = new Quotes(node, from(), 1);
    List<Runnable> signings = refused.stream().map(order -> offerAgain(order, quotes)).toList();
    fly(
        () -> {
          flights.values().stream()
              .filter(each -> each.isTakenUp)
              .forEach(each -> account.follow(each.pending));
          PrimitiveIterator.OfLong nonces = account.freeNonces(node, quotes.counted, log, left);

          for (long nonce = nonces.nextLong(); nonce <= reach; nonce = nonces.nextLong()) {
            free.add(nonce);
          }
          signings.forEach(Runnable::run);
          fillGaps(quotes);
        });
  }

  private Runnable offerAgain(Order order, Quotes quotes) {
    Flight flight = flight(order);
    BooleanSupplier isShown = flight.pending.isShown(quotes.questions());
    Supplier<Offer> offer = quotes.offer(order);
    return () -> {
      if (isShown.getAsBoolean()) {
        flight.pending.mayBeOut = true;
        order.log().wentOut();
        free.remove(flight.pending.nonce);
      } else if (flights.values().stream().anyMatch(other -> isAheadOf(other, flight))) {
        flights.remove(order);
      } else if (!free.contains(flight.pending.nonce)) {
        flight.isStale = true;
      } else {
        try {
          signing.addVersion(flight.pending, offer.get(), false, account);
          free.remove(flight.pending.nonce);
        } catch (NodeError | RpcException e) {
          flights.remove(order);
          outcomes.put(order, new Order.Failed(e));
        }
      }
    };
  }

  /** Several refused writes can have one nonce. The others wait to see what becomes of it. */
  private static boolean isAheadOf(Flight other, Flight flight) {
    return other != flight
        && other.pending.nonce == flight.pending.nonce
        && !other.pending.log.wasRefused();
  }

  /**
   * Signed bytes stay valid, so a write keeps its nonce also where a refused one has left a gap.
   */
  private void fillGaps(Quotes quotes) {
    for (long nonce : free) {
      Optional<Flight> behind =
          flights.values().stream().filter(each -> each.pending.nonce > nonce).findFirst();
      if (behind.isPresent()) {
        SendSettings settings = behind.get().settings.atMarket();
        Pending filler = new Pending(nonce, NoLog.INSTANCE, signing.cancellation(), List.of());
        Offer offer =
            quotes.market().offer(signing.gasToCancel(node), quotes.market().fees(settings));
        signing.addVersion(filler, offer, true, account);
        fillers.add(new Flight(filler, settings, false));
      }
    }
  }

  /** Nothing is broadcast until all is signed and on disk. */
  private void fly(Runnable signAll) {
    Follower follower;
    account.lock.lock();
    try {
      try {
        signAll.run();
      } catch (RuntimeException e) {
        flights.values().forEach(flight -> account.unfollow(flight.pending));
        throw e;
      }
      flights.forEach((order, flight) -> flight.watch = order.watch());
      List<Flight> all = Stream.concat(flights.values().stream(), fillers.stream()).toList();
      follower = new Follower(node, signing, account, pace, all);
      follower.start();
    } finally {
      account.lock.unlock();
    }
    follower.await();
  }

  private List<Pending> othersOpen(WriteLog log) {
    List<Pending> others = new ArrayList<>();
    for (WriteLog other : log.othersOpen(from().toString())) {
      List<SignedTransaction> versions = other.open();
      if (!versions.isEmpty()) {
        others.add(Pending.of(other, versions));
      }
    }
    return others;
  }

  private Flight flight(Order order) {
    return requireNonNull(flights.get(order));
  }

  private Address from() {
    return signing.signer().address();
  }
}
