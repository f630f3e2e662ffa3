package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.run.Forecast;
import dev.operationsgen.runtime.deployment.internal.run.SeenWrite;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.NamedCall;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One transaction of a plan, or one call of a proposal in it.
 *
 * @param inner the calls that it holds
 * @param receipt the fork's, for a transaction
 * @param proposal the one that holds a call
 */
record PlannedCall(
    StepOutcome step,
    String route,
    Intent intent,
    List<NamedCall> inner,
    @Nullable Mined receipt,
    @Nullable FiledProposal proposal) {
  /** Returns a step's on one chain: the deployer's first, since the multisig's come later. */
  static List<PlannedCall> of(StepOutcome step, ChainEntry chain, Forecast plan) {
    Stream<PlannedCall> sent =
        step.writes().stream()
            .filter(
                write -> write.chain().equals(chain) && write.route() != SeenWrite.Route.PREPARED)
            .map(write -> ofWrite(step, write, plan.namesIn(step)));
    Stream<PlannedCall> proposed =
        step.proposals().stream()
            .filter(filed -> filed.chain().equals(chain.selector()) && !filed.isExecuted())
            .flatMap(
                filed ->
                    filed.calls().stream()
                        .map(call -> ofProposal(step, call, filed, plan.namesIn(step))));
    return Stream.concat(sent, proposed).toList();
  }

  private static boolean cancels(FiledProposal filed) {
    return filed.proposal() instanceof TimelockProposal timelocked
        && timelocked.action() == TimelockProposal.Action.CANCEL;
  }

  private static PlannedCall ofWrite(StepOutcome step, SeenWrite write, KnownContracts known) {
    Intent intent = write.intent();
    Message message = write.message();
    List<NamedCall> inner = List.of();
    if (intent.isDeployment()) {
      inner = amongArguments(write, known);
    } else if (message.to() != null) {
      NamedCall named =
          known.name(
              write.chain().selector(),
              ProposedCall.of(new Transaction(message.to(), message.data(), message.value())));
      inner = named.inner();
      intent = inner.isEmpty() ? intent : new Intent(intent.call(), named::arguments, message);
    }
    return new PlannedCall(
        step,
        write.route() == SeenWrite.Route.SENT ? "send" : "await",
        intent,
        inner,
        write.receipt(),
        null);
  }

  /** A proxy's constructor takes its initializer as calldata. */
  private static List<NamedCall> amongArguments(SeenWrite deployment, KnownContracts known) {
    Address created = requireNonNull(deployment.receipt()).created();
    return created == null
        ? List.of()
        : deployment.intent().arguments().get().values().stream()
            .filter(value -> value.matches("0x\\p{XDigit}{8}(\\p{XDigit}{64})*+"))
            .map(
                value ->
                    known.name(
                        deployment.chain().selector(),
                        ProposedCall.of(
                            new Transaction(created, Bytes.fromHex(value), BigInteger.ZERO))))
            .filter(call -> call.isDecoded() && call.isExact())
            .toList();
  }

  private static PlannedCall ofProposal(
      StepOutcome step, ProposedCall call, FiledProposal filed, KnownContracts known) {
    Transaction transaction = call.transaction();
    NamedCall named = known.name(filed.chain(), call);
    Message message =
        new Message(filed.caller(), transaction.to(), transaction.data(), transaction.value());
    return new PlannedCall(
        step,
        cancels(filed) ? "cancel" : "multisig",
        new Intent(nameOf(named), () -> argumentsOf(named), message),
        named.inner(),
        null,
        filed);
  }

  static String nameOf(NamedCall call) {
    return !call.isExact()
        ? "a call that is not decoded"
        : call.isDecoded() ? call.function() : "Ether.transfer";
  }

  static Map<String, String> argumentsOf(NamedCall call) {
    return call.isExact() ? call.arguments() : Map.of("data", call.transaction().data().toHex());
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
