package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.TypeAndVersion;
import java.math.BigInteger;
import java.util.List;

/** The System program, bound as generated code would bind it. */
final class SystemProgram {
  record Amount(BigInteger lamports) {}

  private static final TypeAndVersion NAME = new TypeAndVersion("System", "1.0.0");

  static final ProgramInstruction<Amount> TRANSFER =
      ProgramInstruction.of(
          "system:transfer",
          "transfer",
          "02000000",
          BorshStruct.of(Amount.class)
              .field("lamports", BorshCodec.bigInteger("u64"), Amount::lamports)
              .build(values -> new Amount(values.get(0))),
          AccountRule.given("from").signer().writable(),
          AccountRule.given("to").writable());

  static final ProgramType TYPE =
      ProgramType.of(NAME, "system:", List.of(TRANSFER))
          .withErrors(
              List.of(
                  new ProgramError(
                      "System", 0, "AccountAlreadyInUse", "an account with that address exists"),
                  new ProgramError(
                      "System",
                      1,
                      "ResultWithNegativeLamports",
                      "the account has too few lamports")));

  private SystemProgram() {}
}
