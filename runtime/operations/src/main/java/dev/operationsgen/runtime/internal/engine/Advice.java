package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.util.Set;

/** What a refusal says. Each names a way on, and has a test that takes it. */
public final class Advice {
  private static final String LEAVE = "ExecuteOptions.allowingDivergence()";

  private Advice() {}

  static String diverges(String recorded, String now) {
    return "the script no longer matches its journal, so nothing was sent.\n  recorded: "
        + recorded
        + "\n  now:      "
        + now
        + "\nThis run has not asked for the recorded write. If you changed, moved or removed it, put"
        + " it back as it was; it is not sent again. If the new write is meant as well, as after an"
        + " insertion or in a loop whose order has changed, execute the new one with "
        + LEAVE
        + ".";
  }

  static String recorded(StepState write) {
    return write.write().summary()
        + (write.wasRefused() && !write.mayHaveHappened()
            ? " (a node has refused it, and it has not been seen in a block)"
            : "");
  }

  static String repeatsAnother(String journal, String now) {
    return "this write has been made before, so nothing was sent.\n  write:   "
        + now
        + "\n  made by: "
        + journal
        + ", which has since been renamed, edited or removed\nIf you have moved the write, put that step back as it was, and take the write out of this one."
        + " If you mean it a second time, run this step with "
        + LEAVE
        + ".";
  }

  static String changesAFailedStep(String id, String now) {
    return diverges(id + ", which failed, and a later write that may have stood in for it", now);
  }

  static String followsOneInDoubt(String inDoubt, String now) {
    return "a write follows a failed step and may stand in for it, so nothing was sent.\n  failed: "
        + inDoubt
        + "\n  now:    "
        + now
        + "\nThe failed step may have taken effect all the same. Run the script again, which takes"
        + " it up first. If the new write is meant whatever becomes of that step, execute it with "
        + LEAVE
        + ".";
  }

  static String followsRefusal(String refusal, String now) {
    return now + " may stand in for a step that was refused, so it was not sent either: " + refusal;
  }

  static String turnsWereMistaken(String id) {
    return "a turn of "
        + id
        + " was given the record of another turn, which has now come too, so nothing more is sent."
        + " The journal tells the two apart from now on. Run the script again.";
  }

  static String startsOnAnotherChain(Set<ChainSelector> recorded, ChainSelector now) {
    return "the journal was written on chain "
        + recorded
        + ", but this run starts on chain "
        + now
        + ", so nothing was sent. If the script is pointed at the wrong network, correct that. If"
        + " this chain is meant as well, as in a loop whose order has changed, execute this step"
        + " with "
        + LEAVE
        + ".";
  }

  public static String hasAnotherSelector(String where, ChainSelector recorded, ChainSelector now) {
    return where
        + " knows this chain by the selector "
        + recorded
        + ", and it is now connected as "
        + now
        + ", so nothing was sent. Under a new selector all its contracts and writes would be made"
        + " again. Connect with the selector "
        + recorded
        + ".";
  }

  static String notTheSameChain(Set<ChainSelector> recorded, ChainSelector now, String difference) {
    return "the journal belongs to another chain with selector "
        + now
        + ", or to one that was reset since: "
        + difference
        + ". Connect to the chain that it was written on. Without this journal every write would"
        + " be sent again, so delete it only if all of its chains, "
        + recorded
        + ", are gone for good, as a restarted local node is.";
  }

  /** Says that the chain of an open transaction could not be asked. */
  public static String cannotBeTakenUp(String hash, RuntimeException why) {
    return "the outcome of transaction "
        + hash
        + " is unknown: "
        + why.getMessage()
        + ". It may still be mined; do not send it anew.";
  }

  /** Goes with a failure that is thrown again. */
  public static String failureIsReplayed(String id) {
    return id
        + " failed before, and the script went on to make a write that may stand in for it, so the"
        + " failure is replayed. If it is meant as well as that write, execute "
        + id
        + " with ExecuteOptions.tryingAnew().";
  }
}
