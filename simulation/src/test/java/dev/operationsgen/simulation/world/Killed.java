package dev.operationsgen.simulation.world;

/** Unwinds a process that has been killed. Whatever it still tries on its way out throws too. */
public final class Killed extends Error {
  private static final long serialVersionUID = 1L;

  Killed() {
    super("killed", null, false, false);
  }
}
