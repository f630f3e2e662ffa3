package dev.operationsgen.runtime.deployment.internal.verify;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.evm.internal.send.TransactionSigning;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.journal.StoredReport;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A contract that an environment has on a chain.
 *
 * @param contract the name of its source's contract, which for a proxy is not its type
 * @param initCode absent unless a journal has the transaction that made it
 * @param isOurs whether a journal has deployed or adopted it
 */
public record Deployed(AddressRef ref, String contract, Optional<Bytes> initCode, boolean isOurs) {
  /** Returns the datastore's, and those that only a journal has. */
  static List<Deployed> on(ChainEntry chain, Site site) {
    Map<Address, Deployed> all = new LinkedHashMap<>();
    for (AddressRef ref :
        site.reading(List.of()).dataStore().addresses().on(chain.selector()).list()) {
      all.putIfAbsent(Address.of(ref), new Deployed(ref, ref.type(), Optional.empty(), false));
    }
    for (String id : site.ledger().ids()) {
      site.ledger().record(id).journal().writesIn(StepKeys.ROOT).stream()
          .filter(
              step -> !step.results().isEmpty() && step.write().chain().equals(chain.selector()))
          .filter(step -> step.write().summary().startsWith(Intent.DEPLOY))
          .map(Deployed::of)
          .forEach(
              made ->
                  all.merge(
                      Address.of(made.ref()),
                      made,
                      (known, own) -> own.initCode().isEmpty() && known.isOurs() ? known : own));
    }
    return List.copyOf(all.values());
  }

  private static Deployed of(StepState step) {
    StoredReport report = step.newestResult().orElseThrow().report().get();
    return new Deployed(
        requireNonNull(StoredValues.restore(report.output(), AddressRef.class)),
        report.definition().description().replaceFirst("^Deploys ", ""),
        step.signed()
            .map(TransactionSigning::messageOf)
            // A factory's calldata begins with the salt.
            .map(
                message ->
                    message.data().slice(message.to() == null ? 0 : 32, message.data().size())),
        true);
  }

  boolean isCalled(String word) {
    return contract.equals(word) || ref.type().equals(word) || ref.address().equalsIgnoreCase(word);
  }
}
