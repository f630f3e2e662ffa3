package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import java.util.List;

/** One call of a program, with all of its accounts. */
public record Instruction(PublicKey program, List<AccountMeta> accounts, ByteString data) {
  /** Copies the list. */
  public Instruction {
    requireNonNull(program, "program");
    requireNonNull(data, "data");
    accounts = List.copyOf(accounts);
  }
}
