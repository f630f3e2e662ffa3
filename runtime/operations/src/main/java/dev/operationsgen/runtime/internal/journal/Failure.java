package dev.operationsgen.runtime.internal.journal;

/**
 * A failure after which the script went on to write, so that a rerun must meet it again.
 *
 * @param position its place among the journal's records
 * @param caughtIn the innermost scope around both the failure and that write
 */
public record Failure(JournalRecord.Failed record, long position, String caughtIn) {}
