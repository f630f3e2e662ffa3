package dev.operationsgen.runtime.solana.internal.send;

import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.LookupTable;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaMessage;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * Adds the compute budget to a transaction's instructions, in front of them, since each instruction
 * clears what the one before has returned.
 */
public record Budget(PublicKey payer, Settings settings) {
  public static final int LARGEST_TRANSACTION = 1_232;
  public static final int MOST_UNITS = 1_400_000;

  /** For a message that is only measured or simulated. */
  public static final String NO_BLOCKHASH = PublicKey.SYSTEM_PROGRAM.toString();

  static final int SIGNATURE = 64;
  private static final PublicKey PROGRAM =
      PublicKey.of("ComputeBudget111111111111111111111111111111");
  private static final int LIMIT = 2;
  private static final int PRICE = 3;
  private static final int LOADED_DATA = 4;
  private static final int MOST_LOADED = 64 << 20;
  private static final int SALTS = 1 << 22;
  private static final int SPARE_UNITS = 20_000;

  private static Instruction setting(int tag, long value, int width) {
    Encoder data = new Encoder();
    data.number(tag, 1);
    data.number(value, width);
    return new Instruction(PROGRAM, List.of(), ByteString.of(data.toArray()));
  }

  /** A derived address may take more tries when the transaction runs than in its simulation. */
  static int limitFor(long simulated) {
    return (int) Math.min(MOST_UNITS, simulated + simulated / 4 + SPARE_UNITS);
  }

  /**
   * Returns the first message that fits: with a salt, with the budget, or where none was asked for,
   * bare. Equal messages under one blockhash are one transaction, so the salt is what keeps equal
   * steps apart. It lowers the limit on loaded accounts from 64 MiB by less than 4, which costs
   * nothing.
   */
  public SolanaMessage message(
      List<Instruction> instructions, String blockhash, int units, boolean isSalted) {
    List<Instruction> budget =
        new ArrayList<>(
            List.of(
                setting(
                    LIMIT,
                    Objects.requireNonNullElse(settings.unitLimit(), units),
                    Integer.BYTES)));
    Optional.ofNullable(settings.unitPrice())
        .filter(price -> price > 0)
        .ifPresent(price -> budget.add(setting(PRICE, price, Long.BYTES)));
    List<List<Instruction>> choices = new ArrayList<>();
    if (isSalted) {
      Instruction salt =
          setting(
              LOADED_DATA, MOST_LOADED - ThreadLocalRandom.current().nextInt(SALTS), Integer.BYTES);
      choices.add(Stream.concat(budget.stream(), Stream.of(salt)).toList());
    }
    choices.add(budget);
    if (budget.size() == 1 && settings.unitLimit() == null) {
      choices.add(List.of());
    }
    int size = 0;
    for (List<Instruction> added : choices) {
      SolanaMessage message =
          compile(Stream.concat(added.stream(), instructions.stream()).toList(), blockhash);
      size = sizeOf(message);
      if (size <= LARGEST_TRANSACTION) {
        return message;
      }
    }
    throw new IllegalArgumentException(
        "the transaction has "
            + size
            + " bytes, and Solana takes "
            + LARGEST_TRANSACTION
            + "; give it lookup tables, or less data");
  }

  private SolanaMessage compile(List<Instruction> instructions, String blockhash) {
    List<LookupTable> tables = settings.tables();
    return tables == null
        ? SolanaMessage.legacy(payer, blockhash, instructions)
        : SolanaMessage.v0(payer, blockhash, instructions, tables);
  }

  public static int sizeOf(SolanaMessage message) {
    return 1 + SIGNATURE * message.signers().size() + message.toBytes().size();
  }

  /** Returns the transaction with blank signatures and the most units, for a simulation. */
  public ByteString unsigned(List<Instruction> instructions) {
    SolanaMessage message = message(instructions, NO_BLOCKHASH, MOST_UNITS, false);
    byte[] signatures = new byte[1 + SIGNATURE * message.signers().size()];
    signatures[0] = (byte) message.signers().size();
    return ByteString.of(signatures).concat(message.toBytes());
  }
}
