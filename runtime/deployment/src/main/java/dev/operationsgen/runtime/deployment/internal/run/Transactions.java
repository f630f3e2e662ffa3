package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.status.OpenTransaction;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.send.Expiry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The open transactions of an environment's journals, and the two ways to end one. */
public record Transactions(Site site) {
  public List<OpenTransaction> open() {
    return OpenTransaction.in(site.ledger().ids().stream().map(site.ledger()::record).toList());
  }

  public OpenTransaction find(String hash) {
    return open().stream()
        .filter(
            each ->
                each.versions().stream().anyMatch(version -> version.hash().equalsIgnoreCase(hash)))
        .findFirst()
        // The argument is not quoted, since a key looks just like a hash.
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no journal has an open transaction with this hash; see 'operations tx list'"));
  }

  /** Returns whether it can no longer take effect; if not, it has. */
  public boolean cancel(String hash) {
    return underItsJournal(
        hash,
        (open, bundle) -> {
          if (chainOf(open).isSolana()) {
            throw new OperationException(
                "Solana cannot outbid a transaction, which expires about a minute after it was signed. Apply again, which finds out what has become of it.");
          }
          return site.sender(chainOf(open)).cancel(bundle, hash);
        });
  }

  /** Lets its step be signed anew, unless the chain shows that this would be wrong. */
  public void abandon(String hash) {
    underItsJournal(
        hash,
        (open, bundle) -> {
          if (open.isOffchain()) {
            outwaitRequests();
          } else {
            requireDead(open);
          }
          bundle.abandon(open.newest().hash());
          return open;
        });
  }

  /**
   * After one whole deadline the service has dropped a request, or shows it to the step's next
   * look.
   */
  private void outwaitRequests() {
    if (site.file().offchain().isPresent()) {
      Duration timeout = site.offchain().distributor().get().timeout();
      try {
        Thread.sleep(timeout.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new OperationException("it was interrupted, and the request stays open", e);
      }
    }
  }

  private void requireDead(OpenTransaction open) {
    Chain chain = site.anyReader(chainOf(open));
    for (Map<String, String> facts :
        site.ledger().record(open.id()).journal().fingerprints(open.chain())) {
      chain
          .differenceFrom(facts)
          .ifPresent(
              why -> {
                throw new OperationException("this is not the chain that it was sent on: " + why);
              });
    }
    if (chain instanceof SolanaChain solana) {
      Expiry.of(open.newest()).requireLapsed(SolanaInternals.clusterOf(solana));
    } else {
      requireNonceUsed(open, Connections.node((EvmChain) chain));
    }
  }

  private static void requireNonceUsed(OpenTransaction open, Node node) {
    SignedTransaction newest = open.newest();
    if (node.ask(Eth.transactionCount(Address.of(newest.account()), Eth.LATEST)).require()
        <= Long.parseLong(newest.slot())) {
      throw new OperationException(
          "its nonce "
              + newest.slot()
              + " is not used, so it can still be mined. Apply again to wait for it, or use 'operations tx cancel'.");
    }
    if (open.versions().stream()
        .anyMatch(version -> node.ask(Eth.receipt(version.hash())).require().isPresent())) {
      throw new OperationException(
          "it has been mined, so it cannot be abandoned. Apply again, which takes it up.");
    }
  }

  private ChainEntry chainOf(OpenTransaction open) {
    if (open.isOffchain()) {
      throw new OperationException(
          "a request to the Job Distributor cannot be outbid. Apply again, which looks for it.");
    }
    return site.file()
        .chain(open.chain())
        .orElseThrow(
            () -> new IllegalArgumentException(site.file().noSuchChain(open.chain().toString())));
  }

  private <T> T underItsJournal(String hash, BiFunction<OpenTransaction, Bundle, T> work) {
    return site.ledger()
        .locked(
            "ending a transaction",
            held -> {
              OpenTransaction open = find(hash);
              return held.journaled(open.id(), bundle -> work.apply(open, bundle));
            });
  }
}
