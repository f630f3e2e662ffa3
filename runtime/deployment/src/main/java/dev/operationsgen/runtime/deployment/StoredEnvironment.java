package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.proposal.ProposalFile;
import dev.operationsgen.runtime.deployment.internal.proposal.Renewer;
import dev.operationsgen.runtime.deployment.internal.verify.Verification;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An environment that lives in a folder: {@code environment.yaml}, and beside it the stores, one
 * journal per changeset, proposals, reports and the view. Closing it closes its chains.
 */
public final class StoredEnvironment implements AutoCloseable {
  private final Site site;
  private final Path folder;
  private final String name;
  private final List<Chain> chains;

  private StoredEnvironment(Site site, List<Chain> chains) {
    this.site = site;
    this.folder = site.file().folder();
    this.name = site.file().name();
    this.chains = chains;
  }

  /**
   * Reads the folder, and connects to its chains and to any Job Distributor. Stores that do not
   * exist yet are empty.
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
   * @param others chains that the file cannot describe, such as one with a KMS signer
   */
  public static StoredEnvironment load(
      Path folder, Map<String, String> variables, Chain... others) {
    Problems problems = new Problems();
    EnvironmentFile file = EnvironmentFile.read(folder, problems);
    problems.throwFirst();
    Site site =
        new Site(file, Secrets.of(variables), Thread.currentThread().getContextClassLoader());
    List<Chain> connected = site.connectAll();
    StoredEnvironment stored =
        new StoredEnvironment(
            site, Stream.concat(connected.stream(), Arrays.stream(others)).toList());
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
    return Stores.forReading(folder, name, chains, site.offchain());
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
    Stores.Change<C> change = new Stores.Change<>(files, changeset, config, options, output -> {});
    Function<Bundle, ChangesetOutput> script =
        bundle ->
            Stores.apply(
                Stores.environment(folder, name, chains, Set.of(), site.offchain(), bundle),
                change);
    return new Ledger(folder).locked("changeset " + id, held -> held.journaled(id, script));
  }

  /**
   * Renews a proposal that has expired, or whose numbers another has used, for the calls that have
   * not run. The journal of its changeset records that, so asking twice gives one renewal.
   *
   * @return the file to sign: a new one for MCMS, and for a Safe the same one with a new nonce
   * @throws OperationException if it can still run, or a chain does not show what has
   */
  public Path renew(Path proposal) {
    return new Renewer(ProposalFile.of(site, proposal, Optional.empty())).renew();
  }

  /**
   * Submits the source of each deployed contract to its chain's {@code verifiers}, which publish
   * it. It is safe to repeat.
   *
   * @param compilerOutput Foundry's {@code out} or Hardhat's {@code artifacts}
   * @return the contracts that are verified now
   * @throws OperationException once all were tried, if any has failed or is not that of the output
   */
  public List<AddressRef> verifySources(Path... compilerOutput) {
    return Verification.ofAll(site, List.of(compilerOutput));
  }

  /** Writes a view to {@code state.json}, whole or not at all, and returns that file. */
  public Path saveView(View view) {
    return Stores.saveView(folder, view, environment());
  }

  @Override
  public void close() {
    chains.forEach(Chain::close);
    site.close();
  }
}
