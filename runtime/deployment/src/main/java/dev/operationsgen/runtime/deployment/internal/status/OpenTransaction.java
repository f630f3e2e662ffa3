package dev.operationsgen.runtime.deployment.internal.status;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.internal.offchain.ChangeStep;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A transaction of a journal's that may be on its way. */
public record OpenTransaction(
    String id, ChainSelector chain, String summary, List<SignedTransaction> versions) {
  public static List<OpenTransaction> in(Collection<ChangesetRecord> records) {
    return records.stream()
        .flatMap(
            record ->
                record.unresolved().stream()
                    .map(
                        write ->
                            new OpenTransaction(
                                record.id(),
                                write.write().chain(),
                                write.write().summary(),
                                write.open())))
        .toList();
  }

  public SignedTransaction newest() {
    return versions.get(versions.size() - 1);
  }

  /** Returns its call, without the facts that only tell it from similar ones. */
  public String call() {
    return summary.replaceFirst(" from \\w{32,44}, (\\d+ bytes )?with hash 0x\\p{XDigit}{8}$", "");
  }

  /** Returns whether it is a request to the Job Distributor, which has no chain or nonce. */
  public boolean isOffchain() {
    return chain.equals(ChangeStep.PLACE);
  }

  /** Returns nothing for one that has none, such as Solana's. */
  public Optional<Long> nonce() {
    return Optional.of(newest().slot())
        .filter(slot -> slot.matches("\\d{1,18}"))
        .map(Long::valueOf);
  }
}
