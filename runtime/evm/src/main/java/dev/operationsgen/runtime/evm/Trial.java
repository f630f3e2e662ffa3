package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import java.math.BigInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Finds who may make a write by trying it, as {@code access: auto} does. */
record Trial(Invocation write, Questions questions, String block) {
  /** Adds its questions, and returns whether the deployer is to send the write. */
  BooleanSupplier ask() {
    Address deployer = write.chain().requireSender().address();
    Runnable funds = requireFunds(deployer);
    Supplier<Bytes> asDeployer = write.ask(questions, deployer, block);
    return () -> {
      funds.run();
      try {
        var unused = asDeployer.get();
        return true;
      } catch (RevertException refusal) {
        requireSuccessAsMultisig(refusal);
        return false;
      }
    };
  }

  /** Some nodes report missing ether as a revert, and the multisig would then be asked to pay. */
  private Runnable requireFunds(Address deployer) {
    BigInteger value = write.transaction().value();
    if (value.signum() == 0) {
      return () -> {};
    }
    Answer<BigInteger> balance = questions.add(Eth.balance(deployer, block));
    return () -> {
      if (balance.require().compareTo(value) < 0) {
        throw new OperationException(
            write.reverts().callName()
                + " was neither sent nor prepared, as the deployer lacks its "
                + value
                + " wei. Fund the deployer, or have the multisig pay with forMultisig().");
      }
    };
  }

  private void requireSuccessAsMultisig(RevertException refusal) {
    Address multisig =
        write
            .chain()
            .multisig()
            .orElseThrow(() -> adding(refusal, "the chain has no multisig to try it as"));
    try {
      var unused = write.ask(questions, multisig, block).get();
    } catch (RevertException also) {
      throw adding(
          refusal,
          "as multisig "
              + multisig
              + " it reverts too: "
              + also.reason()
              + ". If it needs an earlier write of the same proposal, prepare it with forMultisig().");
    }
  }

  private static RevertException adding(RevertException refusal, String words) {
    return new RevertException(
        refusal.getMessage() + "; " + words, refusal.reason(), refusal.data(), null);
  }
}
