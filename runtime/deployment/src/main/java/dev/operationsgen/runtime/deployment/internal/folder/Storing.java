package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.offchain.Offchain;
import java.nio.file.Path;
import java.util.Set;

/** The side of an {@link Environment} that only {@link Stores} reaches. */
public abstract class Storing {
  protected abstract Environment withStoresOf(
      Path folder, Set<ChainSelector> all, Offchain offchain);

  protected abstract <C> ChangesetOutput applyAndSave(Stores.Change<C> change);
}
