package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.offchain.Offchain;
import java.util.List;
import java.util.function.Function;

/**
 * Where steps run: an environment's folder and chains, or copies of both.
 *
 * @param file the real environment's, whose folder all messages name
 */
record Venue(
    EnvironmentFile file,
    Ledger.Held held,
    Function<ChainEntry, Chain> chains,
    Offchain offchain,
    boolean isFork) {
  Environment environment(List<ChainEntry> entries, Offchain.Listener listener, Bundle bundle) {
    return Stores.environment(
        held.ledger().folder(),
        file.name(),
        entries.stream().map(chains).toList(),
        file.selectors(),
        offchain.heardBy(listener),
        bundle);
  }

  String withRealPaths(String message) {
    return message.replace(held.ledger().folder().toString(), file.folder().toString());
  }
}
