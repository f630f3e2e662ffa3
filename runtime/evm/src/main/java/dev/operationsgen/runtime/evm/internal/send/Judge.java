package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Block;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says from blocks alone what has become of a nonce. No word of a node's takes part. */
record Judge(Node node, Account account, Deadline deadline, long head) {
  private static final Logger LOG = LoggerFactory.getLogger(Judge.class);

  /** Notes the receipts of a flight's versions, and decides if one of them is deep enough. */
  void byReceipts(Flight flight, Map<SignedTransaction, Answer<Optional<Mined>>> receipts) {
    Mined before = flight.lastSeen;
    flight.lastSeen = null;
    receipts.forEach(
        (version, answer) -> {
          // One version's error must not hide the others.
          answer.error().ifPresent(error -> flight.problem = error.explanation());
          if (answer.error().isEmpty() && flight.isOpen()) {
            answer.get().ifPresent(mined -> byReceipt(flight, version, mined));
          }
        });
    if (before != null && !before.equals(flight.lastSeen)) {
      LOG.warn(
          "transaction {} is no longer in block {}: a reorg, or a node that lags",
          before.hash(),
          before.blockNumber());
    }
  }

  private void byReceipt(Flight flight, SignedTransaction version, Mined mined) {
    flight.lastSeen = mined;
    flight.showProgress(Math.max(1, head - mined.blockNumber() + 1));
    if (isConfirmed(flight, mined.blockNumber(), mined.blockHash())) {
      Flight.Holder holder = holderIfOurs(flight, version, mined.blockNumber(), mined.blockHash());
      flight.fate = new Flight.Fate(holder, version.hash(), mined.blockNumber(), mined);
    }
  }

  /** An equal write of another program can have our very bytes, if a node gave us a stale nonce. */
  private Flight.Holder holderIfOurs(
      Flight flight, SignedTransaction version, long block, Bytes hash) {
    Offer first = flight.pending.firstOffer();
    if (first.blockHash() != null && predates(block, hash, first)) {
      return Flight.Holder.STRANGER;
    }
    return version.cancellation() ? Flight.Holder.CANCELLATION : Flight.Holder.WRITE;
  }

  /**
   * Returns whether a block is the one that an offer was priced at, or an ancestor of that. Heights
   * do not show it: after a reorg, an earlier one can hold what was signed later.
   */
  private boolean predates(long number, Bytes hash, Offer offer) {
    if (number > offer.block() || offer.blockHash() == null) {
      return number <= offer.block();
    }
    if (number == offer.block()) {
      return hash.toHex().equals(offer.blockHash());
    }
    Questions questions = node.questions();
    List<Answer<Optional<Block>>> answers =
        LongStream.rangeClosed(number, offer.block())
            .mapToObj(each -> questions.add(Eth.header(Json.hex(each))))
            .toList();
    List<Block> line = answers.stream().flatMap(answer -> answer.require().stream()).toList();
    if (line.size() < answers.size()
        || !line.get(0).hash().equals(hash)
        || !Block.areLinked(line)) {
      throw new RpcException(
          "the node does not show one chain from block " + number + " to " + offer.block(), null);
    }
    return line.get(line.size() - 1).hash().toHex().equals(offer.blockHash());
  }

  /** Looks for what holds a nonce that is used, although no version has a receipt. */
  void byBlocks(Flight flight, Address from) {
    Pending pending = flight.pending;
    if (flight.search == null) {
      flight.search = new NonceSearch(from, pending.nonce, pending.firstOffer().block());
      flight.problem =
          "its nonce is used, and the node does not show by what; try an archive node, or see"
              + " Bundle.abandon";
    }
    flight.search.find(node, head, deadline).ifPresent(found -> byHolder(flight, found));
  }

  private void byHolder(Flight flight, NonceSearch.Found found) {
    String hash = found.transaction().hash().toHex();
    long block = found.block().number();
    flight.problem = "transaction " + hash + " has its nonce, in block " + block;
    if (!isConfirmed(flight, block, found.block().hash())) {
      return;
    }
    Flight.Holder holder =
        flight.pending.versions().stream()
            .filter(version -> version.hash().equals(hash))
            .findFirst()
            .map(version -> holderIfOurs(flight, version, block, found.block().hash()))
            .orElseGet(
                () ->
                    isSpedUp(flight.pending, found) ? Flight.Holder.WRITE : Flight.Holder.STRANGER);
    Mined receipt = holder == Flight.Holder.WRITE ? receiptOf(hash, block).orElse(null) : null;
    if (holder == Flight.Holder.WRITE && receipt == null) {
      flight.pending.log.seenMined();
      flight.problem =
          "it is in block "
              + block
              + " as "
              + hash
              + ", but the node gives no receipt; ask one that has indexed that block";
    } else {
      flight.fate = new Flight.Fate(holder, hash, block, receipt);
    }
  }

  /** A wallet's "speed up" does what our write does. Sending that again would pay twice. */
  private boolean isSpedUp(Pending pending, NonceSearch.Found found) {
    String hash = found.transaction().hash().toHex();
    return pending.mayBeOut
        && found.transaction().message().equals(pending.message)
        && !pending.log.belongsToAnother(hash)
        && account.signerOf(hash).isEmpty()
        && !predates(found.block().number(), found.block().hash(), pending.firstOffer());
  }

  private Optional<Mined> receiptOf(String hash, long block) {
    Answer<Optional<Mined>> indexed = node.ask(Eth.receipt(hash));
    return (indexed.error().isEmpty() ? indexed.get() : Optional.<Mined>empty())
        .or(() -> node.ask(Eth.receiptInBlock(hash, block)).ifOffered().flatMap(found -> found));
  }

  boolean isDeepEnough(Flight flight, long block) {
    return flight.settings.confirmations() == 1
        || head - block + 1 >= flight.settings.confirmations();
  }

  private boolean isConfirmed(Flight flight, long block, Bytes hash) {
    return isDeepEnough(flight, block)
        && (flight.settings.confirmations() == 1
            || node.blockHash(block).equals(Optional.of(hash)));
  }
}
