package dev.operationsgen.simulation.script;

import dev.operationsgen.simulation.script.History.Round;
import dev.operationsgen.simulation.script.Statement.Again;
import dev.operationsgen.simulation.script.Statement.Loop;
import dev.operationsgen.simulation.script.Statement.Seq;
import dev.operationsgen.simulation.script.Statement.Try;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a failing history as short as it can be while it still fails. */
final class Shrinker {
  private static final int STEP_BACK = 6;

  private Shrinker() {}

  static History shrink(History history, Predicate<History> fails) {
    for (History smallest = history; ; ) {
      Optional<History> smaller = smaller(smallest).stream().filter(fails).findFirst();
      if (smaller.isEmpty()) {
        return smallest;
      }
      smallest = smaller.get();
    }
  }

  private static List<History> smaller(History history) {
    List<History> smaller = new ArrayList<>();
    List<Round> rounds = history.rounds();
    for (int i = 0; i < rounds.size(); i++) {
      Round round = rounds.get(i);
      smaller.add(with(history, history.scripts(), put(rounds, i, List.of())));
      if (round.edit() != null) {
        Round unedited = new Round(round.script(), null, round.fault(), round.at(), round.seed());
        smaller.add(with(history, history.scripts(), put(rounds, i, List.of(unedited))));
      }
    }
    List<List<List<Statement>>> shorter = shorterScripts(history.scripts());
    // With less before it, a fault has to come sooner to meet the same step.
    for (int back = 0; back <= 10 * STEP_BACK; back += STEP_BACK) {
      List<Round> sooner = sooner(rounds, back);
      shorter.forEach(scripts -> smaller.add(with(history, scripts, sooner)));
    }
    return smaller;
  }

  private static List<Round> sooner(List<Round> rounds, int back) {
    return rounds.stream()
        .map(r -> new Round(r.script(), r.edit(), r.fault(), Math.max(0, r.at() - back), r.seed()))
        .toList();
  }

  private static List<List<List<Statement>>> shorterScripts(List<List<Statement>> scripts) {
    return IntStream.range(0, scripts.size())
        .boxed()
        .flatMap(i -> shorter(scripts.get(i)).map(script -> put(scripts, i, List.of(script))))
        .toList();
  }

  private static Stream<List<Statement>> shorter(List<Statement> script) {
    return Statement.all(script)
        .flatMap(
            old -> simpler(old).map(next -> Statement.replace(script, old.id(), unused -> next)))
        .filter(next -> Statement.all(next).allMatch(Shrinker::meansTheSame));
  }

  private static Stream<List<Statement>> simpler(Statement statement) {
    List<List<Statement>> simpler = new ArrayList<>(List.of(List.of()));
    if (!statement.body().isEmpty()) {
      simpler.add(statement instanceof Try ? statement.body().subList(0, 1) : statement.body());
    }
    if (statement instanceof Seq seq && (seq.noisy() || seq.attempts() > 1)) {
      simpler.add(List.of(new Seq(seq.id(), seq.input(), 1, false, seq.body())));
    }
    if (statement instanceof Loop loop && (loop.threads() > 1 || loop.carriesOn())) {
      simpler.add(
          List.of(
              new Loop(
                  loop.id(), loop.style(), loop.items(), loop.shuffled(), 1, false, loop.body())));
    }
    return simpler.stream();
  }

  /** What is tried again is one step, and each way of a try pays its debt. */
  private static boolean meansTheSame(Statement statement) {
    List<Statement> body = statement.body();
    if (statement instanceof Statement.Together) {
      return body.stream().allMatch(step -> step instanceof Seq || step instanceof Statement.Pay);
    }
    if (statement instanceof Again) {
      return body.size() == 1
          && (body.get(0) instanceof Seq || body.get(0) instanceof Statement.Pay);
    }
    return !(statement instanceof Try)
        || (!body.isEmpty()
            && body.stream()
                .allMatch(
                    way -> Statement.all(List.of(way)).anyMatch(Statement.Pay.class::isInstance)));
  }

  private static History with(History history, List<List<Statement>> scripts, List<Round> rounds) {
    return new History(history.seed(), history.changesets(), scripts, rounds);
  }

  private static <T> List<T> put(List<T> list, int index, List<T> instead) {
    List<T> changed = new ArrayList<>(list);
    changed.remove(index);
    changed.addAll(index, instead);
    return changed;
  }
}
