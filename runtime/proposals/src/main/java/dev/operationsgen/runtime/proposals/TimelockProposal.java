package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.internal.Standing;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A proposal whose calls go through each chain's RBACTimelock, batch by batch. Immutable. */
public final class TimelockProposal extends McmsProposal {
  /** What the multisig has the timelock do with each batch. */
  public enum Action {
    /** Queue it, for {@link TimelockProposal#executeBatches} after the delay. */
    SCHEDULE,
    /** Drop it from the queue. */
    CANCEL,
    /** Run it at once. */
    BYPASS
  }

  private final McmsFile.Timelock timelock;
  private final List<TimelockAbi.Queued> queued = new ArrayList<>();

  TimelockProposal(McmsFile file, Map<ChainSelector, Long> chainIds) {
    super(file, chainIds);
    timelock = requireNonNull(file.timelock());
    Map<ChainSelector, Bytes> latest = new HashMap<>();
    for (Batch batch : file.batches()) {
      Bytes predecessor = latest.getOrDefault(batch.chainSelector(), Bytes.of(new byte[32]));
      TimelockAbi.Queued next =
          new TimelockAbi.Queued(batch.transactions(), predecessor, timelock.salt());
      latest.put(batch.chainSelector(), next.id());
      queued.add(next);
    }
  }

  /** Starts a proposal for the proposer multisig. The delay is in whole seconds. */
  public static McmsBuilder<TimelockProposal> schedule(Duration delay) {
    return new McmsBuilder<>(TimelockProposal.class, Action.SCHEDULE, wholeSeconds(delay));
  }

  static Duration wholeSeconds(Duration delay) {
    if (delay.isNegative() || delay.toNanosPart() != 0) {
      throw new IllegalArgumentException(
          "a delay is a whole number of seconds from 0, not " + delay);
    }
    return delay;
  }

  /** Starts a proposal for the bypasser multisig. */
  public static McmsBuilder<TimelockProposal> bypass() {
    return new McmsBuilder<>(TimelockProposal.class, Action.BYPASS, Duration.ZERO);
  }

  /**
   * Starts a proposal for the canceller multisig, with the batches and the salt of a scheduled one.
   */
  public static McmsBuilder<TimelockProposal> cancel(TimelockProposal scheduled) {
    McmsBuilder<TimelockProposal> builder =
        new McmsBuilder<>(TimelockProposal.class, Action.CANCEL, scheduled.delay());
    scheduled.batches().forEach(builder::batch);
    return builder.salt(scheduled.salt());
  }

  /** Like {@link McmsProposal#load}, for a file that must be of this kind. */
  public static TimelockProposal load(Path file) {
    return ofThisKind(McmsProposal.load(file), file.toString());
  }

  /** Like {@link #load}, from text. */
  public static TimelockProposal parse(String json) {
    return ofThisKind(McmsProposal.parse(json), "the proposal");
  }

  private static TimelockProposal ofThisKind(McmsProposal proposal, String name) {
    if (proposal instanceof TimelockProposal timelocked) {
      return timelocked;
    }
    throw new InvalidFileException(name + ": its kind is Proposal, not TimelockProposal");
  }

  /** Returns what is done with the batches. */
  public Action action() {
    return timelock.action();
  }

  /** Returns how long a scheduled batch waits. */
  public Duration delay() {
    return timelock.delay();
  }

  /** Returns the salt of the batches' ids. */
  public Bytes salt() {
    return timelock.salt();
  }

  /** Returns a chain's timelock. */
  public Address timelock(ChainSelector chain) {
    Address address = timelock.addresses().get(chain);
    if (address == null) {
      throw new IllegalArgumentException("the proposal has no timelock on chain " + chain);
    }
    return address;
  }

  /** Returns the id under which the timelock knows each batch. */
  public List<Bytes> batchIds() {
    return queued.stream().map(TimelockAbi.Queued::id).toList();
  }

  /** Returns the plain proposal that the multisigs run. It has the same root and signatures. */
  public McmsProposal toPlainProposal() {
    return new McmsProposal(
        McmsFile.parse(McmsJson.converted(file.json(), operations())), chainIds);
  }

  /**
   * Returns the block time from which this chain's batches can all run, or nothing if they have.
   *
   * @throws OperationException if a batch is not scheduled
   */
  public Optional<Instant> readyAt(EvmChain chain) {
    return queuedOn(chain.selector()).stream()
        .map(batch -> McmsExecution.timestamp(chain, timelock(chain.selector()), batch))
        .filter(timestamp -> !timestamp.equals(TimelockAbi.DONE))
        .max(Comparator.naturalOrder())
        .map(timestamp -> Instant.ofEpochSecond(timestamp.longValueExact()));
  }

  /**
   * Has the timelock run this chain's scheduled batches that it has not run yet. The chain's signer
   * needs the executor role.
   *
   * @throws OperationException if a batch is not scheduled, or its delay has not passed
   */
  public void executeBatches(Bundle bundle, EvmChain chain) {
    executeBatches(bundle, chain, timelock(chain.selector()));
  }

  /** Like {@link #executeBatches(Bundle, EvmChain)}, through a call proxy that has the role. */
  public void executeBatches(Bundle bundle, EvmChain chain, Address callProxy) {
    if (action() != Action.SCHEDULE) {
      throw new IllegalStateException(
          "a proposal to "
              + action()
              + " schedules nothing; execute(bundle, chain) does all of it");
    }
    new McmsExecution(this, bundle, chain)
        .executeBatches(timelock(chain.selector()), callProxy, queuedOn(chain.selector()));
  }

  @Override
  public TimelockProposal withChainId(ChainSelector chain, long chainId) {
    return (TimelockProposal) super.withChainId(chain, chainId);
  }

  @Override
  public TimelockProposal renew(Bundle bundle, EvmChain... chains) {
    return (TimelockProposal) super.renew(bundle, chains);
  }

  @Override
  public TimelockProposal sign(Signer signer) {
    return (TimelockProposal) super.sign(signer);
  }

  @Override
  public TimelockProposal withSignature(Address signer, Signature signature) {
    return (TimelockProposal) super.withSignature(signer, signature);
  }

  /**
   * The timelock discards a call's revert data, so the calls come first, and then the roles and the
   * delay.
   */
  @Override
  void rehearse(Rehearsal rehearsal, ChainSelector chain) {
    if (action() != Action.CANCEL && !queuedOn(chain).isEmpty()) {
      rehearsal.run(
          timelock(chain), batches(), action() == Action.SCHEDULE ? delay() : Duration.ZERO);
    }
    super.rehearse(rehearsal, chain);
  }

  @Override
  boolean rehearseScheduled(Rehearsal rehearsal, EvmChain chain) {
    List<TimelockAbi.Queued> own = queuedOn(chain.selector());
    if (action() != Action.SCHEDULE
        || own.isEmpty()
        || !rehearsal.hasCode(timelock(chain.selector()))) {
      return false;
    }
    Address timelock = timelock(chain.selector());
    Map<TimelockAbi.Queued, BigInteger> readyAt = new HashMap<>();
    own.forEach(batch -> readyAt.put(batch, McmsExecution.readyAt(chain, timelock, batch)));
    if (readyAt.containsValue(BigInteger.ZERO)) {
      return false;
    }
    rehearsal.run(
        timelock, batches(), delay(), i -> !TimelockAbi.DONE.equals(readyAt.get(queued.get(i))));
    return true;
  }

  @Override
  Standing standing(EvmChain chain, long fromBlock) {
    List<TimelockAbi.Queued> own = queuedOn(chain.selector());
    if (action() != Action.SCHEDULE || own.isEmpty()) {
      return super.standing(chain, fromBlock);
    }
    List<BigInteger> times =
        own.stream()
            .map(batch -> McmsExecution.readyAt(chain, timelock(chain.selector()), batch))
            .toList();
    int done = Collections.frequency(times, TimelockAbi.DONE);
    if (done == own.size()) {
      return Standing.of(Standing.Stage.EXECUTED, done);
    } else if (!times.contains(BigInteger.ZERO)) {
      Instant ready = Instant.ofEpochSecond(Collections.max(times).longValueExact());
      return Standing.of(Standing.Stage.SCHEDULED, done).readyAt(ready);
    }
    Standing multisigs = super.standing(chain, fromBlock);
    boolean wasScheduled = multisigs.stage() == Standing.Stage.EXECUTED;
    Standing ofBatches =
        Standing.of(wasScheduled ? Standing.Stage.CANCELLED : multisigs.stage(), done);
    return multisigs.numbers() == null ? ofBatches : ofBatches.waitingAt(multisigs.numbers());
  }

  @Override
  void enact(Rehearsal rehearsal, ChainSelector chain, IntPredicate isLeft) {
    if (action() != Action.CANCEL && !queuedOn(chain).isEmpty()) {
      rehearsal.enact(
          timelock(chain),
          batches(),
          action() == Action.SCHEDULE ? delay() : Duration.ZERO,
          isLeft);
    }
  }

  List<TimelockAbi.Queued> queuedOn(ChainSelector chain) {
    return IntStream.range(0, queued.size())
        .filter(i -> batches().get(i).chainSelector().equals(chain))
        .mapToObj(queued::get)
        .toList();
  }

  @Override
  List<Batch> operations() {
    return IntStream.range(0, queued.size())
        .mapToObj(i -> operation(batches().get(i), queued.get(i)))
        .toList();
  }

  /** Returns a batch as it would be if it had none before it. */
  TimelockAbi.Queued asFirst(Batch batch) {
    return new TimelockAbi.Queued(batch.transactions(), Bytes.of(new byte[32]), salt());
  }

  Transaction asFirstOperation(Batch batch) {
    return operation(batch, asFirst(batch)).transactions().get(0);
  }

  private Batch operation(Batch batch, TimelockAbi.Queued entry) {
    Bytes data =
        switch (action()) {
          case SCHEDULE ->
              TimelockAbi.SCHEDULE_BATCH.encodeCall(
                  new TimelockAbi.Schedule(entry, BigInteger.valueOf(delay().toSeconds())));
          case CANCEL -> TimelockAbi.CANCEL.encodeCall(entry.id());
          case BYPASS -> TimelockAbi.BYPASS.encodeCall(entry.calls());
        };
    Transaction transaction =
        new Transaction(timelock(batch.chainSelector()), data, BigInteger.ZERO);
    List<String> tags = batch.calls().stream().flatMap(call -> call.tags().stream()).toList();
    return new Batch(
        batch.chainSelector(),
        List.of(new ProposedCall(transaction, TimelockAbi.TYPE.type(), "", tags)));
  }
}
