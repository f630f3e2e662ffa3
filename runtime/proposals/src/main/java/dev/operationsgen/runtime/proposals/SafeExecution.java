package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Receipt;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.abi.LoadedContracts;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.Once;
import dev.operationsgen.runtime.proposals.internal.SafeContract;
import dev.operationsgen.runtime.proposals.internal.SafeHistory;
import dev.operationsgen.runtime.proposals.internal.SafeTransaction;
import dev.operationsgen.runtime.proposals.internal.Votes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives a batch its nonce, and has its Safe execute it. */
final class SafeExecution {
  private final SafeBatch batch;
  private final EvmChain chain;
  private final SafeContract safe;

  SafeExecution(SafeBatch batch, EvmChain chain) {
    batch.file.requireChain(chain);
    this.batch = batch;
    this.chain = chain;
    this.safe = new SafeContract(chain, batch.safe());
  }

  long nextNonce() {
    long next = safe.nonce();
    if (batch.nonce().isPresent() && batch.nonce().getAsLong() >= next) {
      return batch.nonce().getAsLong();
    }
    SafeTracking tracking = new SafeTracking(batch);
    SafeHistory.Found found =
        new SafeHistory(chain, batch.safe())
            .find(List.of(tracking.wanted(tracking.firstBlock(chain), List.of())))
            .get(0);
    if (!found.standing().done().isEmpty()) {
      throw new UnrecoverableException(
          "Safe "
              + batch.safe()
              + " has made calls of this batch, in "
              + String.join(", ", found.hashes())
              + ". To have it make them once more, name the nonce.");
    }
    return next;
  }

  SafeSigning choose(long nonce, @Nullable Address wanted) {
    long block = chain.blockNumber();
    long next = safe.nonceAt(block);
    if (!safe.domain().equals(batch.domainHash())) {
      throw new UnrecoverableException(
          "Safe "
              + batch.safe()
              + " hashes its transactions in another way than versions 1.3.0 to 1.5.0; use Safe's app");
    } else if (nonce < next) {
      throw new UnrecoverableException(
          "Safe " + batch.safe() + " has used nonce " + nonce + "; its next is " + next);
    }
    SafeSigning before = batch.file.signing().orElse(null);
    Address multiSend =
        before != null
            ? before.multiSend()
            : batch.file.calls().size() == 1 ? null : multiSend(wanted);
    if (multiSend != null) {
      MultiSend.require(chain, multiSend);
    }
    if (before != null && before.nonce() == nonce) {
      return before;
    } else if (before != null && (before.nonce() < next || isApproved(before))) {
      requireDead(before, next);
    }
    SafeSigning chosen = new SafeSigning(nonce, multiSend, block, next, List.of());
    chosen.transactionOf(batch.file.calls());
    return chosen;
  }

  private boolean isApproved(SafeSigning signing) {
    return !signing.signatures().isEmpty()
        || !safe.votes(batch.signingHash(), List.of()).signers().isEmpty();
  }

  /** Signatures stay valid wherever they were copied to, until their nonce is used. */
  private void requireDead(SafeSigning before, long next) {
    if (before.nonce() >= next) {
      throw new UnrecoverableException(
          "the batch is signed with nonce "
              + before.nonce()
              + ", which the Safe has yet to use, so under a second one it could be executed twice");
    } else if (hasRun()) {
      throw new UnrecoverableException(
          "the Safe has executed this batch, with nonce " + before.nonce());
    }
  }

  private Address multiSend(@Nullable Address wanted) {
    return Optional.ofNullable(wanted)
        .or(() -> MultiSend.find(chain, safe.version()))
        .orElseThrow(
            () ->
                new UnrecoverableException(
                    chain
                        + " has no MultiSendCallOnly at an address that Safe has published. Deploy Safe's, or name one with"
                        + " withMultiSend(address), or as 'multi_send' beside 'safe' in environment.yaml."));
  }

  private boolean hasRun() {
    return new SafeHistory(chain, batch.safe()).hasRun(requireNonNull(batch.claim()));
  }

  void execute(Bundle bundle) {
    Bytes hash = batch.signingHash();
    try {
      new Once(bundle, chain, "execute-safe", "", hash.toHex())
          .run(
              inner ->
                  Once.send(
                          inner,
                          safe.bound(),
                          SafeTransaction.EXECUTE,
                          this::arguments,
                          this::hasHappened)
                      .ifPresent(receipt -> requireSuccess(receipt, hash)));
    } catch (RevertException e) {
      throw new OperationException(e.getMessage() + "; " + whyACallFails(), e);
    }
  }

  private boolean hasHappened() {
    long nonce = batch.signing().nonce();
    long next = safe.nonce();
    if (next < nonce) {
      throw new OperationException(
          "the batch has nonce "
              + nonce
              + ", and Safe "
              + batch.safe()
              + " is at "
              + next
              + "; execute those before it first. If none is to run, 'operations proposal cancel FILE --nonce "
              + next
              + "' writes an empty batch that uses up the nonce.");
    } else if (next > nonce && !hasRun()) {
      throw new UnrecoverableException(
          "another transaction has used nonce "
              + nonce
              + " of Safe "
              + batch.safe()
              + ", so nothing was sent");
    }
    return next > nonce;
  }

  private Row arguments() {
    SafeSigning signing = batch.signing();
    Optional.ofNullable(signing.multiSend())
        .ifPresent(address -> MultiSend.require(chain, address));
    Map<Address, Signature> signatures = signing.bySigner(batch.signingHash());
    Votes votes = safe.votes(batch.signingHash(), signatures.keySet());
    if (!votes.areEnough()) {
      throw new OperationException(
          "the batch needs the signatures of " + String.join("; ", votes.missing()));
    }
    return SafeContract.arguments(batch.transaction(), votes.signers(), signatures);
  }

  /** A transaction can succeed around a call that has failed. Only the Safe's log shows success. */
  private void requireSuccess(Receipt receipt, Bytes hash) {
    if (receipt.logs().stream()
        .noneMatch(
            log -> log.address().equals(batch.safe()) && SafeHistory.isSuccessOf(hash, log))) {
      throw new UnrecoverableException(
          receipt + " was mined, but Safe " + batch.safe() + " has not logged the batch's success");
    }
  }

  /** Before version 1.5.0, a Safe drops the reason. */
  private String whyACallFails() {
    Node node = Connections.node(chain);
    List<ProposedCall> calls = batch.batches().get(0).calls();
    for (int i = 0; i < calls.size(); i++) {
      Transaction call = calls.get(i).transaction();
      Optional<NodeError> error =
          node.ask(
                  Eth.call(
                      new Message(batch.safe(), call.to(), call.data(), call.value()),
                      node.newest()))
              .error();
      if (error.isPresent()) {
        return (i == 0 ? "call 1" : "without the calls before it, call " + (i + 1))
            + ", to "
            + call.to()
            + ", fails: "
            + error
                .get()
                .revertData()
                .filter(data -> data.size() > 0)
                .map(data -> LoadedContracts.decodeRevert(List.of(), data).toString())
                .orElse(error.get().explanation());
      }
    }
    return "no call fails by itself, and a rehearsal makes them in order";
  }
}
