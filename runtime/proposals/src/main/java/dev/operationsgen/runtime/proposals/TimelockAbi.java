package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.Transaction;
import java.math.BigInteger;
import java.util.List;

/** What executing a proposal needs of an RBACTimelock. */
final class TimelockAbi {
  /** A batch as the timelock knows it. */
  record Queued(List<Transaction> calls, Bytes predecessor, Bytes salt) {
    Bytes id() {
      Bytes calldata = EXECUTE_BATCH.encodeCall(this);
      return calldata.slice(4, calldata.size()).keccak256();
    }
  }

  record Schedule(Queued batch, BigInteger delay) {}

  /** What {@link #GET_TIMESTAMP} gives for a batch that was executed. */
  static final BigInteger DONE = BigInteger.ONE;

  static final TypeAndVersion TYPE = new TypeAndVersion("RBACTimelock", "1.0.0");

  private static final AbiCodec<List<Transaction>> CALLS =
      AbiTuple.of(Transaction.class)
          .field("target", AbiCodec.address(), Transaction::to)
          .field("value", MultisigAbi.UINT256, Transaction::value)
          .field("data", MultisigAbi.BYTES, Transaction::data)
          .build(v -> new Transaction(v.get(0), v.get(2), v.get(1)))
          .array();

  static final ContractFunction<Schedule, Void> SCHEDULE_BATCH =
      MultisigAbi.write(
          TYPE,
          "timelock:schedule-batch",
          "scheduleBatch",
          AbiTuple.of(Schedule.class)
              .field("calls", CALLS, schedule -> schedule.batch().calls())
              .field("predecessor", MultisigAbi.WORD, schedule -> schedule.batch().predecessor())
              .field("salt", MultisigAbi.WORD, schedule -> schedule.batch().salt())
              .field("delay", MultisigAbi.UINT256, Schedule::delay)
              .build(v -> new Schedule(new Queued(v.get(0), v.get(1), v.get(2)), v.get(3))));

  static final ContractFunction<Queued, Void> EXECUTE_BATCH =
      MultisigAbi.write(
          TYPE,
          "timelock:execute-batch",
          "executeBatch",
          AbiTuple.of(Queued.class)
              .field("calls", CALLS, Queued::calls)
              .field("predecessor", MultisigAbi.WORD, Queued::predecessor)
              .field("salt", MultisigAbi.WORD, Queued::salt)
              .build(v -> new Queued(v.get(0), v.get(1), v.get(2))));

  static final ContractFunction<Bytes, Void> CANCEL =
      MultisigAbi.write(TYPE, "timelock:cancel", "cancel", AbiTuple.single("id", MultisigAbi.WORD));

  static final ContractFunction<List<Transaction>, Void> BYPASS =
      MultisigAbi.write(
          TYPE,
          "timelock:bypasser-execute-batch",
          "bypasserExecuteBatch",
          AbiTuple.single("calls", CALLS));

  static final ContractFunction<Bytes, BigInteger> GET_TIMESTAMP =
      ContractFunction.read(
          TYPE,
          "timelock:get-timestamp",
          "getTimestamp(bytes32)",
          AbiTuple.single("id", MultisigAbi.WORD),
          AbiTuple.single("timestamp", MultisigAbi.UINT256));

  static final ContractType CONTRACT =
      ContractType.of(TYPE, List.of(SCHEDULE_BATCH, EXECUTE_BATCH, CANCEL, BYPASS));

  private TimelockAbi() {}
}
