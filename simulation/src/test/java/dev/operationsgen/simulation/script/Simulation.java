package dev.operationsgen.simulation.script;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.solana.ProgramException;
import dev.operationsgen.simulation.disk.ModelDisk;
import dev.operationsgen.simulation.script.History.Fault;
import dev.operationsgen.simulation.script.History.Round;
import dev.operationsgen.simulation.world.Killed;
import dev.operationsgen.simulation.world.World;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** Plays one history: its rounds, and then each script in peace until it has finished. */
final class Simulation {
  /** Enough to give leave to every statement of the largest script, one run at a time. */
  private static final int MOST_RUNS_IN_PEACE = 60;

  private final History history;
  private final World world = new World();
  private final ModelDisk disk = world.disk();
  private final Ledger ledger;
  private final List<User> users = new ArrayList<>();
  private final Set<Integer> closedToEdits = new HashSet<>();
  private final List<String> log = new ArrayList<>();
  private boolean sawMinedRevert;
  private int runs;
  private int advice;

  Simulation(History history) {
    this.history = history;
    this.ledger = new Ledger(world, history.scripts());
    history.scripts().forEach(script -> users.add(new User(script, history.seed())));
    if (history.isOnSolana()) {
      world.addSolana(history.seed());
    }
    disk.replace("/env/environment.yaml", "version: 1\nchains: []\n");
  }

  Optional<Violation> play() {
    try {
      history.rounds().forEach(this::play);
      Random random = new Random(history.seed());
      for (int script = 0; script < users.size(); script++) {
        finish(script, random);
      }
      ledger.requireDone(users.stream().flatMap(user -> user.script().stream()).toList());
      return Optional.empty();
    } catch (Violation violation) {
      return Optional.of(violation);
    }
  }

  List<String> log() {
    return log;
  }

  int runs() {
    return runs;
  }

  /** Returns how often a user had to do more than run a script again. */
  int advice() {
    return advice;
  }

  private void play(Round round) {
    User user = users.get(round.script());
    if (round.edit() != null && !closedToEdits.contains(round.script())) {
      user.edit(round.edit());
      ledger.edited(round.script(), user.script());
    }
    String journal = journal(round.script());
    boolean isLost =
        round.fault() == Fault.FINISHED_JOURNAL_LOST
            && disk.has(journal)
            && disk.has(reports(round.script()));
    String kept = isLost ? disk.text(journal) : null;
    if (isLost) {
      disk.replace(journal, null);
    }
    run(round, false);
    if (isLost) {
      disk.replace(journal, kept);
    }
    if (round.fault() == Fault.KILL_THEN_LOSS_OF_POWER) {
      run(
          new Round(round.script(), null, Fault.LOSS_OF_POWER, round.at() / 3, round.seed()),
          false);
    }
  }

  /**
   * An unchanged script has one run to finish in, besides those that learn of a revert on chain.
   * Any other has as many as its advice takes.
   */
  private void finish(int script, Random random) {
    for (int run = 1;
        !run(new Round(script, null, Fault.NONE, 0, random.nextLong()), true);
        run++) {
      if ((history.isSteady() && !sawMinedRevert) || run == MOST_RUNS_IN_PEACE) {
        throw new Violation(Violation.Kind.NEVER_FINISHES, log.get(log.size() - 1));
      }
    }
  }

  private boolean run(Round round, boolean inPeace) {
    runs++;
    User user = users.get(round.script());
    user.startRun();
    List<Chain> chains = new ArrayList<>(world.connect());
    world.connectToSolana().ifPresent(solana -> chains.set(0, solana));
    Faults faults = new Faults(world, round, journal(round.script()), user.script());
    boolean finished = false;
    String outcome = "finished";
    try {
      execute(round, user, chains);
      finished = true;
    } catch (Killed e) {
      outcome = "killed";
    } catch (RuntimeException e) {
      sawMinedRevert =
          (e instanceof RevertException revert && revert.transactionHash().isPresent())
              || (e instanceof ProgramException failed && failed.signature().isPresent());
      outcome =
          e + followAdvice(round.script(), e, inPeace).map(done -> "\n  -> " + done).orElse("");
    }
    log.add("script " + round.script() + ", " + round.fault() + ": " + outcome);
    faults.finish();
    ledger.requireNothingTwice();
    if (finished) {
      ledger.requireDone(user.script());
    }
    return finished;
  }

  private Optional<String> followAdvice(int script, RuntimeException thrown, boolean inPeace) {
    if (String.valueOf(thrown.getMessage()).contains("new journal")) {
      disk.replace(journal(script), null);
      return Optional.of("took a new journal");
    }
    Optional<String> done =
        history.isSteady() ? Optional.empty() : users.get(script).followAdvice(thrown, inPeace);
    advice += done.isPresent() ? 1 : 0;
    return done;
  }

  private void execute(Round round, User user, List<Chain> chains) {
    boolean flaky = round.fault() == Fault.OWN_CODE_THROWS;
    Interpreter interpreter = new Interpreter(world, ledger, user, chains, round.seed(), flaky);
    if (!history.changesets()) {
      try (Bundle bundle = Bundle.journaled(disk.path(journal(0)))) {
        interpreter.run(user.script(), bundle);
        ledger.proposed(bundle.prepared());
      }
      return;
    }
    try (StoredEnvironment stored =
        StoredEnvironment.load(disk.path("/env"), Map.of(), chains.toArray(Chain[]::new))) {
      stored.apply(
          "change-" + round.script(),
          (environment, none) -> {
            interpreter.run(user.script(), environment);
            closedToEdits.add(round.script());
            return ChangesetOutput.empty();
          },
          "");
    }
  }

  private static String journal(int script) {
    return "/env/journals/change-" + script + ".journal";
  }

  private static String reports(int script) {
    return "/env/operations_reports/change-" + script + "-reports.json";
  }
}
