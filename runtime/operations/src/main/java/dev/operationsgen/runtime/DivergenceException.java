package dev.operationsgen.runtime;

/**
 * A new write was refused because the journal holds a write of an earlier run that this run has not
 * matched. Nothing was sent.
 *
 * @see ExecuteOptions#allowingDivergence()
 */
public final class DivergenceException extends JournalException {
  private static final long serialVersionUID = 1L;

  DivergenceException(String recorded, String attempted) {
    super(
        "the script no longer matches its journal, so nothing was sent.\n  recorded: "
            + recorded
            + "\n  now:      "
            + attempted
            + "\n"
            + "Restore the script, or execute this step with ExecuteOptions.allowingDivergence() if"
            + " you want both writes.",
        null);
  }
}
