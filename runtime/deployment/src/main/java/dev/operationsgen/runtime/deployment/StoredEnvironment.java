package dev.operationsgen.runtime.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.evm.internal.Printable;
import dev.operationsgen.runtime.internal.BundleAccess;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An environment that lives in a folder: {@code environment.yaml}, and beside it the stores, one
 * journal per changeset, proposals, reports and the view. Closing it closes its chains.
 */
public final class StoredEnvironment implements AutoCloseable {
  private final Path folder;
  private final String name;
  private final List<Chain> chains;

  private StoredEnvironment(Path folder, String name, List<Chain> chains) {
    this.folder = folder;
    this.name = name;
    this.chains = chains;
  }

  /**
   * Reads the folder and connects to its chains. Stores that do not exist yet are empty.
   *
   * @throws InvalidFileException if a file is wrong, a variable is not set, or a node has the wrong
   *     chain id
   */
  public static StoredEnvironment load(Path folder) {
    return load(folder, System.getenv());
  }

  /**
   * Like {@link #load(Path)}.
   *
   * @param variables in place of the process's environment variables
   * @param others chains that the file cannot describe: another family's, or one with a KMS signer
   */
  public static StoredEnvironment load(
      Path folder, Map<String, String> variables, Chain... others) {
    EnvironmentFile file = new EnvironmentFile(folder, variables);
    StoredEnvironment stored =
        new StoredEnvironment(
            folder,
            file.name(),
            Stream.concat(file.connect().stream(), Arrays.stream(others)).toList());
    try {
      stored.environment();
      return stored;
    } catch (RuntimeException e) {
      stored.close();
      throw e;
    }
  }

  /**
   * Returns the environment with the stores as they are on disk now, for reading: its bundle
   * refuses writes.
   */
  public Environment environment() {
    return environment(BundleAccess.get().readOnly());
  }

  private Environment environment(Bundle bundle) {
    return Environment.of(
        name,
        chains,
        DataStoreFiles.loadOrEmpty(dataStore()),
        AddressBook.loadOrEmpty(addressBook()),
        bundle);
  }

  /**
   * Applies a changeset under a journal, and then saves its records, proposals and reports. With
   * the same id, a later call resumes; once it has finished, that sends and saves nothing more.
   *
   * @param id names this change for good, and its files: letters, digits, {@code _}, {@code -} and
   *     {@code .}
   * @throws JournalException if the id has finished with another config
   */
  public <C> ChangesetOutput apply(String id, Changeset<C> changeset, C config) {
    return apply(id, changeset, config, ExecuteOptions.defaults());
  }

  /** Like {@link #apply(String, Changeset, Object)}, with a retry policy or leave to diverge. */
  public <C> ChangesetOutput apply(
      String id, Changeset<C> changeset, C config, ExecuteOptions options) {
    if (!id.matches("\\w[\\w.-]{0,99}")) {
      throw new IllegalArgumentException(
          "a changeset's id names files, so it has up to 100 letters, digits, _, - and .: "
              + Printable.of(id));
    }
    try (Bundle bundle = Bundle.journaled(folder.resolve("journals/" + id + ".journal"))) {
      Application.Result result;
      try {
        result = new Application<>(environment(bundle), id, changeset, config).run(options);
      } finally {
        // The changeset's own run checks that its proposals hold these, so closing need not warn of
        // them.
        bundle.prepared();
      }
      ChangesetOutput output = result.output();
      // Recorded, so that a rerun does not bring back what later changes have replaced.
      Operation<String, JsonNode, Void> save =
          Operation.of(
              "changeset:save",
              "1.0.0",
              "Saves a changeset's output",
              Void.class,
              (inner, none, input) -> {
                result.replaced().mergeReplacing(output.dataStore()).save(dataStore());
                save(id, output);
                return null;
              });
      bundle.execute(
          save.bind("", StoredValues.store(output.reports().stream().map(Report::id).toList())));
      return output;
    }
  }

  private void save(String id, ChangesetOutput output) {

    if (!output.addressBook().equals(AddressBook.empty())) {
      output.addressBook().save(addressBook());
    }
    for (int i = 0; i < output.proposals().size(); i++) {
      Proposal proposal = output.proposals().get(i);
      String kind =
          proposal instanceof SafeBatch
              ? "safe_batch"
              : proposal instanceof TimelockProposal ? "mcms_timelock_proposal" : "mcms_proposal";
      proposal.save(folder.resolve("proposals/" + id + "_" + kind + "_" + i + ".json"));
    }
    DurableFiles.save(
        folder.resolve("operations_reports/" + id + "-reports.json"),
        Report.toJson(output.reports()));
  }

  /** Writes a view to {@code state.json}, whole or not at all, and returns that file. */
  public Path saveView(View view) {
    Path file = folder.resolve("state.json");
    DurableFiles.save(file, view.toJson(environment()));
    return file;
  }

  private Path dataStore() {
    return folder.resolve("datastore");
  }

  private Path addressBook() {
    return folder.resolve("addresses.json");
  }

  @Override
  public void close() {
    chains.forEach(Chain::close);
  }
}
