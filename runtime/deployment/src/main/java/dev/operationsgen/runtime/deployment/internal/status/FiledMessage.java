package dev.operationsgen.runtime.deployment.internal.status;

import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.script.Marks;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A changeset's unsigned message for a Solana multisig.
 *
 * @param number among its changeset's proposals and messages, in that order
 * @param signature that of the transaction that has run it, once the user has named one
 */
public record FiledMessage(
    String id,
    int number,
    Path file,
    UnsignedMessage message,
    long firstSlot,
    Optional<String> signature) {
  public static List<FiledMessage> of(Ledger ledger, ChangesetRecord record) {
    List<UnsignedMessage> messages = record.isSaved() ? record.messages() : List.of();
    int first = messages.isEmpty() ? 0 : record.proposals().size();
    return IntStream.range(0, messages.size())
        .mapToObj(
            i ->
                new FiledMessage(
                    record.id(),
                    first + i,
                    ledger.files(record.id()).message(i),
                    messages.get(i),
                    Marks.firstBlock(record, messages.get(i).chainSelector()),
                    Marks.executions(record, first + i).stream().findFirst()))
        .toList();
  }

  public boolean isExecuted() {
    return signature.isPresent();
  }
}
