package dev.operationsgen.runtime.evm.internal.send;

import static dev.operationsgen.runtime.evm.internal.send.TransactionSigning.nonceOf;

import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.evm.internal.rpc.Seen;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/** One nonce of an account, and the versions signed under it for one write. */
final class Pending {
  final long nonce;
  final WriteLog log;

  final Message message;

  /**
   * Set once a version may have left. Until then another transaction at its nonce is somebody
   * else's, and not ours to outbid; from then on, one that does the same is our write sped up.
   */
  volatile boolean mayBeOut;

  /** Set once a node has said that it has a version. */
  volatile boolean accepted;

  /** Set once the nonce is known to be used. */
  volatile boolean settled;

  private final List<SignedTransaction> versions;
  private boolean ended;

  Pending(long nonce, WriteLog log, Message message, List<SignedTransaction> versions) {
    this.nonce = nonce;
    this.log = log;
    this.message = message;
    this.versions = new CopyOnWriteArrayList<>(versions);
    this.mayBeOut = !versions.isEmpty() && !log.wasRefused();
  }

  /** Takes up the open transaction of a log. */
  static Pending of(WriteLog log, List<SignedTransaction> versions) {
    SignedTransaction first = versions.get(0);
    return new Pending(nonceOf(first), log, TransactionSigning.messageOf(first), versions);
  }

  /** Notes that a node has a version, whatever it said when that was offered. */
  void shown() {
    mayBeOut = true;
    accepted = true;
  }

  Offer firstOffer() {
    return Offer.of(versions.get(0));
  }

  /** Asks whether the node has any version, in its pool or in a block. */
  BooleanSupplier isShown(Questions questions) {
    List<Answer<Optional<Seen>>> seen =
        hashes().stream().map(hash -> questions.add(Eth.transaction(hash))).toList();
    return () -> seen.stream().anyMatch(answer -> answer.require().isPresent());
  }

  /** Asks whether the write itself has a receipt. */
  BooleanSupplier isMined(Questions questions) {
    List<Answer<Optional<Mined>>> receipts =
        versions.stream()
            .filter(version -> !version.cancellation())
            .map(version -> questions.add(Eth.receipt(version.hash())))
            .toList();
    return () ->
        receipts.stream().anyMatch(answer -> answer.error().isEmpty() && answer.get().isPresent());
  }

  /** Records a version ahead of its broadcast. */
  void add(SignedTransaction version) {
    log.signed(version);
    versions.add(version);
  }

  /** Records the end once: after that the log may already hold the step's next transaction. */
  synchronized void end(Ending ending) {
    if (!ended) {
      log.ended(ending);
      ended = true;
    }
  }

  List<SignedTransaction> versions() {
    return List.copyOf(versions);
  }

  SignedTransaction newest() {
    return versions.get(versions.size() - 1);
  }

  List<String> hashes() {
    return versions.stream().map(SignedTransaction::hash).toList();
  }
}
