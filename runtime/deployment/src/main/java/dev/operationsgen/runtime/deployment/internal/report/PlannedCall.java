package dev.operationsgen.runtime.deployment.internal.report;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.internal.calls.Contract;
import dev.operationsgen.runtime.deployment.internal.calls.Contracts;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.run.Forecast;
import dev.operationsgen.runtime.deployment.internal.run.SeenWrite;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.DecodedCall;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One transaction of a plan, or one call of a proposal in it.
 *
 * @param receipt the fork's, for a transaction
 * @param proposal the one that holds a call
 */
record PlannedCall(
    StepOutcome step,
    String route,
    Intent intent,
    @Nullable Mined receipt,
    @Nullable FiledProposal proposal) {
  /** Returns a step's on one chain: the deployer's first, since the multisig's come later. */
  static List<PlannedCall> of(StepOutcome step, ChainEntry chain, Forecast plan) {
    Stream<PlannedCall> sent =
        step.writes().stream()
            .filter(
                write -> write.chain().equals(chain) && write.route() != SeenWrite.Route.PREPARED)
            .map(
                write ->
                    new PlannedCall(
                        step,
                        write.route() == SeenWrite.Route.SENT ? "send" : "await",
                        write.intent(),
                        write.receipt(),
                        null));
    Stream<PlannedCall> proposed =
        step.proposals().stream()
            .filter(filed -> filed.chain().equals(chain.selector()) && !filed.isExecuted())
            .flatMap(
                filed ->
                    filed.calls().stream()
                        .map(
                            call ->
                                new PlannedCall(
                                    step,
                                    cancels(filed) ? "cancel" : "multisig",
                                    decode(call, filed, plan),
                                    null,
                                    filed)));
    return Stream.concat(sent, proposed).toList();
  }

  private static boolean cancels(FiledProposal filed) {
    return filed.proposal() instanceof TimelockProposal timelocked
        && timelocked.action() == TimelockProposal.Action.CANCEL;
  }

  private static Intent decode(ProposedCall call, FiledProposal filed, Forecast plan) {
    Transaction transaction = call.transaction();
    Message message =
        new Message(filed.caller(), transaction.to(), transaction.data(), transaction.value());
    AddressRef known = plan.names().getOrDefault(filed.chain(), Map.of()).get(transaction.to());
    String type = known == null ? call.contractType() : known.type();
    Contracts contracts = plan.survey().outline().setting().contracts();
    return Stream.concat(
            type.isEmpty() ? Stream.empty() : contracts.named(type).stream(),
            contracts.all().stream())
        .flatMap(
            contract ->
                exactly(contract, transaction.data())
                    .map(
                        decoded ->
                            new Intent(
                                contract.name() + "." + decoded.function().name(),
                                decoded::describeArguments,
                                message))
                    .stream())
        .findFirst()
        .orElseGet(
            () ->
                new Intent(
                    "a call that is not decoded",
                    () -> Map.of("data", transaction.data().toHex()),
                    message));
  }

  private static Optional<DecodedCall<?>> exactly(Contract contract, Bytes data) {
    try {
      return contract.type().decodeCall(data).filter(call -> encode(call).equals(data));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static <A> Bytes encode(DecodedCall<A> call) {
    return call.function().encodeCall(call.arguments());
  }

  Message message() {
    return intent.message();
  }

  Optional<Address> created() {
    return Optional.ofNullable(receipt).filter(Mined::succeeded).map(Mined::created);
  }

  /** Returns what is to be said beside the call, or nothing. */
  String remark() {
    if (receipt == null) {
      return "";
    }
    String gas =
        route.equals("await")
            ? "signed by an earlier run"
            : Sheet.grouped(receipt.gasUsed()) + " gas";
    return receipt.succeeded() ? gas : gas + ", and reverts";
  }
}
