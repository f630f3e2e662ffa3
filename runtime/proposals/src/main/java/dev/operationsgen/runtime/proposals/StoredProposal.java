package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import dev.operationsgen.runtime.ChainSelector;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/** A proposal as a journal keeps it: its file, and the chain ids that the file leaves out. */
record StoredProposal(JsonNode file, Map<ChainSelector, Long> chainIds) {
  static StoredProposal of(Proposal proposal) {
    if (proposal instanceof McmsProposal mcms) {
      return new StoredProposal(mcms.file.json(), new TreeMap<>(mcms.chainIds));
    }
    return (proposal instanceof SafeBatch safe ? safe.file : ((TimelockOperation) proposal).file)
        .stored();
  }

  Proposal restore() {
    if (file.has("kind")) {
      return McmsProposal.of(McmsFile.parse(file), chainIds);
    }
    BuilderFile batch = BuilderFile.restore(chainIds.keySet().iterator().next(), file);
    return batch.own(BuilderFile.TIMELOCK).isObject()
        ? new TimelockOperation(batch)
        : new SafeBatch(batch, null);
  }

  static final class Writer extends JsonSerializer<Proposal> {
    @Override
    public void serialize(Proposal proposal, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      provider.defaultSerializeValue(of(proposal), json);
    }
  }

  static final class Reader extends JsonDeserializer<Proposal> {
    @Override
    public Proposal deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      return context.readValue(json, StoredProposal.class).restore();
    }
  }
}
