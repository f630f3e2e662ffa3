package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.Once;
import dev.operationsgen.runtime.proposals.internal.SafeContract;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.TimelockController;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import dev.operationsgen.runtime.proposals.internal.Votes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Follows an operation of OpenZeppelin's timelock. */
record OperationTracking(TimelockOperation operation) implements Tracking.Delayed {
  @Override
  public Object identity() {
    return List.of(operation.file.chainId(), operation.timelock(), operation.id());
  }

  @Override
  public Proposal signedAsIn(Path file) {
    return new TimelockOperation(SafeTracking.signedAsIn(operation.file, file));
  }

  @Override
  public Address caller(ChainSelector chain) {
    return operation.timelock();
  }

  @Override
  public long firstBlock(EvmChain chain) {
    return operation.firstBlock();
  }

  @Override
  public Standing standing(EvmChain chain, long fromBlock) {
    // The nonce comes first, so that the Safe cannot use it to schedule between the two questions.
    boolean hasLostItsNonce =
        operation
            .safeBatch()
            .filter(
                batch ->
                    batch.nonce().isPresent()
                        && new SafeContract(chain, batch.safe()).nonce()
                            > batch.nonce().getAsLong())
            .isPresent();
    return switch (operation.state(chain)) {
      case UNSCHEDULED ->
          Standing.of(hasLostItsNonce ? Standing.Stage.SUPERSEDED : Standing.Stage.WAITING, 0);
      case SCHEDULED ->
          Standing.UNTOUCHED.readyAt(operation.readyAt(chain).orElseGet(chain::blockTime));
      case EXECUTED -> Standing.of(Standing.Stage.EXECUTED, 1);
      case CANCELLED -> Standing.of(Standing.Stage.CANCELLED, 0);
    };
  }

  @Override
  public Optional<Votes> votes(EvmChain chain) {
    return operation.safeBatch().flatMap(batch -> new SafeTracking(batch).votes(chain));
  }

  @Override
  public void enact(EvmChain fork, Standing standing, KnownContracts known) {
    operation.enact(new Rehearsal(fork, known), fork);
  }

  @Override
  public String describe(KnownContracts known) {
    return new Description(known).of(operation);
  }

  @Override
  public TimelockOperation with(SafeBatch batch) {
    return new TimelockOperation(batch.file);
  }

  @Override
  public void bringTo(TimelockOperation.State goal, Bundle bundle, EvmChain chain) {
    ContractFunction<Row, Void> function =
        switch (goal) {
          case SCHEDULED -> TimelockController.SCHEDULE_BATCH;
          case EXECUTED -> TimelockController.EXECUTE_BATCH;
          case CANCELLED -> TimelockController.CANCEL;
          case UNSCHEDULED -> throw new IllegalArgumentException("no call leads there");
        };
    Row arguments =
        goal == TimelockOperation.State.CANCELLED
            ? Row.of(operation.id())
            : goal == TimelockOperation.State.EXECUTED
                ? operation.scheduled.toExecute()
                : operation.scheduled.toSchedule();
    BoundContract timelock = operation.controller(chain).bound();
    new Once(bundle, chain, "timelock", function.name(), operation.id() + " " + function.name())
        .run(
            inner ->
                Once.send(
                    inner,
                    timelock,
                    function,
                    () -> arguments,
                    () -> operation.state(chain) == goal));
  }
}
