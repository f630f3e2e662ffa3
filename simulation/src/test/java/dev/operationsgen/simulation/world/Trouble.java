package dev.operationsgen.simulation.world;

/** What may be wrong with a node. */
public enum Trouble {
  NONE,
  DOWN,
  NO_FUNDS,
  LOSES_REQUESTS,
  /** It says that the account has sent nothing. */
  STALE_NONCE,
  /** It takes transactions, but neither says so nor gives their receipts. */
  LOSES_REPLIES
}
