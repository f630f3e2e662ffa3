package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.View;
import dev.operationsgen.runtime.deployment.internal.offchain.Offchain;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Applies changesets to the stores of a folder. */
public final class Stores {
  /**
   * One application.
   *
   * @param beforeSave comes once the journal has the output, and before any file has
   */
  public record Change<C>(
      ChangesetFiles files,
      Changeset<C> changeset,
      C config,
      ExecuteOptions options,
      Consumer<ChangesetOutput> beforeSave) {}

  private Stores() {}

  /**
   * Returns an environment with the stores as they are on disk now.
   *
   * @param all the selectors of the folder's chains, of which it may be given only some
   */
  public static Environment environment(
      Path folder,
      String name,
      List<? extends Chain> chains,
      Set<ChainSelector> all,
      Offchain offchain,
      Bundle bundle) {
    Storing empty = Environment.of(name, chains, DataStore.empty(), AddressBook.empty(), bundle);
    return empty.withStoresOf(folder, all, offchain);
  }

  /** Likewise, with a bundle that refuses writes. */
  public static Environment forReading(
      Path folder, String name, List<? extends Chain> chains, Offchain offchain) {
    Bundle bundle = Bundle.inMemory();
    Run.of(bundle).forbidWrites();
    return environment(folder, name, chains, Set.of(), offchain, bundle);
  }

  public static DataStore dataStore(Path folder) {
    return forReading(folder, "", List.of(), Offchain.none("", List.of())).dataStore();
  }

  public static <C> ChangesetOutput apply(Storing environment, Change<C> change) {
    return environment.applyAndSave(change);
  }

  public static Path saveView(Path folder, View view, Environment environment) {
    Path file = folder.resolve("state.json");
    DurableFiles.save(file, view.toJson(environment));
    return file;
  }

  /** Returns the call proxy that shares a timelock's qualifier, or with none, the timelock. */
  public static Address executorOf(DataStore store, ChainSelector chain, Address timelock) {
    AddressQuery onChain = store.addresses().on(chain);
    String qualifier =
        onChain.address(timelock.toString()).list().stream()
            .map(AddressRef::qualifier)
            .findFirst()
            .orElse("");
    AddressQuery proxies = onChain.type("CallProxy");
    if (!qualifier.isEmpty() || !proxies.qualifier(qualifier).list().isEmpty()) {
      proxies = proxies.qualifier(qualifier);
    }
    return proxies.list().isEmpty() ? timelock : Address.of(proxies.one());
  }
}
