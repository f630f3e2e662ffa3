package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertReason;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.anvil.Anvil;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.slf4j.LoggerFactory;

/** Makes calls on anvil as an account whose key nobody has, and rolls them back. */
final class Rehearsal {
  private final EvmChain chain;
  private final Anvil anvil;
  private final KnownContracts known;

  Rehearsal(EvmChain chain, KnownContracts known) {
    this.chain = chain;
    this.anvil = new Anvil(chain);
    this.known = known;
  }

  boolean hasCode(Address account) {
    return anvil.hasCode(account);
  }

  /** A plain account will do for trying the calls, but signers must hear that it is one. */
  boolean findsMultisig(Address multisig) {
    boolean found = anvil.hasCode(multisig);
    if (!found) {
      Warnings.warn(
          LoggerFactory.getLogger(Proposal.class),
          "there is no multisig at "
              + multisig
              + " on "
              + chain
              + ", so nothing can execute this proposal there");
    }
    return found;
  }

  /** Makes the calls that are for this chain, after a delay. */
  void run(Address caller, List<Batch> batches, Duration delay) {
    run(caller, batches, delay, index -> true);
  }

  void run(Address caller, List<Batch> batches, Duration delay, IntPredicate isLeft) {
    rollingBack(() -> enact(caller, batches, delay, isLeft));
  }

  void rollingBack(Runnable calls) {
    Anvil.Snapshot before = anvil.snapshot();
    try {
      calls.run();
    } finally {
      anvil.revert(before);
    }
  }

  /** Like {@link #run}, but the calls keep their effect. */
  void enact(Address caller, List<Batch> batches, Duration delay, IntPredicate isLeft) {
    anvil.advanceTime(delay);
    for (int i = 0; i < batches.size(); i++) {
      Batch batch = batches.get(i);
      if (isLeft.test(i) && batch.chainSelector().equals(chain.selector())) {
        for (int j = 0; j < batch.calls().size(); j++) {
          make(caller, batch.calls().get(j), "call " + (j + 1) + " of batch " + (i + 1));
        }
      }
    }
  }

  void enact(Address caller, List<Transaction> calls, Duration delay) {
    enact(
        caller,
        List.of(new Batch(chain.selector(), calls.stream().map(ProposedCall::of).toList())),
        delay,
        index -> true);
  }

  private void make(Address caller, ProposedCall call, String place) {
    Transaction transaction = call.transaction();
    String name = Printable.shortened(known.name(chain.selector(), call).toString(), 300);
    String what =
        place + " on " + chain + ", " + name + " at " + transaction.to() + " from " + caller + ", ";
    if (transaction.data().size() > 0 && !anvil.answers(caller, transaction)) {
      throw new RehearsalException(
          what + "would do nothing, as there is no code at that address", call, null);
    }
    BigInteger balance = chain.balanceOf(caller);
    if (balance.compareTo(transaction.value()) < 0) {
      throw new RehearsalException(
          what + "needs " + transaction.value() + " wei, but the caller has " + balance,
          call,
          null);
    }
    Optional<Bytes> reverted = anvil.sendAs(caller, transaction);
    if (reverted.isPresent()) {
      RevertReason reason = known.decodeRevert(chain.selector(), call, reverted.get());
      throw new RehearsalException(what + "reverted: " + reason, call, reason);
    }
  }
}
