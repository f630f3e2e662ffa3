package dev.operationsgen.runtime.testing;

import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;

/** What the tasks of a {@link TestRuntime} have made so far. Immutable. */
public final class TestState {
  private final DataStore dataStore;
  private final AddressBook addressBook;
  private final Map<String, ChangesetOutput> outputs;
  private final Map<String, List<Proposal>> pending;

  /** The tasks whose proposals have run since a pipeline last looked. */
  private final Set<String> unconfirmed;

  TestState(DataStore dataStore, AddressBook addressBook) {
    this(dataStore, addressBook, Map.of(), Map.of(), Set.of());
  }

  private TestState(
      DataStore dataStore,
      AddressBook addressBook,
      Map<String, ChangesetOutput> outputs,
      Map<String, List<Proposal>> pending,
      Set<String> unconfirmed) {
    this.dataStore = dataStore;
    this.addressBook = addressBook;
    this.outputs = Collections.unmodifiableMap(outputs);
    this.pending = pending;
    this.unconfirmed = unconfirmed;
  }

  /** Returns the datastore, with the records of all tasks. */
  public DataStore dataStore() {
    return dataStore;
  }

  /** Returns the address book, with the addresses of all tasks. */
  public AddressBook addressBook() {
    return addressBook;
  }

  /** Returns each task's output by its id, in the order in which they ran. */
  public Map<String, ChangesetOutput> outputs() {
    return outputs;
  }

  /**
   * Returns one task's output.
   *
   * @throws NoSuchElementException if no task of that id has succeeded
   */
  public ChangesetOutput output(String taskId) {
    ChangesetOutput output = outputs.get(taskId);
    if (output == null) {
      throw new NoSuchElementException(
          "no task '" + taskId + "' has succeeded; these have: " + outputs.keySet());
    }
    return output;
  }

  /** Returns the proposals that {@link Task#signAndExecute} has not run yet, in order. */
  public List<Proposal> pendingProposals() {
    return pending.values().stream().flatMap(List::stream).toList();
  }

  List<Proposal> pendingProposals(String taskId) {
    ChangesetOutput output = output(taskId);
    return pending.containsKey(taskId) ? output.proposals() : List.of();
  }

  List<UnsignedMessage> pendingMessages(String taskId) {
    return pending.containsKey(taskId) ? output(taskId).messages() : List.of();
  }

  TestState with(String taskId, ChangesetOutput output, Environment after) {
    Map<String, ChangesetOutput> allOutputs = new LinkedHashMap<>(outputs);
    allOutputs.put(taskId, output);
    Map<String, List<Proposal>> allPending = new LinkedHashMap<>(pending);
    allPending.put(taskId, output.proposals());
    return new TestState(
        after.dataStore(), after.addressBook(), allOutputs, allPending, unconfirmed);
  }

  TestState withExecuted(Collection<String> taskIds) {
    Map<String, List<Proposal>> left = new LinkedHashMap<>(pending);
    Set<String> executed = new HashSet<>(unconfirmed);
    taskIds.stream().filter(id -> left.remove(id) != null).forEach(executed::add);
    return new TestState(dataStore, addressBook, outputs, left, executed);
  }

  boolean isUnconfirmed(String taskId) {
    return unconfirmed.contains(taskId);
  }

  TestState withConfirmed(String taskId) {
    Set<String> left = new HashSet<>(unconfirmed);
    left.remove(taskId);
    return new TestState(dataStore, addressBook, outputs, pending, left);
  }
}
