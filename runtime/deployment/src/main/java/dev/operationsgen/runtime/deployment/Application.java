package dev.operationsgen.runtime.deployment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.internal.Document;
import dev.operationsgen.runtime.internal.StoredValues;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One application of a changeset, as a step. The config is no part of the step's identity, so that
 * after a failure a corrected config keeps the writes that were right; the others diverge.
 */
record Application<C>(Environment environment, String id, Changeset<C> changeset, C config) {
  private static final Logger LOG = LoggerFactory.getLogger(Changeset.class);

  /** The output as a journal keeps it. */
  private record Stored(
      JsonNode config,
      Map<String, JsonNode> dataStore,
      boolean replacing,
      JsonNode addressBook,
      List<Proposal> proposals) {}

  private record Call(ChainSelector chain, Transaction transaction) {}

  ChangesetOutput run(ExecuteOptions options) {
    JsonNode given = storedConfig();
    Sequence<String, String, Stored> apply =
        Sequence.of(
            "changeset:apply",
            "1.0.0",
            "Applies a changeset",
            Stored.class,
            (bundle, none, name) -> store(given, verifyAndApply(bundle, given)));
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
    return new ChangesetOutput(
        DataStoreFiles.fromJson(
            null, name -> document(requireNonNull(stored.dataStore().get(name)))),
        stored.replacing(),
        AddressBook.fromJson(null, document(stored.addressBook())),
        stored.proposals(),
        report.children().stream()
            .filter(child -> !child.definition().id().equals("changeset:verify"))
            .toList());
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
    // A step of its own, since the changeset's first writes may make its preconditions false.
    Operation<String, JsonNode, Void> verify =
        Operation.of(
            "changeset:verify",
            "1.0.0",
            "Verifies a changeset's preconditions",
            Void.class,
            (inner, none, input) -> {
              changeset.verify(environment.on(inner), config);
              return null;
            });
    bundle.execute(verify.bind("", given));
    Environment own = environment.on(bundle);
    ChangesetOutput output =
        requireNonNull(changeset.apply(own, config), "a changeset returns an output")
            .with(own.deployedRefs());
    requireProposed(bundle.prepared(), output.proposals());
    environment.on(bundle).after(output);
    return output;
  }

  private void requireProposed(List<PreparedWrite> prepared, List<Proposal> proposals) {
    List<Call> proposed = new ArrayList<>();
    for (Proposal proposal : proposals) {
      if (!(proposal instanceof TimelockProposal timelocked
          && timelocked.action() == TimelockProposal.Action.CANCEL)) {
        proposal
            .batches()
            .forEach(
                batch ->
                    batch
                        .calls()
                        .forEach(
                            call ->
                                proposed.add(new Call(batch.chainSelector(), call.transaction()))));
      }
    }
    List<String> leftOut = new ArrayList<>();
    for (PreparedWrite write : prepared) {
      if (!proposed.remove(call(write))) {
        leftOut.add(name(write));
      }
    }
    if (!leftOut.isEmpty()) {
      throw new UnrecoverableException(
          "changeset "
              + id
              + " prepared writes that are in none of its proposals:\n  "
              + String.join("\n  ", leftOut));
    }
    prepared.stream()
        .filter(write -> proposed.contains(call(write)))
        .forEach(
            write ->
                Warnings.warn(
                    LOG,
                    "changeset "
                        + id
                        + " proposes "
                        + name(write)
                        + " more often than it prepared it"));
  }

  private static Call call(PreparedWrite write) {
    return new Call(write.chainSelector(), ProposedCall.of(write).transaction());
  }

  private static String name(PreparedWrite write) {
    return write.operationId() + " at " + write.to() + " on chain " + write.chainSelector();
  }

  private static Stored store(JsonNode config, ChangesetOutput output) {
    return new Stored(
        config,
        DataStoreFiles.toJson(output.dataStore()),
        output.isReplacing(),
        output.addressBook().toJson(),
        output.proposals());
  }

  private Document.Value document(JsonNode json) {
    return Document.parseJson("the recorded output of changeset " + id, json.toString()).root();
  }
}
