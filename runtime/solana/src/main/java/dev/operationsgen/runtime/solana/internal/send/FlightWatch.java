package dev.operationsgen.runtime.solana.internal.send;

/** Hears what becomes of a connection's writes. */
public interface FlightWatch {
  FlightWatch NONE = new FlightWatch() {};

  /** Comes before anything is signed or prepared for a write, and stops it by throwing. */
  default void before(String call) {}

  default void landed(String call, Trace trace) {}

  default void prepared(String call) {}
}
