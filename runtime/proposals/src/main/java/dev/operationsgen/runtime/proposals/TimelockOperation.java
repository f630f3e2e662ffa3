package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.Position;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.TimelockController;
import dev.operationsgen.runtime.proposals.internal.Tracked;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Calls that wait in OpenZeppelin's TimelockController, where a Safe or the deployer schedules
 * them. Its file is the Safe batch that does so. Immutable.
 */
public final class TimelockOperation extends Tracked implements Proposal {
  /** How far it is in its timelock. */
  public enum State {
    /** Its proposer has yet to act. */
    UNSCHEDULED,
    /** It waits for its delay, or for an executor. */
    SCHEDULED,
    /** Its calls have been made. */
    EXECUTED,
    /** It was scheduled, and then dropped. */
    CANCELLED
  }

  final BuilderFile file;
  final TimelockController.Scheduled scheduled;
  private final Batch batch;

  TimelockOperation(BuilderFile file) {
    this.file = file;
    this.scheduled =
        Optional.of(file.calls().get(0))
            .filter(call -> file.calls().size() == 1 && call.value().signum() == 0)
            .flatMap(
                call ->
                    TimelockController.Scheduled.in(call.data())
                        .filter(
                            it ->
                                TimelockController.SCHEDULE_BATCH
                                    .encodeCall(it.toSchedule())
                                    .equals(call.data())))
            .orElseThrow(
                () -> new IllegalArgumentException("it must have just one call, of scheduleBatch"));
    this.batch = file.batchOf(scheduled.calls());
    if (!file.own(BuilderFile.TIMELOCK).isObject()) {
      throw new IllegalArgumentException(
          "it is a batch for a Safe, and not a timelock's operation");
    }
    requireNonNull(proposer());
  }

  /** Starts an operation that the chain's signer schedules, unless a Safe is named. */
  public static Builder builder(EvmChain chain, Address timelock) {
    return new Builder(chain, timelock);
  }

  /**
   * Reads a file that {@link #save} has written.
   *
   * @throws InvalidFileException if it is malformed
   */
  public static TimelockOperation load(Path file) {
    return load(file, ChainSelectors.builtIn());
  }

  /** Like {@link #load(Path)}, with the table that gives the selector of the file's chain id. */
  public static TimelockOperation load(Path file, ChainSelectors selectors) {
    try {
      return new TimelockOperation(BuilderFile.load(file, selectors));
    } catch (IllegalArgumentException e) {
      throw Fault.at(Position.of(file), String.valueOf(e.getMessage()));
    }
  }

  /** Returns the timelock, from which the calls come. */
  public Address timelock() {
    return file.calls().get(0).to();
  }

  /** Returns the Safe or the account that schedules it. */
  public Address proposer() {
    return file.safe()
        .orElseGet(() -> Address.of(file.own(BuilderFile.TIMELOCK).path("proposer").asText()));
  }

  /** Returns the id under which the timelock knows it. */
  public Bytes id() {
    return scheduled.id();
  }

  /** Returns how long it waits once it is scheduled. */
  public Duration delay() {
    return scheduled.delay();
  }

  /**
   * Returns the batch with which a Safe schedules it. Saving that keeps it this operation's file.
   */
  public Optional<SafeBatch> safeBatch() {
    return file.safe().map(safe -> new SafeBatch(file, null));
  }

  /** Asks the timelock how far it is. */
  public State state(EvmChain chain) {
    long timestamp = controller(chain).timestamp(id());
    if (timestamp == 0) {
      return controller(chain).hasCancelled(id(), firstBlock())
          ? State.CANCELLED
          : State.UNSCHEDULED;
    }
    return timestamp == TimelockController.DONE ? State.EXECUTED : State.SCHEDULED;
  }

  /** Returns the block time from which it can be executed, while it is scheduled. */
  public Optional<Instant> readyAt(EvmChain chain) {
    return Optional.of(controller(chain).timestamp(id()))
        .filter(timestamp -> timestamp > TimelockController.DONE)
        .map(Instant::ofEpochSecond);
  }

  /** Returns the write with which the chain's signer schedules it. */
  public WriteCall<Void> scheduleCall(EvmChain chain) {
    return controller(chain)
        .bound()
        .write(TimelockController.SCHEDULE_BATCH, scheduled.toSchedule());
  }

  /**
   * Returns the write that has the timelock make the calls. A bundle sends it if the deployer is an
   * executor or anyone is, and prepares it if only the Safe is.
   */
  public WriteCall<Void> executeCall(EvmChain chain) {
    return asDeployerOrSafe(chain)
        .forWhoeverMay(TimelockController.EXECUTE_BATCH, scheduled.toExecute());
  }

  /** Returns the write that drops it, which is sent or prepared like {@link #executeCall}. */
  public WriteCall<Void> cancelCall(EvmChain chain) {
    return asDeployerOrSafe(chain).forWhoeverMay(TimelockController.CANCEL, Row.of(id()));
  }

  private TimelockController asDeployerOrSafe(EvmChain chain) {
    return controller(chain.withMultisig(proposer()));
  }

  TimelockController controller(EvmChain chain) {
    file.requireChain(chain);
    return new TimelockController(chain, timelock());
  }

  long firstBlock() {
    return file.own(BuilderFile.TIMELOCK).path("block").asLong();
  }

  @Override
  public List<Batch> batches() {
    return List.of(batch);
  }

  @Override
  public String description() {
    return file.description();
  }

  @Override
  public String toJson() {
    return GoJson.write(file.json());
  }

  /** {@inheritDoc} The signatures that the file holds for its Safe batch are kept. */
  @Override
  public void save(Path path) {
    file.save(path);
  }

  @Override
  public String describe(ContractType... contracts) {
    return new Description(KnownContracts.of(contracts)).of(this);
  }

  /** {@inheritDoc} It is scheduled first, unless it has been, and its delay passes. */
  @Override
  public void rehearse(EvmChain anvil, ContractType... contracts) {
    Rehearsal rehearsal = new Rehearsal(anvil, KnownContracts.of(contracts));
    rehearsal.rollingBack(() -> enact(rehearsal, anvil));
  }

  void enact(Rehearsal rehearsal, EvmChain anvil) {
    long timestamp = controller(anvil).timestamp(id());
    if (timestamp == TimelockController.DONE) {
      throw new UnrecoverableException("operation " + id() + " has been executed");
    } else if (timestamp == 0) {
      rehearsal.enact(proposer(), file.calls(), Duration.ZERO);
    }
    Duration wait = Duration.between(anvil.blockTime(), readyAt(anvil).orElseThrow());
    rehearsal.enact(timelock(), scheduled.calls(), wait.isNegative() ? Duration.ZERO : wait);
  }

  @Override
  protected Tracking tracking() {
    return new OperationTracking(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TimelockOperation that && toJson().equals(that.toJson());
  }

  @Override
  public int hashCode() {
    return batch.hashCode();
  }

  @Override
  public String toString() {
    return "TimelockOperation " + id() + " on chain " + batch.chainSelector();
  }

  /** Gathers an operation. */
  public static final class Builder {
    private final EvmChain chain;
    private final Address timelock;
    private final List<PreparedWrite> writes = new ArrayList<>();
    private String description = "";
    private Bytes predecessor = Bytes.of(new byte[32]);
    private @Nullable Address safe;
    private @Nullable Duration delay;
    private @Nullable Bytes salt;

    private Builder(EvmChain chain, Address timelock) {
      this.chain = requireNonNull(chain, "chain");
      this.timelock = requireNonNull(timelock, "timelock");
    }

    /** Names the Safe that has the proposer role. */
    public Builder proposedBy(Address proposer) {
      safe = requireNonNull(proposer, "proposer");
      return this;
    }

    /** Adds writes from {@link Bundle#prepared()}. */
    public Builder writes(List<PreparedWrite> prepared) {
      writes.addAll(prepared);
      return this;
    }

    /** Sets the text for signers. */
    public Builder description(String text) {
      description = requireNonNull(text, "description");
      return this;
    }

    /** Sets the delay, in whole seconds. The default is the timelock's least. */
    public Builder delay(Duration wait) {
      delay = TimelockProposal.wholeSeconds(wait);
      return this;
    }

    /** Sets the 32 bytes that make its id unique. The default is random. */
    public Builder salt(Bytes word) {
      salt = MultisigAbi.WORD.encode(word);
      return this;
    }

    /** Has the timelock refuse to execute it before another. */
    public Builder after(TimelockOperation earlier) {
      predecessor = earlier.id();
      return this;
    }

    /**
     * Records the operation, so that a rerun gives the same one. It schedules nothing.
     *
     * @throws JournalException if the recorded one has other calls, addresses or delay
     */
    public TimelockOperation build(Bundle bundle) {
      return build(bundle, ExecuteOptions.defaults());
    }

    /** Like {@link #build(Bundle)}. An idempotency key gives a new operation. */
    public TimelockOperation build(Bundle bundle, ExecuteOptions options) {
      List<Transaction> calls = SafeBatch.callsOf(writes, chain);
      List<@Nullable Object> effect =
          Arrays.asList(
              chain.selector(),
              timelock,
              safe,
              calls,
              predecessor,
              delay == null ? null : delay.toSeconds());
      TimelockOperation made =
          (TimelockOperation)
              Recording.once(bundle, options, "timelock", description, effect, () -> make(calls));
      Recording.warnIfChanged("salt", salt, made.scheduled.salt());
      return made;
    }

    private TimelockOperation make(List<Transaction> calls) {
      TimelockController controller = new TimelockController(chain, timelock);
      TimelockController.Scheduled scheduled =
          new TimelockController.Scheduled(
              calls,
              predecessor,
              salt != null ? salt : McmsBuilder.randomSalt(),
              delay != null ? delay : controller.minDelay());
      if (controller.timestamp(scheduled.id()) != 0) {
        throw new UnrecoverableException(
            "timelock "
                + timelock
                + " has had these calls with this salt, and takes them only once");
      }
      ObjectNode facts =
          JsonNodeFactory.instance
              .objectNode()
              .put("block", Long.toString(chain.blockNumber() + 1));
      if (safe == null) {
        facts.put(
            "proposer",
            chain
                .signerAddress()
                .orElseThrow(
                    () ->
                        new IllegalStateException(
                            "an operation needs proposedBy(safe), or a chain with a signer"))
                .toString());
      }
      Transaction schedule =
          new Transaction(
              timelock,
              TimelockController.SCHEDULE_BATCH.encodeCall(scheduled.toSchedule()),
              BigInteger.ZERO);
      return new TimelockOperation(
          BuilderFile.of(chain, safe, description, List.of(schedule))
              .withOwn(BuilderFile.TIMELOCK, facts));
    }
  }
}
