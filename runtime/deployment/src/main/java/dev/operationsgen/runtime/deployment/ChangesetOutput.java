package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.util.List;
import java.util.stream.Stream;

/** What a changeset made: new records, proposals, jobs, and the reports of its steps. Immutable. */
public final class ChangesetOutput extends Outputs.Completable {
  private static final ChangesetOutput EMPTY =
      new ChangesetOutput(
          DataStore.empty(),
          false,
          AddressBook.empty(),
          List.of(),
          List.of(),
          List.of(),
          List.of());

  private final DataStore dataStore;
  private final boolean replacing;
  private final AddressBook addressBook;
  private final List<Proposal> proposals;
  private final List<ProposedJob> jobs;
  private final List<UnsignedMessage> messages;
  private final List<Report<?>> reports;

  ChangesetOutput(
      DataStore dataStore,
      boolean replacing,
      AddressBook addressBook,
      List<Proposal> proposals,
      List<ProposedJob> jobs,
      List<UnsignedMessage> messages,
      List<Report<?>> reports) {
    this.messages = List.copyOf(messages);
    this.jobs = List.copyOf(jobs);
    this.dataStore = dataStore;
    this.replacing = replacing;
    this.addressBook = addressBook;
    this.proposals = List.copyOf(proposals);
    this.reports = List.copyOf(reports);
  }

  /** Returns an output with nothing in it. */
  public static ChangesetOutput empty() {
    return EMPTY;
  }

  /** Returns a copy with further references for the datastore. */
  public ChangesetOutput with(AddressRef... refs) {
    return with(DataStore.empty().with(refs));
  }

  /**
   * Returns a copy with further references and metadata. A changeset adds records, and removes
   * none.
   */
  public ChangesetOutput with(DataStore records) {
    return new ChangesetOutput(
        dataStore.merge(records), replacing, addressBook, proposals, jobs, messages, reports);
  }

  /** Returns a copy with further addresses for the address book. */
  public ChangesetOutput with(AddressBook addresses) {
    return new ChangesetOutput(
        dataStore, replacing, addressBook.merge(addresses), proposals, jobs, messages, reports);
  }

  /** Returns a copy with a further proposal. */
  public ChangesetOutput with(Proposal proposal) {
    return new ChangesetOutput(
        dataStore,
        replacing,
        addressBook,
        Stream.concat(proposals.stream(), Stream.of(proposal)).toList(),
        jobs,
        messages,
        reports);
  }

  /**
   * Returns a copy with a further job. One that {@link Environment#offchain()} has proposed joins
   * by itself.
   */
  public ChangesetOutput with(ProposedJob job) {
    return new ChangesetOutput(
        dataStore,
        replacing,
        addressBook,
        proposals,
        Stream.concat(jobs.stream(), Stream.of(job)).distinct().toList(),
        messages,
        reports);
  }

  /** Returns the jobs that were proposed to Chainlink nodes, in order. */
  public List<ProposedJob> jobs() {
    return jobs;
  }

  /**
   * Returns a copy whose addresses may replace different ones under the same key of the datastore.
   */
  public ChangesetOutput replacingAddresses() {
    return new ChangesetOutput(dataStore, true, addressBook, proposals, jobs, messages, reports);
  }

  /** Returns the records for the environment's datastore. */
  public DataStore dataStore() {
    return dataStore;
  }

  /** Returns the addresses for the environment's address book. */
  public AddressBook addressBook() {
    return addressBook;
  }

  /** Returns the proposals, in order. */
  public List<Proposal> proposals() {
    return proposals;
  }

  /**
   * Returns the prepared Solana writes, as a message for each chain and signer; applying it fills
   * them in.
   */
  public List<UnsignedMessage> messages() {
    return messages;
  }

  @Override
  protected ChangesetOutput withMessages(List<UnsignedMessage> all) {
    return new ChangesetOutput(dataStore, replacing, addressBook, proposals, jobs, all, reports);
  }

  /** Returns the reports of the steps that the changeset executed; applying it fills them in. */
  public List<Report<?>> reports() {
    return reports;
  }

  boolean isReplacing() {
    return replacing;
  }

  DataStore mergedInto(DataStore store) {
    return replacing ? store.mergeReplacing(dataStore) : store.merge(dataStore);
  }

  @Override
  public String toString() {
    return "ChangesetOutput[" + dataStore + ", " + addressBook + ", " + proposals + "]";
  }
}
