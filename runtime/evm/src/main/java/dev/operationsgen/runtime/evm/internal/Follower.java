package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches one nonce until a transaction holds it at confirmation depth. It never takes a new one.
 */
final class Follower {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final Duration TEND_EVERY = Duration.ofSeconds(1);

  /** What holds the nonce. */
  enum Holder {
    WRITE,
    CANCELLATION,
    STRANGER
  }

  record Fate(Holder holder, Mined mined) {}

  private final Node node;
  private final TransactionSigning signing;
  private final Account account;
  private final Pending pending;
  private final SendSettings settings;
  private final Deadline deadline;
  private final NonceSearch search;
  private Deadline nextTending = Deadline.after(TEND_EVERY);
  private Deadline nextBump;
  private @Nullable Mined lastSeen;
  private String lastProblem = "";
  private int unanswered;

  Follower(
      Node node,
      TransactionSigning signing,
      Account account,
      Pending pending,
      SendSettings settings) {
    this.deadline = Deadline.after(settings.timeout());
    this.node = node.until(deadline);
    this.signing = signing;
    this.account = account;
    this.pending = pending;
    this.settings = settings;
    this.nextBump = Deadline.after(settings.bumpAfter());
    this.search =
        new NonceSearch(this.node, signing.signer().address(), pending.nonce, signedAt(), deadline);
  }

  /**
   * Waits for the nonce's fate.
   *
   * @param last what the latest broadcast gave
   * @throws OutcomeUnknownException for whatever ends the wait early
   */
  Fate await(Broadcast last) {
    note(last);
    try {
      for (long pause = 5; ; pause = Math.min(1_000, pause * 3 / 2)) {
        Optional<Fate> fate = poll();
        if (fate.isPresent()) {
          pending.settled = true;
          account.used(pending.nonce, fate.get().mined().hash().toHex());
          return fate.get();
        }
        if (deadline.hasPassed()) {
          break;
        }
        deadline.sleep(pause);
      }
    } catch (JournalException e) {
      throw e;
    } catch (RuntimeException e) {
      throw unknown(String.valueOf(e.getMessage()), e);
    }
    throw unknown(
        "it was not confirmed within "
            + settings.timeout().toMillis() / 1000.0
            + " s"
            + lastProblem,
        null);
  }

  private Optional<Fate> poll() {
    try {
      Optional<Fate> own = ownReceipt();
      if (lastSeen != null && own.filter(fate -> fate.mined().equals(lastSeen)).isEmpty()) {
        LOG.warn(
            "transaction {} is no longer in block {}: a reorg, or a node that lags",
            lastSeen.hash(),
            lastSeen.blockNumber());
      }
      lastSeen = own.map(Fate::mined).orElse(null);
      if (own.isPresent()) {
        return own.filter(fate -> isConfirmed(fate.mined()));
      }
      // The last poll looks at the nonce too, however short the time-out.
      return deadline.hasPassed()
              || nextTending.hasPassed()
              || (settings.feeCap() != null && nextBump.hasPassed())
          ? tend()
          : Optional.empty();
    } catch (RpcException e) {
      lastProblem = " (" + e.getMessage() + ")";
      return Optional.empty();
    }
  }

  private Optional<Fate> ownReceipt() {
    for (SignedTransaction version : pending.versions()) {
      Optional<Mined> mined = node.receipt(version.hash());
      if (mined.isPresent()) {
        return Optional.of(
            new Fate(version.cancellation() ? Holder.CANCELLATION : Holder.WRITE, mined.get()));
      }
    }
    return Optional.empty();
  }

  private boolean isConfirmed(Mined mined) {
    return settings.confirmations() == 1
        || (node.blockNumber() - mined.blockNumber() + 1 >= settings.confirmations()
            && node.blockHash(mined.blockNumber()).equals(Optional.of(mined.blockHash())));
  }

  /** With no receipt in sight: see who has the nonce, or else keep the transaction in the pool. */
  private Optional<Fate> tend() {
    nextTending = Deadline.after(TEND_EVERY);
    long head = node.blockNumber();
    Address from = signing.signer().address();
    if (node.transactionCount(from, "latest") > pending.nonce) {
      lastProblem =
          " (its nonce is used, and the node does not show by what; try an archive node, or see Bundle.abandon)";
      return search.find(head).flatMap(this::judge);
    }
    if (nextBump.hasPassed() && settings.feeCap() != null) {
      nextBump = Deadline.after(settings.bumpAfter());
      if (!pending.contested && bump()) {
        return Optional.empty();
      }
    }
    if (node.transaction(pending.newest().hash()).isEmpty()) {
      note(Broadcast.once(node, pending.newest()));
    }
    return Optional.empty();
  }

  private Optional<Fate> judge(Node.Seen holder) {
    String hash = holder.hash().toHex();
    if (pending.hashes().contains(hash)) {
      return Optional.empty();
    }
    // A wallet's "speed up" does what our write does under another hash. Sending again would pay
    // twice.
    boolean spedUp =
        !pending.contested
            && holder.message().equals(pending.message)
            && !pending.log.belongsToAnother(hash)
            && account.signerOf(hash).isEmpty();
    return node.receipt(hash)
        .filter(this::isConfirmed)
        .map(
            mined ->
                new Fate(
                    spedUp && mined.blockNumber() > signedAt() ? Holder.WRITE : Holder.STRANGER,
                    mined));
  }

  private long signedAt() {
    return Offer.of(pending.versions().get(0)).block();
  }

  private boolean bump() {
    Fees market = Fees.suggest(node, node.block("latest", false), settings);
    SignedTransaction bumped;
    synchronized (pending) {
      SignedTransaction newest = pending.newest();
      Offer offer = Offer.of(newest);
      Optional<Fees> fees = offer.fees().replacement(market, settings.feeCap());
      Message message =
          newest.cancellation() ? Sender.cancellation(signing.signer().address()) : pending.message;
      if (fees.isEmpty()) {
        lastProblem = " (its fees have reached the cap)";
        return false;
      }
      bumped =
          signing.sign(
              message,
              pending.nonce,
              new Offer(offer.gasLimit(), fees.get(), offer.block()),
              newest.cancellation());
      pending.add(bumped);
    }
    account.remember(bumped.hash(), pending);
    LOG.info("nonce {} is offered again with higher fees as {}", pending.nonce, bumped.hash());
    note(Broadcast.once(node, bumped));
    return true;
  }

  private void note(Broadcast result) {
    if (result instanceof Broadcast.Unanswered lost) {
      lastProblem = " (" + lost.failure().getMessage() + ")";
      nextTending =
          Deadline.after(Duration.ofMillis(node.rpc().pauseAfter(++unanswered, lost.failure())));
    } else if (result instanceof Broadcast.Refused refused) {
      lastProblem = " (" + refused.reason() + ")";
    } else if (result instanceof Broadcast.Accepted) {
      pending.contested = false;
      pending.accepted = true;
    }
  }

  private OutcomeUnknownException unknown(String why, @Nullable Throwable cause) {
    return new OutcomeUnknownException(
        "the outcome of transaction "
            + pending.newest().hash()
            + " (nonce "
            + pending.nonce
            + ") is unknown: "
            + why
            + ". It may still be mined; do not send it anew.",
        pending.hashes(),
        cause);
  }
}
