package dev.operationsgen.simulation.script;

import dev.operationsgen.simulation.disk.ModelDisk;
import dev.operationsgen.simulation.script.History.Fault;
import dev.operationsgen.simulation.script.History.Round;
import dev.operationsgen.simulation.world.Trouble;
import dev.operationsgen.simulation.world.World;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Brings about the fault of one run. */
final class Faults {
  /**
   * The sender holds no lock during these requests: of each family, one comes before signing and
   * one after.
   */
  private static final Set<String> GIVING_WAY =
      Set.of(
          "script",
          "eth_getCode",
          "eth_blockNumber",
          "simulateTransaction",
          "getSignatureStatuses");

  private final World world;
  private final ModelDisk disk;
  private final Fault fault;
  private final String journal;
  private final Random random;
  private final int chain;
  private final int start;
  private final int end;
  private int boundaries;
  private boolean inScript;

  Faults(World world, Round round, String journal, List<Statement> script) {
    this.world = world;
    this.disk = world.disk();
    this.fault = round.fault();
    this.journal = journal;
    this.random = new Random(round.seed());
    this.chain = random.nextInt(3) == 0 ? 1 : 0;
    this.start = round.at();
    this.end = random.nextBoolean() ? start + 1 + random.nextInt(20) : Integer.MAX_VALUE;
    if (fault == Fault.COIN_REVERTS) {
      world.chain(chain).block(1 + random.nextInt(2));
    } else if (fault == Fault.PAYEE_REVERTS) {
      Statement.all(script)
          .filter(statement -> statement instanceof Statement.Pay && random.nextInt(3) == 0)
          .map(Statement.Pay.class::cast)
          .forEach(pay -> world.chain(pay.chain()).block(pay.payee().number(random.nextInt(3))));
    }
    world.onBoundary(this::boundary);
  }

  private void boundary(String what) {
    inScript |= what.equals("script");
    // Before it is open, a journal that is set back is one that was never newer: nothing can tell.
    if (inScript || !fault.name().startsWith("JOURNAL")) {
      if (boundaries == start) {
        boundaries++;
        begin();
      } else if (boundaries++ == end) {
        world.setTrouble(chain, Trouble.NONE);
        disk.setFull(false);
      }
    }
    if (GIVING_WAY.contains(what)) {
      Scheduler.giveWay();
    }
  }

  private void begin() {
    switch (fault) {
      case KILL, LOSS_OF_POWER, KILL_THEN_LOSS_OF_POWER -> world.kill();
      case FULL_DISK -> disk.setFull(true);
      case JOURNAL_REPLACED_BY_COPY -> disk.replace(journal, disk.text(journal));
      case JOURNAL_SET_BACK -> disk.replace(journal, olderJournal());
      case JOURNAL_OVERWRITTEN -> disk.overwrite(journal, olderJournal());
      case JOURNAL_AND_LOCKS_DELETED -> {
        disk.replace(journal, null);
        disk.replace("/env/.apply.lock", null);
        disk.replace(journal.replaceFirst("[^/]+$", ".$0.lock"), null);
      }
      case NODE_DOWN -> world.setTrouble(chain, Trouble.DOWN);
      case NO_FUNDS -> world.setTrouble(chain, Trouble.NO_FUNDS);
      case REQUESTS_LOST -> world.setTrouble(chain, Trouble.LOSES_REQUESTS);
      case REPLIES_LOST -> world.setTrouble(chain, Trouble.LOSES_REPLIES);
      case NODE_LIES -> troubleWhileMiningOrNot(Trouble.LIES);
      case NODE_FORWARDS -> troubleWhileMiningOrNot(Trouble.FORWARDS);
      case NODE_LAGS -> world.setTrouble(chain, Trouble.LAGS);
      case NODE_PRUNED -> world.setTrouble(chain, Trouble.PRUNED);
      case SOME_REFUSED -> world.setTrouble(chain, Trouble.REFUSES_SOME);
      case CHAIN_STALLED, POOL_DROPPED -> world.chain(chain).setStalled(true);
      default -> {}
    }
  }

  private void troubleWhileMiningOrNot(Trouble trouble) {
    world.setTrouble(chain, trouble);
    world.chain(chain).setStalled(random.nextBoolean());
  }

  private String olderJournal() {
    String text = disk.text(journal);
    return text.substring(0, text.lastIndexOf('\n', random.nextInt(text.length() + 1)) + 1);
  }

  /** Ends the fault once the process is gone. */
  void finish() {
    if (fault == Fault.LOSS_OF_POWER) {
      disk.losePower(random);
    } else if (fault == Fault.POOL_DROPPED) {
      world.dropPool(chain);
    } else if (fault == Fault.CHAIN_STALLED && random.nextBoolean()) {
      // What was fine when it was signed reverts when it is mined.
      world.chain(chain).block(1);
    }
    world.heal();
  }
}
