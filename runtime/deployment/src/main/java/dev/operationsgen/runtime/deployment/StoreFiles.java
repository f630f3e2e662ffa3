package dev.operationsgen.runtime.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetRecord;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.nio.file.Path;

/** Where an environment's folder keeps its stores, and how a changeset's output gets there. */
final class StoreFiles {
  private StoreFiles() {}

  /** Recorded, so that a rerun does not bring back what later changes have replaced. */
  static ChangesetOutput save(Environment before, ChangesetFiles files, Application.Result result) {
    ChangesetOutput output = result.output();
    Operation<String, JsonNode, Void> save =
        SelfContained.operation(
            ChangesetRecord.SAVE,
            "Saves a changeset's output",
            Void.class,
            (inner, none, input) -> {
              // Since a run that was cut off here, another changeset may have filed its contracts.
              result
                  .replaced()
                  .mergeReplacing(before.dataStore().withSameAddressesAs(output.dataStore()))
                  .mergeReplacing(output.dataStore())
                  .save(dataStore(files.folder()));
              if (!output.addressBook().equals(AddressBook.empty())) {
                output.addressBook().save(addressBook(files.folder()));
              }
              files.save(output);
              return null;
            });
    before
        .bundle()
        .execute(
            save.bind("", StoredValues.store(output.reports().stream().map(Report::id).toList())));
    return output;
  }

  static Path dataStore(Path folder) {
    return folder.resolve("datastore");
  }

  static Path addressBook(Path folder) {
    return folder.resolve("addresses.json");
  }
}
