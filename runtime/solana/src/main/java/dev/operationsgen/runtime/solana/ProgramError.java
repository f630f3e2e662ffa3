package dev.operationsgen.runtime.solana;

/**
 * An error that a program defines.
 *
 * @param program the name of its generated class's contract; empty if only the logs have named the
 *     error
 * @param message may be empty
 */
public record ProgramError(String program, long code, String name, String message) {}
