package dev.operationsgen.runtime.deployment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One application of a changeset, as a step. The config is no part of the step's identity, so that
 * after a failure a corrected config keeps the writes that were right; the others diverge.
 */
record Application<C>(Environment environment, String id, Changeset<C> changeset, C config) {
  private static final String VERIFY = "changeset:verify";

  /** An output, and the records that the datastore had under its keys. */
  record Result(ChangesetOutput output, DataStore replaced) {}

  /** The output as a journal keeps it. */
  private record Stored(
      JsonNode config,
      Map<String, JsonNode> dataStore,
      Map<String, JsonNode> replaced,
      boolean replacing,
      JsonNode addressBook,
      List<Proposal> proposals,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable List<ProposedJob> jobs,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable List<UnsignedMessage> messages) {}

  Result run(ExecuteOptions options) {
    JsonNode given = storedConfig();
    SelfContained<String, String, Stored> handler =
        (bundle, none, name) -> store(given, verifyAndApply(bundle, given));
    Sequence<String, String, Stored> apply =
        Sequence.of(ChangesetRecord.APPLY, "1.0.0", "Applies a changeset", Stored.class, handler);
    Report<Stored> report =
        environment.bundle().execute(apply.bind("", id), options.withIdempotencyKey(id));
    Stored stored = report.output();

    if (!StoredValues.canonical(stored.config()).equals(StoredValues.canonical(given))) {
      throw new JournalException(
          "changeset "
              + id
              + " has finished with another config, so nothing was sent; give the new change an id of its own",
          null);
    }
    List<Report<?>> reports =
        report.children().stream()
            .filter(child -> !Set.of(VERIFY, Deployments.FIND).contains(child.definition().id()))
            .toList();
    AddressBook addresses = AddressBook.fromJson(null, document(stored.addressBook()));
    return new Result(
        new ChangesetOutput(
            dataStore(stored.dataStore()),
            stored.replacing(),
            addresses,
            stored.proposals(),
            Objects.requireNonNullElse(stored.jobs(), List.of()),
            Objects.requireNonNullElse(stored.messages(), List.of()),
            reports),
        dataStore(stored.replaced()));
  }

  private DataStore dataStore(Map<String, JsonNode> files) {
    return DataStoreFiles.fromJson(null, name -> document(requireNonNull(files.get(name))));
  }

  private JsonNode storedConfig() {
    try {
      return StoredValues.store(config);
    } catch (IllegalArgumentException e) {
      throw new UnrecoverableException(
          "changeset " + id + ": its config cannot be stored: " + e.getMessage(), e);
    }
  }

  private ChangesetOutput verifyAndApply(Bundle bundle, JsonNode given) throws Exception {
    SelectorCheck.require(environment);
    // A step of its own, since the changeset's first writes may make its preconditions false.
    Operation<String, JsonNode, Void> verify =
        SelfContained.operation(
            VERIFY,
            "Verifies a changeset's preconditions",
            Void.class,
            (inner, none, input) -> {
              changeset.verify(environment.on(inner), config);
              return null;
            });
    bundle.execute(verify.bind("", given));
    Environment own = environment.on(bundle);
    ChangesetOutput output = Outputs.complete("changeset " + id, own, changeset.apply(own, config));
    // Throws now, while the changeset can still be corrected, if its records do not fit the stores.
    environment.after(output);
    return output;
  }

  private Stored store(JsonNode given, ChangesetOutput output) {
    DataStore replaced = environment.dataStore().underKeysOf(output.dataStore());
    return new Stored(
        given,
        DataStoreFiles.toJson(output.dataStore()),
        DataStoreFiles.toJson(replaced),
        output.isReplacing(),
        output.addressBook().toJson(),
        output.proposals(),
        output.jobs(),
        output.messages());
  }

  private Document.Value document(JsonNode json) {
    return Document.parseJson("the recorded output of changeset " + id, GoJson.write(json)).root();
  }
}
