package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractOperation;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The well-known functions that make other calls, and those that signers meet beside them. */
final class Wrappers {
  /**
   * A call inside another.
   *
   * @param code the contract whose functions it names, which for an upgrade is not its target
   */
  record Inner(Transaction call, Address code, String remark) {
    static Inner plain(Transaction call) {
      return new Inner(call, call.to(), "");
    }
  }

  /** The calls inside one, and the positions of the arguments that they show in full. */
  record Opened(List<Inner> calls, Set<Integer> arguments) {}

  private interface Opener {
    /** Returns none where the arguments make no sense. */
    List<Inner> open(Address target, Row arguments);
  }

  private record Wrapper(ContractFunction<Row, Void> function, Opener opener, Set<Integer> shown) {}

  private static final String CALLS = "(address target,uint256 value,bytes data)[] calls";
  private static final String QUEUED = CALLS + ",bytes32 predecessor,bytes32 salt";
  private static final Map<Bytes, Wrapper> BY_SELECTOR = new HashMap<>();
  private static final Map<String, List<ContractOperation>> BY_CONTRACT = new LinkedHashMap<>();

  static {
    Opener structs = (target, row) -> each(row.get(0), TimelockController::callOf);
    wrap("RBACTimelock", "scheduleBatch(" + QUEUED + ",uint256 delay)", structs, 0);
    wrap("RBACTimelock", "executeBatch(" + QUEUED + ")", structs, 0);
    wrap("RBACTimelock", "bypasserExecuteBatch(" + CALLS + ")", structs, 0);
    name("RBACTimelock", "cancel(bytes32 id)");

    Opener lists =
        (target, row) ->
            TimelockController.callsOfBatch(row).orElse(List.of()).stream()
                .map(Inner::plain)
                .toList();
    Opener single = (target, row) -> List.of(Inner.plain(TimelockController.callOf(row)));
    wrap(TimelockController.SCHEDULE_BATCH, lists, 0, 1, 2);
    wrap(TimelockController.EXECUTE_BATCH, lists, 0, 1, 2);
    wrap(TimelockController.SCHEDULE, single, 0, 1, 2);
    wrap(TimelockController.EXECUTE, single, 0, 1, 2);

    Opener managed = (target, row) -> List.of(Inner.plain(free(row.get(0), row.get(1))));
    wrap("AccessManager", "schedule(address target,bytes data,uint48 when)", managed, 0, 1);
    wrap("AccessManager", "execute(address target,bytes data)", managed, 0, 1);

    wrap(
        "Proxy",
        "upgradeToAndCall(address newImplementation,bytes data)",
        (proxy, row) -> afterUpgrade(proxy, row.get(0), row.get(1)),
        1);
    name("Proxy", "upgradeTo(address newImplementation)");
    wrap(
        "ProxyAdmin",
        "upgradeAndCall(address proxy,address implementation,bytes data)",
        (admin, row) -> afterUpgrade(row.get(0), row.get(1), row.get(2)),
        2);
    name("ProxyAdmin", "upgrade(address proxy,address implementation)");

    wrap("Multicall", "multicall(bytes[] data)", (target, row) -> own(target, row.get(0)), 0);
    wrap(
        "Multicall",
        "multicall(uint256 deadline,bytes[] data)",
        (target, row) -> own(target, row.get(1)),
        1);
    wrap(
        "Multicall",
        "multicall(bytes32 previousBlockhash,bytes[] data)",
        (target, row) -> own(target, row.get(1)),
        1);
    wrap(
        "Multicall3",
        "aggregate((address target,bytes data)[] calls)",
        (target, row) -> each(row.get(0), call -> free(call.get(0), call.get(1))),
        0);
    wrap(
        "Multicall3",
        "aggregate3((address target,bool allowFailure,bytes data)[] calls)",
        (target, row) -> mayFail(row.get(0), call -> free(call.get(0), call.get(2))),
        0);
    wrap(
        "Multicall3",
        "aggregate3Value((address target,bool allowFailure,uint256 value,bytes data)[] calls)",
        (target, row) ->
            mayFail(row.get(0), call -> new Transaction(call.get(0), call.get(3), call.get(2))),
        0);

    wrap(
        MultiSend.SEND,
        (target, row) -> ofASafe(MultiSend.unpack(row.get(0)).orElse(List.of())),
        0);
    wrap(
        SafeTransaction.EXECUTE,
        (target, row) -> ofASafe(List.of(SafeTransaction.of(row))),
        0,
        1,
        2);
    BY_CONTRACT.put("MultiSend", List.of(MultiSend.SEND));
    BY_CONTRACT.put("Safe", new ArrayList<>(List.of(SafeTransaction.EXECUTE)));
    name("Safe", "addOwnerWithThreshold(address owner,uint256 threshold)");
    name("Safe", "removeOwner(address prevOwner,address owner,uint256 threshold)");
    name("Safe", "swapOwner(address prevOwner,address oldOwner,address newOwner)");
    name("Safe", "changeThreshold(uint256 threshold)");
    name("Safe", "approveHash(bytes32 hash)");
  }

  static final List<ContractType> CONTRACTS =
      Stream.concat(
              BY_CONTRACT.entrySet().stream()
                  .map(each -> ContractType.of(typeOf(each.getKey()), each.getValue())),
              Stream.of(TimelockController.CONTRACT))
          .toList();

  private Wrappers() {}

  /** Opens only calldata that is just what its arguments encode to, so that no byte is hidden. */
  static Optional<Opened> open(Transaction call) {
    return Optional.ofNullable(
            BY_SELECTOR.get(call.data().slice(0, Math.min(4, call.data().size()))))
        .flatMap(
            wrapper ->
                TextAbi.decodeExactly(wrapper.function(), call.data())
                    .map(row -> new Opened(wrapper.opener().open(call.to(), row), wrapper.shown())))
        .filter(opened -> !opened.calls().isEmpty());
  }

  private static TypeAndVersion typeOf(String contract) {
    return new TypeAndVersion(contract, "1.0.0");
  }

  private static ContractFunction<Row, Void> name(String contract, String declaration) {
    ContractFunction<Row, Void> function =
        TextAbi.write(typeOf(contract), declaration, Access.anyone());
    BY_CONTRACT.computeIfAbsent(contract, unused -> new ArrayList<>()).add(function);
    return function;
  }

  private static void wrap(String contract, String declaration, Opener opener, Integer... shown) {
    wrap(name(contract, declaration), opener, shown);
  }

  private static void wrap(ContractFunction<Row, Void> function, Opener opener, Integer... shown) {
    BY_SELECTOR.put(function.selector(), new Wrapper(function, opener, Set.of(shown)));
  }

  private static Transaction free(Address to, Bytes data) {
    return new Transaction(to, data, BigInteger.ZERO);
  }

  private static List<Inner> each(List<Row> calls, Function<Row, Transaction> reader) {
    return calls.stream().map(reader).map(Inner::plain).toList();
  }

  private static List<Inner> mayFail(List<Row> calls, Function<Row, Transaction> reader) {
    return calls.stream()
        .map(
            call ->
                new Inner(
                    reader.apply(call),
                    call.get(0),
                    call.<Boolean>get(1) ? "may fail unnoticed" : ""))
        .toList();
  }

  private static List<Inner> own(Address target, List<Bytes> calls) {
    return calls.stream().map(data -> Inner.plain(free(target, data))).toList();
  }

  private static List<Inner> afterUpgrade(Address proxy, Address implementation, Bytes data) {
    return data.size() == 0
        ? List.of()
        : List.of(new Inner(free(proxy, data), implementation, "runs on the new implementation"));
  }

  private static List<Inner> ofASafe(List<SafeTransaction> calls) {
    return calls.stream()
        .map(
            each ->
                new Inner(
                    each.call(),
                    each.call().to(),
                    each.isDelegated() ? "is a delegate call, whose code acts as the Safe" : ""))
        .toList();
  }
}
