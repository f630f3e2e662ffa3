package dev.operationsgen.simulation.world;

import dev.operationsgen.runtime.solana.AccountRead;
import dev.operationsgen.runtime.solana.AccountRule;
import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.BorshStruct;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.InstructionCall;
import dev.operationsgen.runtime.solana.ProgramAccount;
import dev.operationsgen.runtime.solana.ProgramInstruction;
import dev.operationsgen.runtime.solana.ProgramType;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** {@link Coin} as a program, bound as generated code would bind it. */
public record SolanaCoin(SolanaChain chain, int number) {
  private record Amount(BigInteger amount) {}

  private static final BorshStruct<Amount> AMOUNT =
      BorshStruct.of(Amount.class)
          .field("amount", BorshCodec.bigInteger("u64"), Amount::amount)
          .build(values -> new Amount(values.get(0)));
  private static final ProgramInstruction<Amount> PAY = instruction("pay", "01");
  private static final ProgramInstruction<Amount> CREDIT = instruction("credit", "02");
  private static final ProgramInstruction<Amount> GRANT = instruction("grant", "03").forMultisig();
  private static final ProgramAccount<BigInteger> PRICE =
      ProgramAccount.of("coin:read-price", "Price", "", BorshCodec.bigInteger("u64"));
  private static final ProgramType PROGRAM =
      ProgramType.of(Coin.TYPE, "coin:", List.of(PAY, CREDIT, GRANT));

  private static ProgramInstruction<Amount> instruction(String name, String discriminator) {
    return ProgramInstruction.of(
        "coin:" + name, name, discriminator, AMOUNT, AccountRule.given("to").writable());
  }

  /** A key is a coin's number and that of an account, which for the program itself is 0. */
  static PublicKey key(long coin, long account) {
    return PublicKey.of(
        ByteString.of(ByteBuffer.allocate(32).putLong(coin).putLong(account).array()));
  }

  static long numberAt(int position, PublicKey key) {
    return ByteBuffer.wrap(key.toBytes().toByteArray()).getLong(Long.BYTES * position);
  }

  /** Returns an instruction as the payment that a model chain knows. */
  public static ModelChain.Transaction payment(String signature, Instruction instruction) {
    long amount =
        ByteBuffer.wrap(instruction.data().toByteArray()).order(ByteOrder.LITTLE_ENDIAN).getLong(1);
    return new ModelChain.Transaction(
        signature,
        0,
        "0x" + numberAt(0, instruction.program()),
        String.format(
            "0x00000000%064d%064x", numberAt(1, instruction.accounts().get(0).address()), amount));
  }

  public InstructionCall<Void> pay(long payee, long amount) {
    return call(PAY, payee, amount);
  }

  public InstructionCall<Void> credit(long payee, long amount) {
    return call(CREDIT, payee, amount);
  }

  public InstructionCall<Void> grant(long payee, long amount) {
    return call(GRANT, payee, amount);
  }

  public AccountRead<BigInteger> price(long of) {
    return PROGRAM.at(chain, key(number, 0)).read(PRICE, key(number, of));
  }

  private InstructionCall<Void> call(
      ProgramInstruction<Amount> instruction, long payee, long amount) {
    return PROGRAM
        .at(chain, key(number, 0))
        .call(instruction, new Amount(BigInteger.valueOf(amount)), key(0, payee));
  }
}
