package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** One nonce of an account, and the versions signed under it for one write. */
final class Pending {
  final long nonce;
  final WriteLog log;

  final Message message;

  /** Set where another transaction had the nonce first, which is then not ours to outbid. */
  volatile boolean contested;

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
