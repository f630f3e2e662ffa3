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
  LOSES_REPLIES,
  /** It takes transactions, and answers with an error of any kind. */
  LIES,
  /** It passes transactions on, keeps no pool, and loses the sequencer's answer. */
  FORWARDS,
  /** Every other request goes to a back end that is one block behind. */
  LAGS,
  /** It has only the latest block, and no index of transactions. */
  PRUNED,
  /** It refuses a write at an odd nonce, but not its cancellation. */
  REFUSES_SOME
}
