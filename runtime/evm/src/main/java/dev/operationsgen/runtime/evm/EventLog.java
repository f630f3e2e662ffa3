package dev.operationsgen.runtime.evm;

/**
 * An event, and where on the chain it is.
 *
 * @param event the decoded event
 * @param log the log that holds it
 * @param <E> the event's record
 */
public record EventLog<E>(E event, Log log) {}
