package dev.operationsgen.runtime.deployment.internal.proposal;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.deployment.internal.status.FiledMessage;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.SolanaChain;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The file of an unsigned Solana message, which its changeset's journal knows by its name. */
public record MessageFile(Site site, Path file) {
  public static boolean isOne(Path file) {
    return Document.readJson(file).root().json().has("base58");
  }

  private List<FiledMessage> all() {
    return site.ledger().ids().stream()
        .flatMap(id -> FiledMessage.of(site.ledger(), site.ledger().record(id)).stream())
        .toList();
  }

  public FiledMessage filed() {
    return all().stream()
        .filter(each -> Objects.equals(each.file().getFileName(), file.getFileName()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no changeset of environment " + site.file().name() + " has made " + file));
  }

  /** Checks that a transaction has run it, and notes that in its step's journal. */
  public FiledMessage executedIn(List<String> signatures) {
    if (signatures.size() != 1) {
      throw new IllegalArgumentException("a message runs in one transaction; name that one");
    }
    return site.ledger().locked("noting an execution", held -> note(held, signatures.get(0)));
  }

  private FiledMessage note(Ledger.Held held, String signature) {
    FiledMessage own = filed();
    ChainSelector selector = own.message().chainSelector();
    ChainEntry chain =
        site.file()
            .chain(selector)
            .orElseThrow(
                () -> new IllegalArgumentException(site.file().noSuchChain(selector.toString())));
    if (own.message().requireExecutedIn((SolanaChain) site.anyReader(chain), signature)
        <= own.firstSlot()) {
      throw new OperationException("transaction " + signature + " is older than this message");
    }
    for (FiledMessage other : all()) {
      boolean sharesAnInstruction =
          !Collections.disjoint(other.message().instructions(), own.message().instructions());
      if (!other.file().equals(own.file())
          && other.signature().equals(Optional.of(signature))
          && sharesAnInstruction) {
        throw new OperationException(
            "transaction "
                + signature
                + " has run "
                + other.file()
                + ", and cannot count for both");
      }
    }
    if (!own.isExecuted()) {
      held.journaled(
          own.id(),
          bundle -> {
            Marks.executed(bundle, own.number(), List.of(signature));
            return own;
          });
    }
    return filed();
  }
}
