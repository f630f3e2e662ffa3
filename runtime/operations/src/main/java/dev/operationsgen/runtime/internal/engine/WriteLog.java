package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.Map;

/** Where the sender of one write, of any family, records what it does before it does it. */
public interface WriteLog {
  /** Returns the versions signed for this write whose fate is not recorded, the newest last. */
  List<SignedTransaction> open();

  /** Returns whether a node refused the open transaction, so that its slot is not reserved. */
  boolean wasRefused();

  /** Returns whether an earlier run saw this write revert on chain. */
  boolean revertedInEarlierRun();

  /**
   * Returns the logs of an account's other writes that may be on their way on this chain. Those of
   * other changesets record nothing; their own runs will.
   */
  List<WriteLog> othersOpen(String account);

  /** Returns the slots that are recorded as used by an account on this chain. */
  List<String> usedSlots(String account);

  /**
   * Returns the slots of an account's refused transactions on this chain, which nothing has used.
   */
  List<String> refusedSlots(String account);

  /** Returns whether a hash was signed for another write, of any changeset. */
  boolean belongsToAnother(String hash);

  /** Returns once the version is on disk. */
  void signed(SignedTransaction transaction);

  /** Notes a refusal of a transaction that cannot have left. */
  void refused();

  /** Notes that a refused transaction has left all the same. */
  void wentOut();

  /** Notes that the transaction took effect, although its step is not running to report it. */
  void seenMined();

  void ended(Ending ending);

  /** Notes where the write took effect, in the form of a chain's fingerprint. */
  void confirmed(Map<String, String> checkpoint);

  void prepared(PreparedWrite write);

  /** Notes the contract to which the write is about to be sent. */
  void sendingTo(String address);
}
