package dev.operationsgen.runtime.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Free JSON about a contract, a chain (no address) or the environment (no chain either). */
record Metadata(@Nullable ChainSelector chain, @Nullable String address, JsonNode json) {
  Metadata {
    json = StoredValues.sorted(json);
  }

  RecordKey key() {
    return new RecordKey(chain, address == null ? List.of() : List.of(address));
  }

  @Override
  public String toString() {
    return "metadata "
        + Printable.shortened(json.toString(), 200)
        + (address == null ? "" : " of " + address)
        + (chain == null ? "" : " on chain " + chain);
  }
}
