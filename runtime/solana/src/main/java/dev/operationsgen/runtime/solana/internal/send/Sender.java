package dev.operationsgen.runtime.solana.internal.send;

import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Writes that are signed one by one, and awaited together. */
public final class Sender implements Action.Convoy {
  /** More than a process can sign in the life of one blockhash. */
  private static final int REMEMBERED = 100_000;

  private static final Set<String> SIGNED = new LinkedHashSet<>();

  final Cluster cluster;
  final FlightWatch watch;
  private final List<Flight> flights = new ArrayList<>();

  public Sender(Cluster cluster, FlightWatch watch) {
    this.cluster = cluster;
    this.watch = watch;
  }

  /** Returns false if this process has made the signature before. */
  static synchronized boolean claim(String signature) {
    if (SIGNED.size() == REMEMBERED) {
      SIGNED.remove(SIGNED.iterator().next());
    }
    return SIGNED.add(signature);
  }

  /**
   * Returns where its outcome is to be had once all have been sent. That is empty if there was
   * nothing to send.
   */
  public Supplier<Optional<Trace>> add(Order order) {
    Flight flight = new Flight(this, order);
    flights.add(flight);
    return flight::result;
  }

  public Optional<Trace> sendOnly(Order order) {
    Supplier<Optional<Trace>> outcome = add(order);
    send();
    return outcome.get();
  }

  @Override
  public void send() {
    flights.forEach(Flight::begin);
    for (int looks = 0; !open().isEmpty(); looks++) {
      long pause = looks < 3 ? 0 : Math.min(400, 5L << Math.min(looks - 3, 7));
      try {
        Deadline.after(Duration.ofMillis(pause)).sleep(pause);
      } catch (UnrecoverableException e) {
        open().forEach(flight -> flight.giveUp(e));
      }
      look(open());
    }
  }

  private List<Flight> open() {
    return flights.stream().filter(flight -> !flight.hasEnded()).toList();
  }

  private void look(List<Flight> open) {
    List<String> signatures = open.stream().map(Flight::signature).toList();
    Supplier<Map<String, Cluster.Status>> statuses = once(() -> cluster.statuses(signatures));
    Supplier<Cluster.Tip> finalized = once(cluster::finalized);
    open.forEach(
        flight ->
            flight.look(
                () -> Optional.ofNullable(statuses.get().get(flight.signature())), finalized));
  }

  /** Asks when it is first needed, and gives all the same answer or failure. */
  private static <T> Supplier<T> once(Supplier<T> question) {
    List<Supplier<T>> answer = new ArrayList<>();
    return () -> {
      if (answer.isEmpty()) {
        try {
          T value = question.get();
          answer.add(() -> value);
        } catch (SolanaRpcException e) {
          answer.add(
              () -> {
                throw e;
              });
        }
      }
      return answer.get(0).get();
    };
  }
}
