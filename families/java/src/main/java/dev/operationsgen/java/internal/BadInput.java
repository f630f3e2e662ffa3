package dev.operationsgen.java.internal;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;

/** An input that cannot be read any further. */
public final class BadInput extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Location location;

  public BadInput(Location location, String message) {
    super(message, null, false, false);
    this.location = location;
  }

  public Location location() {
    return location;
  }

  public void reportTo(Diagnostics diagnostics) {
    diagnostics.error(location, String.valueOf(getMessage()));
  }
}
