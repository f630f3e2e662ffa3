package dev.operationsgen.runtime.evm.internal;

import static dev.operationsgen.runtime.evm.internal.TransactionSigning.nonceOf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.TransactionRefusedException;
import dev.operationsgen.runtime.evm.TransactionReplacedException;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends each write at most once: sign, record, broadcast, and then follow the nonce to its end. */
public final class Sender {
  private static final Logger LOG = LoggerFactory.getLogger(Sender.class);
  private static final long PLAIN_TRANSFER_GAS = 21_000;
  private static final long EIP_7825_GAS_CAP = 1 << 24;
  private static final int MAX_LOST_RACES = 8;

  private record Launch(Pending pending, Broadcast broadcast) {}

  private final Node node;
  private final TransactionSigning signing;
  private final Address from;
  private @Nullable Account account;

  public Sender(Node node, Signer signer) {
    this.node = node;
    this.signing = new TransactionSigning(signer, node.rpc().chainId());
    this.from = signer.address();
  }

  public Address address() {
    return from;
  }

  /**
   * Returns the receipt of the write, which may have reverted.
   *
   * @throws NodeError if estimating its gas fails
   */
  public Mined send(Message message, SendSettings settings, WriteLog log) {
    List<SignedTransaction> open = log.open();
    if (!open.isEmpty()) {
      Follower.Fate fate =
          follow(
              resume(new Pending(nonceOf(open.get(0)), log, message, open), message, settings),
              settings);
      if (fate.holder() == Follower.Holder.WRITE) {
        return fate.mined();
      }
    }
    for (int race = 1; ; race++) {
      Launch launch = launch(message, settings, log);
      Follower.Fate fate = follow(launch, settings);
      if (fate.holder() == Follower.Holder.WRITE) {
        return fate.mined();
      }
      // Losing a race for the nonce is chance. Losing it later is somebody's decision.
      if (launch.pending().accepted
          || fate.holder() == Follower.Holder.CANCELLATION
          || race == MAX_LOST_RACES) {
        throw new TransactionReplacedException(
            "transaction "
                + launch.pending().versions().get(0).hash()
                + " was "
                + (fate.holder() == Follower.Holder.CANCELLATION ? "cancelled" : "replaced")
                + " by "
                + fate.mined().hash());
      }
    }
  }

  private Launch launch(Message message, SendSettings settings, WriteLog log) {
    Offer offer = price(message, settings, log);
    Account own = account();
    own.lock.lock();
    try {
      return firstBroadcast(
          new Pending(own.freeNonce(node, log), log, message, List.of()), message, offer);
    } finally {
      own.lock.unlock();
    }
  }

  /** Takes up an open transaction. Whatever is signed here has the nonce that it already has. */
  private Launch resume(Pending pending, Message message, SendSettings settings) {
    if (!pending.log.wasRefused()) {
      account().keepOthersAlive(node, pending.log);
      account().follow(pending);
      Broadcast again = Broadcast.once(node, pending.newest());
      if (!(again instanceof Broadcast.Refused)
          || pending.newest().cancellation()
          || isKnown(pending)) {
        return new Launch(pending, again);
      }
      pending.log.refused();
      account().unfollow(pending);
    }
    Account own = account();
    own.lock.lock();
    try {
      if (!isKnown(pending)
          && own.freeNonce(node, pending.log) <= pending.nonce
          && !own.isInFlight(pending.nonce)) {
        return firstBroadcast(pending, message, price(message, settings, pending.log));
      }
      pending.contested = true;
      return new Launch(pending, new Broadcast.NonceTaken());
    } finally {
      own.lock.unlock();
    }
  }

  private boolean isKnown(Pending pending) {
    try {
      return pending.hashes().stream().anyMatch(hash -> node.transaction(hash).isPresent());
    } catch (RpcException e) {
      return true;
    }
  }

  private Launch firstBroadcast(Pending pending, Message message, Offer offer) {
    SignedTransaction signed = signing.sign(message, pending.nonce, offer, false);
    // Two equal writes under one nonce would be one transaction, which both would take for theirs.
    for (long gas = offer.gasLimit() + 1; isAnothers(signed.hash(), pending); gas++) {
      signed =
          signing.sign(message, pending.nonce, new Offer(gas, offer.fees(), offer.block()), false);
    }
    pending.add(signed);
    Broadcast broadcast = Broadcast.once(node, signed);
    if (broadcast instanceof Broadcast.Refused refused) {
      pending.log.refused();
      throw new TransactionRefusedException(
          "the node refused transaction "
              + signed.hash()
              + " of "
              + from
              + ", which offers "
              + offer.fees().max()
              + " wei per gas: "
              + refused.reason());
    }
    LOG.info("sent transaction {} with nonce {}", signed.hash(), pending.nonce);
    pending.contested = broadcast instanceof Broadcast.NonceTaken;
    account().follow(pending);
    return new Launch(pending, broadcast);
  }

  private boolean isAnothers(String hash, Pending pending) {
    return !pending.hashes().contains(hash)
        && (pending.log.belongsToAnother(hash) || account().isSpent(hash));
  }

  private Follower.Fate follow(Launch launch, SendSettings settings) {
    Pending pending = launch.pending();
    try {
      Follower.Fate fate =
          new Follower(node, signing, account(), pending, settings).await(launch.broadcast());
      if (fate.holder() != Follower.Holder.WRITE) {
        pending.end(fate.holder() == Follower.Holder.STRANGER ? Ending.REPLACED : Ending.CANCELLED);
      } else if (!fate.mined().succeeded()) {
        pending.end(Ending.REVERTED);
      }
      return fate;
    } finally {
      account().unfollow(pending);
    }
  }

  private Offer price(Message message, SendSettings settings, WriteLog log) {
    Long gasLimit = settings.gasLimit();
    if (gasLimit != null && log.revertedInEarlierRun()) {
      // Running a script again must not pay for the same revert again.
      node.call(message, "latest");
    }
    long estimate = gasLimit != null ? gasLimit : node.estimateGas(message);
    JsonNode block = node.block("latest", false);
    long ceiling =
        Node.quantity(block.path("gasLimit"))
            .min(
                BigInteger.valueOf(
                    estimate <= EIP_7825_GAS_CAP ? EIP_7825_GAS_CAP : Long.MAX_VALUE))
            .longValueExact();
    long gas =
        gasLimit != null
            ? gasLimit
            : Math.max(estimate, Math.min(ceiling, estimate + estimate / 5));
    return new Offer(
        gas,
        Fees.suggest(node, block, settings),
        Node.quantity(block.path("number")).longValueExact());
  }

  /**
   * Outbids a transaction with an empty one, and returns whether the write can no longer happen.
   */
  public boolean cancel(String hash, SendSettings settings, WriteLog log) {
    Pending pending = find(hash, log);
    Broadcast broadcast = new Broadcast.NonceTaken();
    if (node.transactionCount(from, "latest") <= pending.nonce) {
      JsonNode block = node.block("latest", false);
      Fees market = Fees.suggest(node, block, settings);
      long gas = Math.max(PLAIN_TRANSFER_GAS, estimateCancellation());
      SignedTransaction signed;
      synchronized (pending) {
        Offer offer = Offer.of(pending.newest());
        Fees fees =
            offer
                .fees()
                .replacement(market, settings.feeCap())
                .orElseThrow(
                    () ->
                        new TransactionRefusedException(
                            "cancelling " + hash + " needs fees above the fee cap"));
        signed =
            signing.sign(
                cancellation(from), pending.nonce, new Offer(gas, fees, offer.block()), true);
        pending.add(signed);
      }
      broadcast = Broadcast.once(node, signed);
    }
    account().follow(pending);
    Follower.Fate fate = follow(new Launch(pending, broadcast), settings);
    boolean happened = fate.holder() == Follower.Holder.WRITE && fate.mined().succeeded();
    if (happened) {
      pending.log.seenMined();
    }
    return !happened;
  }

  /** Follows an open transaction as it is, and returns its receipt if it took effect. */
  public Optional<Mined> settle(SendSettings settings, WriteLog log) {
    List<SignedTransaction> versions = log.open();
    Pending pending = pending(versions, log, TransactionSigning.messageOf(versions.get(0)));
    account().keepOthersAlive(node, log);
    account().follow(pending);
    Launch launch = new Launch(pending, Broadcast.once(node, pending.newest()));
    Optional<Mined> mined =
        Optional.of(follow(launch, settings.withoutBumps()))
            .filter(fate -> fate.holder() == Follower.Holder.WRITE && fate.mined().succeeded())
            .map(Follower.Fate::mined);
    mined.ifPresent(unused -> log.seenMined());
    return mined;
  }

  private long estimateCancellation() {
    try {
      return node.estimateGas(cancellation(from));
    } catch (NodeError e) {
      throw Rpc.failed("eth_estimateGas", e);
    }
  }

  private Pending find(String hash, WriteLog log) {
    Optional<Pending> known = account().signerOf(hash);
    if (known.isPresent() && account().isFollowed(known.get())) {
      return known.get();
    }
    List<SignedTransaction> versions = log.open();
    if (!versions.isEmpty()) {
      return pending(versions, log, TransactionSigning.messageOf(versions.get(0)));
    }
    return known.isPresent()
        ? pending(known.get().versions(), log, known.get().message)
        : askNodeFor(hash, log);
  }

  private Pending pending(List<SignedTransaction> versions, WriteLog log, Message message) {
    if (!versions.get(0).account().equals(from.toString())) {
      throw new IllegalArgumentException(
          "transaction " + versions.get(0).hash() + " is not from " + from);
    }
    return new Pending(nonceOf(versions.get(0)), log, message, versions);
  }

  private Pending askNodeFor(String hash, WriteLog log) {
    Node.Seen seen =
        node.transaction(hash)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "neither this process nor the node knows transaction " + hash));
    Offer offer = new Offer(0, seen.fees(), node.blockNumber());
    return pending(
        List.of(
            new SignedTransaction(
                String.valueOf(seen.message().from()),
                Long.toString(seen.nonce()),
                hash,
                "",
                false,
                offer.details())),
        log,
        seen.message());
  }

  static Message cancellation(Address account) {
    return new Message(account, account, Bytes.EMPTY, BigInteger.ZERO);
  }

  private synchronized Account account() {
    if (account == null) {
      account = Account.of(node, from);
    }
    return account;
  }
}
