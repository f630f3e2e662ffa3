package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Log;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.evm.internal.rpc.LogSearch;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is needed of OpenZeppelin's TimelockController. */
public record TimelockController(EvmChain chain, Address address) {
  static final TypeAndVersion TYPE = new TypeAndVersion("TimelockController", "5.0.0");
  private static final String BATCH =
      "address[] targets,uint256[] values,bytes[] payloads,bytes32 predecessor,bytes32 salt";
  private static final String SINGLE =
      "address target,uint256 value,bytes data,bytes32 predecessor,bytes32 salt";

  public static final ContractFunction<Row, Void> SCHEDULE_BATCH =
      write("scheduleBatch(" + BATCH + ",uint256 delay)");
  public static final ContractFunction<Row, Void> EXECUTE_BATCH =
      write("executeBatch(" + BATCH + ")");
  public static final ContractFunction<Row, Void> CANCEL = write("cancel(bytes32 id)");
  static final ContractFunction<Row, Void> SCHEDULE =
      write("schedule(" + SINGLE + ",uint256 delay)");
  static final ContractFunction<Row, Void> EXECUTE = write("execute(" + SINGLE + ")");

  /** What {@link #timestamp} gives for an operation that was executed. */
  public static final long DONE = 1;

  private static final Bytes CANCELLED = Bytes.utf8("Cancelled(bytes32)").keccak256();
  static final ContractType CONTRACT =
      ContractType.of(
              TYPE,
              List.of(
                  SCHEDULE_BATCH,
                  EXECUTE_BATCH,
                  CANCEL,
                  SCHEDULE,
                  EXECUTE,
                  write("updateDelay(uint256 newDelay)")))
          .withErrors(
              TextAbi.error("AccessControlUnauthorizedAccount(address account,bytes32 neededRole)"),
              TextAbi.error("TimelockInsufficientDelay(uint256 delay,uint256 minDelay)"),
              TextAbi.error(
                  "TimelockUnexpectedOperationState(bytes32 operationId,bytes32 expectedStates)"),
              TextAbi.error("TimelockUnexecutedPredecessor(bytes32 predecessorId)"),
              TextAbi.error("TimelockUnauthorizedCaller(address caller)"),
              TextAbi.error("InsufficientBalance(uint256 balance,uint256 needed)"),
              TextAbi.error("FailedCall()"));

  /** Calls as the timelock knows them. */
  public record Scheduled(List<Transaction> calls, Bytes predecessor, Bytes salt, Duration delay) {
    /** Reads a call of {@code scheduleBatch} or {@code schedule}. */
    public static Optional<Scheduled> in(Bytes calldata) {
      return TextAbi.decodeExactly(SCHEDULE_BATCH, calldata)
          .flatMap(row -> callsOfBatch(row).flatMap(calls -> of(calls, row)))
          .or(
              () ->
                  TextAbi.decodeExactly(SCHEDULE, calldata)
                      .flatMap(row -> of(List.of(callOf(row)), row)));
    }

    private static Optional<Scheduled> of(List<Transaction> calls, Row row) {
      BigInteger delay = row.get(5);
      return calls.isEmpty() || delay.bitLength() > 40
          ? Optional.empty()
          : Optional.of(
              new Scheduled(
                  calls, row.get(3), row.get(4), Duration.ofSeconds(delay.longValueExact())));
    }

    public Row toExecute() {
      return Row.of(
          calls.stream().map(Transaction::to).toList(),
          calls.stream().map(Transaction::value).toList(),
          calls.stream().map(Transaction::data).toList(),
          predecessor,
          salt);
    }

    public Row toSchedule() {
      return new Row(
          Stream.concat(
                  toExecute().values().stream(), Stream.of(BigInteger.valueOf(delay.toSeconds())))
              .toList());
    }

    public Bytes id() {
      Bytes calldata = EXECUTE_BATCH.encodeCall(toExecute());
      return calldata.slice(4, calldata.size()).keccak256();
    }
  }

  private static ContractFunction<Row, Void> write(String declaration) {
    return TextAbi.write(TYPE, declaration, Access.anyone());
  }

  static Transaction callOf(Row row) {
    return new Transaction(row.get(0), row.get(2), row.get(1));
  }

  static Optional<List<Transaction>> callsOfBatch(Row row) {
    List<Address> targets = row.get(0);
    List<BigInteger> values = row.get(1);
    List<Bytes> payloads = row.get(2);
    return targets.size() != values.size() || targets.size() != payloads.size()
        ? Optional.empty()
        : Optional.of(
            IntStream.range(0, targets.size())
                .mapToObj(i -> new Transaction(targets.get(i), payloads.get(i), values.get(i)))
                .toList());
  }

  public BoundContract bound() {
    return CONTRACT.at(chain, address);
  }

  /** Returns a call that a bundle sends if the deployer has the role, and else prepares. */
  public WriteCall<Void> forWhoeverMay(ContractFunction<Row, Void> function, Row arguments) {
    return bound()
        .write(
            ContractFunction.write(
                TYPE,
                function.id(),
                function.signature(),
                Parameters.of(function).inputs(),
                AbiTuple.none(),
                Access.auto()),
            arguments);
  }

  /** An RBACTimelock has this function too. */
  public Duration minDelay() {
    return Duration.ofSeconds(ask("getMinDelay()"));
  }

  /**
   * Returns 0 for an operation that is not scheduled, {@link #DONE}, or the time when it is ready.
   */
  public long timestamp(Bytes id) {
    return ask("getTimestamp(bytes32 id)", id);
  }

  private long ask(String declaration, Object... arguments) {
    try {
      return bound()
          .read(TextAbi.read(TYPE, declaration, "uint56 seconds"), Row.of(arguments))
          .call()
          .number(0);
    } catch (RevertException | AbiDecodingException e) {
      throw new UnrecoverableException(address + " is not a timelock: " + e.getMessage(), e);
    }
  }

  public boolean hasRole(String role, Address account) {
    return bound()
        .read(
            TextAbi.read(TYPE, "hasRole(bytes32 role,address account)", "bool has"),
            Row.of(Bytes.utf8(role).keccak256(), account))
        .call()
        .<Boolean>get(0);
  }

  public boolean hasCancelled(Bytes id, long fromBlock) {
    Node node = Connections.node(chain);
    long head = node.head();
    List<Log> logs = new ArrayList<>();
    new LogSearch(node, address, List.of(List.of(CANCELLED.toHex()), List.of(id.toHex())))
        .scan(fromBlock, head, head, (found, lastBlock) -> logs.addAll(found));
    return !logs.isEmpty();
  }
}
