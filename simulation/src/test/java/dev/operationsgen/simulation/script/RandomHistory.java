package dev.operationsgen.simulation.script;

import dev.operationsgen.simulation.script.History.Fault;
import dev.operationsgen.simulation.script.History.Round;
import dev.operationsgen.simulation.script.Statement.Again;
import dev.operationsgen.simulation.script.Statement.Amount;
import dev.operationsgen.simulation.script.Statement.Deploy;
import dev.operationsgen.simulation.script.Statement.Flake;
import dev.operationsgen.simulation.script.Statement.Loop;
import dev.operationsgen.simulation.script.Statement.Pay;
import dev.operationsgen.simulation.script.Statement.Payee;
import dev.operationsgen.simulation.script.Statement.Seq;
import dev.operationsgen.simulation.script.Statement.Style;
import dev.operationsgen.simulation.script.Statement.Try;
import dev.operationsgen.simulation.script.Statement.Way;
import dev.operationsgen.simulation.script.Statement.Worker;
import dev.operationsgen.simulation.world.World;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes the history of a seed. */
final class RandomHistory {
  private static final int MAX_DEPTH = 3;
  private static final int MOST_TURNS = 20;

  /** The debt that several changesets have, so that their transactions can be the same bytes. */
  private static final int COMMON_DEBT = 999;

  private static final List<Edit.Kind> EDITS_OF_A_PAYMENT =
      List.copyOf(EnumSet.complementOf(EnumSet.of(Edit.Kind.SEQUENCE_INPUT)));

  private static final List<Fault> COMMON_FAULTS =
      List.of(Fault.KILL, Fault.KILL, Fault.COIN_REVERTS, Fault.OWN_CODE_THROWS);

  private final Random random;
  private final boolean changesets;
  private final boolean steady;
  private final int chains;
  private final List<Statement> editable = new ArrayList<>();
  private final List<Statement> inTries = new ArrayList<>();
  private int ids;

  private RandomHistory(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    changesets = oneIn(4);
    steady = oneIn(3);
    chains = 1 + random.nextInt(World.CHAINS);
  }

  static History of(long seed) {
    RandomHistory maker = new RandomHistory(seed);
    List<List<Statement>> scripts = maker.some(maker.changesets ? 3 : 1, maker::script);
    return new History(seed, maker.changesets, scripts, maker.some(5, () -> maker.round(scripts)));
  }

  /** Many short histories find more than a few long ones do. */
  private List<Statement> script() {
    return Stream.generate(() -> block(0, 0))
        .filter(script -> turns(script) <= (changesets ? MOST_TURNS / 2 : MOST_TURNS))
        .findFirst()
        .orElseThrow();
  }

  private static int turns(List<Statement> script) {
    return script.stream()
        .mapToInt(each -> 1 + turns(each.body()) * (each instanceof Loop loop ? loop.items() : 1))
        .sum();
  }

  private List<Statement> block(int depth, int loops) {
    return some(depth == 0 ? 4 : 2, () -> statement(depth, loops));
  }

  private Statement statement(int depth, int loops) {
    if (changesets && oneIn(3)) {
      return oneIn(3)
          ? new Pay(++ids, 0, 1, Way.PAY, new Payee(COMMON_DEBT, false, false), Amount.FIXED, 10)
          : new Deploy(++ids, random.nextInt(chains), random.nextInt(2));
    }
    return switch (depth == MAX_DEPTH ? 0 : random.nextInt(14)) {
      case 12, 13 ->
          new Statement.Together(
              ++ids,
              some(
                  4,
                  () ->
                      editable(oneIn(4) ? sequence(block(depth + 1, loops)) : pay(payee(), true))));
      case 4, 5 -> editable(sequence(block(depth + 1, loops)));
      case 6, 7 -> tried();
      case 8, 9 -> loops == 2 ? tried() : loop(depth, loops);
      case 10 -> new Worker(++ids, oneIn(2) ? List.of(tried()) : block(depth + 1, loops));
      case 3 -> oneIn(3) ? retried() : editable(pay(payee(), true));
      case 11 ->
          new Again(
              ++ids, List.of(oneIn(2) ? pay(payee(), true) : sequence(block(depth + 1, loops))));
      default -> editable(pay(payee(), true));
    };
  }

  private Statement editable(Statement statement) {
    editable.add(statement);
    return statement;
  }

  private Payee payee() {
    return new Payee(++ids, !oneIn(5), false);
  }

  private Pay pay(Payee payee, boolean mayBePrepared) {
    Way way =
        oneIn(4) ? Way.CREDIT : mayBePrepared && !changesets && oneIn(8) ? Way.GRANT : Way.PAY;
    Amount source = oneIn(3) ? pick(List.of(Amount.values())) : Amount.FIXED;
    return new Pay(
        ++ids,
        random.nextInt(chains),
        1 + random.nextInt(2),
        way,
        payee,
        steady && source == Amount.LIVE ? Amount.READ : source,
        oneIn(2) ? 10 : ids);
  }

  private Seq sequence(List<Statement> body) {
    List<Statement> lines = new ArrayList<>(body);
    if (oneIn(2)) {
      lines.add(random.nextInt(lines.size() + 1), new Flake(++ids));
    }
    return new Seq(++ids, 0, oneIn(3) ? 3 : 1, oneIn(5), List.copyOf(lines));
  }

  /** A payment, then code that may fail, and a retry that comes to the payment again. */
  private Seq retried() {
    Pay pay = pay(payee(), true);
    Amount source = steady ? Amount.READ : Amount.LIVE;
    Pay workedOut =
        new Pay(pay.id(), pay.chain(), pay.coin(), pay.way(), pay.payee(), source, pay.amount());
    return new Seq(++ids, 0, 3, oneIn(5), List.of(workedOut, new Flake(++ids)));
  }

  /** A primary that fails after it has paid would be the script's own fault, so none does. */
  private Try tried() {
    Payee payee = payee();
    Pay primary = pay(payee, false);
    Pay fallback = pay(payee, false);
    if (primary.source() == Amount.LIVE) {
      // A call() that throws leaves no record, so only the likeness of the two can tell.
      fallback =
          new Pay(
              ++ids,
              primary.chain(),
              fallback.coin(),
              primary.way(),
              payee,
              fallback.source(),
              ids);
    }
    return new Try(
        ++ids, oneIn(2), oneIn(5) ? List.of(way(primary)) : List.of(way(primary), way(fallback)));
  }

  private Statement way(Pay pay) {
    List<Statement> body = oneIn(2) ? List.of(pay) : List.of(new Flake(++ids), pay);
    Statement way = oneIn(2) ? pay : new Seq(++ids, 0, oneIn(4) ? 2 : 1, oneIn(5), body);
    inTries.add(way);
    return editable(way);
  }

  private Loop loop(int depth, int loops) {
    List<Statement> body = new ArrayList<>(block(depth + 1, loops + 1));
    if (oneIn(4)) {
      body.add(new Flake(++ids));
    }
    return new Loop(
        ++ids,
        pick(List.of(Style.values())),
        2 + random.nextInt(2),
        !steady && oneIn(2),
        !steady && oneIn(3) ? 2 + random.nextInt(2) : 1,
        oneIn(5),
        List.copyOf(body));
  }

  private Round round(List<List<Statement>> scripts) {
    int script = random.nextInt(scripts.size());
    List<Statement> targets =
        Statement.all(scripts.get(script)).filter(editable::contains).toList();
    Edit edit = null;
    if (!steady && !targets.isEmpty() && oneIn(3)) {
      Statement target = pick(targets);
      Edit.Kind kind =
          target instanceof Seq
              ? Edit.Kind.SEQUENCE_INPUT
              : inTries.contains(target) ? Edit.Kind.AMOUNT : pick(EDITS_OF_A_PAYMENT);
      edit = new Edit(kind, target.id(), ++ids);
      // A write that has both moved and got another payee and amount is no copy of anything.
      if (kind == Edit.Kind.MOVE_INTO_SEQUENCE || kind == Edit.Kind.PAYEE) {
        editable.remove(target);
      }
    }
    Fault fault = oneIn(2) ? pick(COMMON_FAULTS) : pick(List.of(Fault.values()));
    return new Round(script, edit, fault, random.nextInt(oneIn(2) ? 50 : 200), random.nextLong());
  }

  private <T> List<T> some(int most, Supplier<T> maker) {
    return Stream.generate(maker).limit(1L + random.nextInt(most)).toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }
}
