package dev.operationsgen.runtime.deployment.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.offchain.Proposing;
import dev.operationsgen.runtime.deployment.offchain.ProposedJob;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Holds an output against what its bundle did, so that no write and no address is forgotten. */
public final class Outputs {
  public static final String DEPLOY_IF_ABSENT = "datastore:deploy-if-absent";

  public static final String FILE = "datastore:file";

  private record Call(ChainSelector chain, Transaction transaction) {}

  /** The side of a {@link ChangesetOutput} that only this class reaches. */
  public abstract static class Completable {
    protected abstract ChangesetOutput withMessages(List<UnsignedMessage> messages);
  }

  private Outputs() {}

  /**
   * Returns the output with what {@code deployIfAbsent} deployed, the jobs that were proposed, and
   * the messages of the Solana writes that were prepared.
   *
   * @throws UnrecoverableException unless its proposals hold each prepared EVM write once
   */
  public static ChangesetOutput complete(
      String name, Environment environment, ChangesetOutput output) {
    Bundle bundle = environment.bundle();
    requireProposed(
        name,
        bundle.prepared().stream().filter(write -> write.to().startsWith("0x")).toList(),
        requireNonNull(output, name + " returned null").proposals());
    AddressQuery own = output.dataStore().addresses();
    // The reports have these also where a sequence was replayed, and its handler did not run.
    ChangesetOutput whole =
        output.with(
            toBeFiled(bundle)
                .filter(ref -> !has(own, ref) && hasRoomFor(ref, environment.dataStore()))
                .toArray(AddressRef[]::new));
    outputsOf(bundle.reports(), id -> id.endsWith(":deploy"))
        .filter(
            ref ->
                !has(whole.dataStore().addresses(), ref)
                    && !has(whole.addressBook().addresses(), ref)
                    && !has(environment.dataStore().addresses(), ref))
        .forEach(
            ref ->
                Warnings.warn(
                    LoggerFactory.getLogger(Changeset.class),
                    name
                        + " deployed "
                        + ref
                        + ", which is not in its output and so is not stored. To store it, apply a new"
                        + " changeset that only returns this reference through ChangesetOutput.with"));
    Completable withJobs = withJobs(whole, bundle);
    return withJobs.withMessages(UnsignedMessage.of(bundle.prepared()));
  }

  private static ChangesetOutput withJobs(ChangesetOutput output, Bundle bundle) {
    ChangesetOutput whole = output;
    for (ProposedJob job : Proposing.jobsIn(bundle.reports()).toList()) {
      whole = whole.with(job);
    }
    return whole;
  }

  /** Returns the references that join the output by themselves. */
  public static Stream<AddressRef> toBeFiled(Bundle bundle) {
    return outputsOf(bundle.reports(), Set.of(DEPLOY_IF_ABSENT, FILE)::contains);
  }

  /** Another changeset may have filed a contract under the key while this one was unfinished. */
  private static boolean hasRoomFor(AddressRef ref, DataStore store) {
    return store
        .addresses()
        .on(ref.chainSelector())
        .type(ref.typeAndVersion())
        .qualifier(ref.qualifier())
        .list()
        .isEmpty();
  }

  private static Stream<AddressRef> outputsOf(List<Report<?>> reports, Predicate<String> id) {
    return reports.stream()
        .flatMap(
            report ->
                Stream.concat(
                    id.test(report.definition().id()) ? asRef(report.output()) : Stream.empty(),
                    outputsOf(report.children(), id)));
  }

  /** A user's operation may have such an id too, and any output. */
  private static Stream<AddressRef> asRef(@Nullable Object output) {
    JsonNode json = StoredValues.store(output);
    return json.size() == AddressRef.class.getRecordComponents().length
            && json.has("qualifier")
            && json.has("labels")
        ? Stream.ofNullable(StoredValues.restore(json, AddressRef.class))
        : Stream.empty();
  }

  private static boolean has(AddressQuery store, AddressRef ref) {
    return !store.on(ref.chainSelector()).address(ref.address()).list().isEmpty();
  }

  private static void requireProposed(
      String name, List<PreparedWrite> prepared, List<Proposal> proposals) {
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
    List<PreparedWrite> leftOut = new ArrayList<>();
    for (PreparedWrite write : prepared) {
      if (!proposed.remove(call(write))) {
        leftOut.add(write);
      }
    }
    refuse(
        name + " prepared writes that are in none of its proposals:",
        leftOut,
        "\nThey are for the multisig, so put them into a proposal, such as a SafeBatch, and return that in the output.");
    refuse(
        name
            + " proposes writes more often than it prepared them; bundle.prepared() lists all so far:",
        prepared.stream().filter(write -> proposed.contains(call(write))).toList(),
        "");
  }

  private static void refuse(String message, List<PreparedWrite> writes, String advice) {
    if (!writes.isEmpty()) {
      throw new UnrecoverableException(
          message
              + writes.stream()
                  .map(
                      write ->
                          "\n  "
                              + write.operationId()
                              + " at "
                              + write.to()
                              + " on chain "
                              + write.chainSelector())
                  .collect(joining())
              + advice);
    }
  }

  private static Call call(PreparedWrite write) {
    return new Call(write.chainSelector(), ProposedCall.of(write).transaction());
  }
}
