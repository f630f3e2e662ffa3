package dev.operationsgen.runtime.deployment.internal.input;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.json.Document;

/** Bounds what a pipeline's variables and repetitions may expand to. */
public final class Budget {
  public static final long MOST_VALUES = 1_000_000;

  /** A text counts as one value for each so many characters. */
  private static final int CHARACTERS = 32;

  /** Ends all reading, since every further value would meet the limit too. */
  public static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public final InvalidFileException error;

    public Spent(InvalidFileException error) {
      super(null, null, false, false);
      this.error = error;
    }
  }

  private long spent;

  long spent() {
    return spent;
  }

  void spendOn(String text, Document.Value at) {
    spend(1 + text.length() / CHARACTERS, at);
  }

  public void spend(long values, Document.Value at) {
    spent += values;
    if (spent > MOST_VALUES) {
      throw new Spent(
          at.error(
              "with its variables and repetitions expanded, the pipeline passes the limit of "
                  + MOST_VALUES
                  + " values"));
    }
  }
}
