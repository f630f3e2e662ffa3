package dev.operationsgen.runtime.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.nio.file.Files;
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
  static final String SAVE = "changeset:save";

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
    Bundle bundle = Bundle.inMemory();
    Run.of(bundle).forbidWrites();
    return environment(bundle);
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
   * Changesets of one folder take turns, so this first waits for any that is being applied.
   *
   * @param id names this change for good, and its files: letters, digits, {@code _}, {@code -} and
   *     {@code .}
   * @throws JournalException if the id has finished with another config, or without its journal
   */
  public <C> ChangesetOutput apply(String id, Changeset<C> changeset, C config) {
    return apply(id, changeset, config, ExecuteOptions.defaults());
  }

  /** Like {@link #apply(String, Changeset, Object)}, with a retry policy or leave to diverge. */
  public <C> ChangesetOutput apply(
      String id, Changeset<C> changeset, C config, ExecuteOptions options) {
    ChangesetFiles files = new ChangesetFiles(folder, id);
    return ApplyLock.holding(
        folder,
        id,
        lock -> {
          // Before an empty journal is made, which would be in the way of the real one.
          if (!Files.exists(files.journal())) {
            files.requireNoOutput();
          }
          try (Bundle bundle = Bundle.journaled(files.journal())) {
            Run run = Run.of(bundle);
            if (!run.read(journal -> journal.hasFinished(Application.APPLY))) {
              files.requireNoOutput();
            }
            run.share(lock, files.otherJournals());
            Environment environment = environment(bundle);
            try {
              return save(
                  environment,
                  files,
                  new Application<>(environment, id, changeset, config).run(options));
            } finally {
              // The changeset has checked that its proposals hold these, so closing need not warn.
              bundle.prepared();
            }
          }
        });
  }

  /** Recorded, so that a rerun does not bring back what later changes have replaced. */
  private ChangesetOutput save(
      Environment before, ChangesetFiles files, Application.Result result) {
    ChangesetOutput output = result.output();
    Operation<String, JsonNode, Void> save =
        SelfContained.operation(
            SAVE,
            "Saves a changeset's output",
            Void.class,
            (inner, none, input) -> {
              // Since a run that was cut off here, another changeset may have filed its contracts.
              result
                  .replaced()
                  .mergeReplacing(before.dataStore().withSameAddressesAs(output.dataStore()))
                  .mergeReplacing(output.dataStore())
                  .save(dataStore());
              if (!output.addressBook().equals(AddressBook.empty())) {
                output.addressBook().save(addressBook());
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
