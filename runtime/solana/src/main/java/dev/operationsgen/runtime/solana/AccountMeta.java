package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

/** An account of an instruction. */
public record AccountMeta(PublicKey address, boolean signer, boolean writable) {
  /** Rejects null. */
  public AccountMeta {
    requireNonNull(address, "address");
  }

  /** Returns one that is only read, and does not sign. */
  public static AccountMeta readOnly(PublicKey address) {
    return new AccountMeta(address, false, false);
  }

  /** Returns one that may be changed, and does not sign. */
  public static AccountMeta writable(PublicKey address) {
    return new AccountMeta(address, false, true);
  }
}
