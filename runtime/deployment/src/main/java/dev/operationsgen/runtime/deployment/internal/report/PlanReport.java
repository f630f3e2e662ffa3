package dev.operationsgen.runtime.deployment.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.deployment.internal.run.Forecast;
import dev.operationsgen.runtime.deployment.internal.run.StepOutcome;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.NamedCall;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** What the forms of a plan have in common, and its JSON. */
public final class PlanReport {
  final Forecast plan;
  final EnvironmentFile environment;
  final OffchainReport offchain;
  final Map<ChainEntry, List<PlannedCall>> calls = new LinkedHashMap<>();

  /** The types of new contracts by chain and address. A step that fails files none. */
  private final Map<List<Object>, String> made = new HashMap<>();

  public PlanReport(Forecast plan) {
    this.plan = plan;
    this.offchain = new OffchainReport(plan.outcomes());
    this.environment = plan.survey().outline().environment();
    for (ChainEntry chain : environment.chains()) {
      List<PlannedCall> own =
          plan.outcomes().stream()
              .flatMap(step -> PlannedCall.of(step, chain, plan).stream())
              .toList();
      if (!own.isEmpty()) {
        calls.put(chain, own);
        own.forEach(
            call ->
                call.created()
                    .ifPresent(
                        at ->
                            made.put(List.of(chain, at), call.intent().call().split(" ", -1)[1])));
      }
    }
  }

  public Sheet sheet() {
    return new PlanText(this).sheet();
  }

  public String markdown() {
    return new PlanMarkdown(this).text();
  }

  Optional<Forecast.Cost> costOn(ChainEntry chain) {
    return plan.costs().stream().filter(cost -> cost.chain().equals(chain)).findFirst();
  }

  /** Returns the facts of a call by their labels: its target, its arguments and what it makes. */
  List<Map.Entry<String, String>> facts(PlannedCall call, ChainEntry chain) {
    List<Map.Entry<String, String>> facts = new ArrayList<>();
    KnownContracts names = plan.namesIn(call.step());
    UnaryOperator<String> named = value -> named(value, names, chain);
    Message message = call.message();
    if (message.to() != null) {
      facts.add(Map.entry("at", named.apply(message.to().toString())));
    }
    call.intent()
        .arguments()
        .get()
        .forEach((name, value) -> facts.add(Map.entry(name + ":", named.apply(value))));
    call.inner().forEach(inner -> addInner(facts, inner, "inside:", named));
    if (message.value().signum() > 0) {
      facts.add(Map.entry("with", Amounts.ether(message.value())));
    }
    call.created().ifPresent(address -> facts.add(Map.entry("new address", address.toString())));
    return facts;
  }

  private static void addInner(
      List<Map.Entry<String, String>> facts,
      NamedCall call,
      String label,
      UnaryOperator<String> named) {
    Transaction transaction = call.transaction();
    facts.add(
        Map.entry(
            label,
            PlannedCall.nameOf(call)
                + PlannedCall.argumentsOf(call).entrySet().stream()
                    .map(each -> each.getKey() + "=" + named.apply(each.getValue()))
                    .collect(joining(", ", "(", ")"))
                + " at "
                + named.apply(transaction.to().toString())
                + (transaction.value().signum() == 0
                    ? ""
                    : " with " + Amounts.ether(transaction.value()))
                + (call.remark().isEmpty() ? "" : ", which " + call.remark())));
    call.inner().forEach(inner -> addInner(facts, inner, "inside that:", named));
  }

  private String named(String value, KnownContracts names, ChainEntry chain) {
    if (!value.matches("0x\\p{XDigit}{40}")) {
      return value;
    }
    Address address = Address.of(value.toLowerCase(Locale.ROOT));
    return names.at(chain.selector(), address).stream()
        .findFirst()
        .map(ref -> ref.type() + (ref.qualifier().isEmpty() ? "" : "/" + ref.qualifier()))
        .or(() -> Optional.ofNullable(made.get(List.of(chain, address))))
        .or(
            () ->
                costOn(chain)
                    .filter(cost -> cost.deployer().equals(address))
                    .map(cost -> "deployer"))
        .map(name -> value + " (" + name + ")")
        .orElse(value);
  }

  static String costInWords(Forecast.Cost cost) {
    return Sheet.count(cost.transactions(), "transaction")
        + ", "
        + Sheet.grouped(cost.gas())
        + " gas: about "
        + Amounts.roughly(cost.fees())
        + " at "
        + new BigDecimal(cost.gasPrice(), 9)
            .round(new MathContext(3))
            .stripTrailingZeros()
            .toPlainString()
        + " gwei"
        + (cost.value().signum() == 0 ? "" : ", and " + Amounts.ether(cost.value()) + " sent along")
        + ". The deployer's balance is "
        + Amounts.roughly(cost.balance())
        + ".";
  }

  /** Returns what becomes of each step, in a word or two. */
  Map<String, String> fates() {
    Map<String, String> fates = new LinkedHashMap<>();
    plan.outcomes().forEach(step -> fates.put(step.instance().id(), fateOf(step)));
    plan.unplanned().forEach(instance -> fates.put(instance.id(), "is not planned"));
    return fates;
  }

  private String fateOf(StepOutcome step) {
    String when = step.phase() == 0 ? "" : ", after the multisig";
    return switch (step.kind()) {
      case DONE -> "runs" + when;
      case WAITING ->
          plan.survey().of(step.instance()).isApplied()
              ? "waits for the multisig"
              : "makes a proposal" + when;
      case SKIPPED -> "is skipped by its 'when'" + when;
      case PASSED_OVER -> "fails, and may" + when;
      case FAILED -> "fails" + when;
    };
  }

  List<String> warnings() {
    List<String> all = new ArrayList<>(plan.warnings());
    for (StepOutcome step : plan.outcomes()) {
      step.warnings().forEach(warning -> all.add(step.instance().id() + ": " + warning));
      if (step.kind() == StepOutcome.Kind.PASSED_OVER) {
        all.add(failureOf(step));
      }
    }
    return all.stream().distinct().toList();
  }

  public List<String> errors() {
    return Stream.concat(
            plan.errors().stream(), plan.failures().stream().map(PlanReport::failureOf))
        .toList();
  }

  private static String failureOf(StepOutcome step) {
    return "step " + step.instance().id() + " would fail:\n" + step.failure();
  }

  String conclusion() {
    if (!plan.succeeded()) {
      return "The plan has failed. Nothing was sent.";
    } else if (!plan.hasWork()) {
      return "Nothing to do.";
    }
    List<PlannedCall> all = calls.values().stream().flatMap(List::stream).toList();
    List<PlannedCall> sent = all.stream().filter(call -> call.route().equals("send")).toList();
    long now = sent.stream().filter(call -> call.step().phase() == 0).count();
    long proposed = all.stream().filter(call -> call.proposal() != null).count();
    long changes = offchain.toSend(step -> step.phase() == 0);
    long laterChanges = offchain.toSend(step -> step.phase() > 0);
    return Sheet.count(now, "transaction")
        + " to send now"
        + (proposed == 0 ? "" : ", " + Sheet.count(proposed, "call") + " for the multisig")
        + (sent.size() == now
            ? ""
            : ", and " + Sheet.count(sent.size() - now, "transaction") + " after that")
        + "."
        + (changes + laterChanges == 0
            ? ""
            : " The Job Distributor gets "
                + Sheet.count(changes, "request")
                + " now"
                + (laterChanges == 0 ? "." : ", and " + laterChanges + " after the multisig."));
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Reports.object().put("environment", environment.name()).put("hasWork", plan.hasWork());
    Reports.objects(json, "steps", plan.outcomes(), PlanReport::stepJson);
    Reports.strings(json, "unplanned", plan.unplanned().stream().map(Instance::id).toList());
    Reports.objects(json, "chains", calls.keySet(), this::chainJson);
    return Reports.strings(Reports.strings(json, "warnings", warnings()), "errors", errors());
  }

  private static JsonNode stepJson(StepOutcome step) {
    return OffchainReport.addTo(
        Reports.object()
            .put("id", step.instance().id())
            .put("phase", step.phase())
            .put("outcome", Reports.word(step.kind())),
        step);
  }

  private JsonNode chainJson(ChainEntry chain) {
    ObjectNode json =
        Reports.object()
            .put("name", chain.name())
            .put("chainId", chain.chainId())
            .put("selector", chain.selector().toString());
    costOn(chain)
        .ifPresent(
            cost ->
                json.put("deployer", cost.deployer().toString())
                    .put("balance", cost.balance().toString())
                    .put("gas", cost.gas())
                    .put("gasPrice", cost.gasPrice().toString())
                    .put("cost", cost.total().toString()));
    return Reports.objects(
        json, "transactions", requireNonNull(calls.get(chain)), PlanReport::callJson);
  }

  private static JsonNode callJson(PlannedCall call) {
    Message message = call.message();
    ObjectNode json =
        Reports.object()
            .put("step", call.step().instance().id())
            .put("phase", call.step().phase())
            .put("route", call.route())
            .put("call", call.intent().call())
            .put("to", message.to() == null ? null : message.to().toString())
            .put("value", message.value().toString())
            .put("data", message.data().toHex());
    call.intent().arguments().get().forEach(json.putObject("arguments")::put);
    if (!call.inner().isEmpty()) {
      Reports.objects(json, "inner", call.inner(), PlanReport::innerJson);
    }
    Optional.ofNullable(call.receipt())
        .ifPresent(
            receipt -> json.put("gas", receipt.gasUsed()).put("reverts", !receipt.succeeded()));
    call.created().ifPresent(address -> json.put("newAddress", address.toString()));
    Optional.ofNullable(call.proposal())
        .ifPresent(filed -> json.put("proposal", filed.file().toString()));
    return json;
  }

  private static JsonNode innerJson(NamedCall call) {
    ObjectNode json =
        Reports.object()
            .put("call", PlannedCall.nameOf(call))
            .put("to", call.transaction().to().toString())
            .put("value", call.transaction().value().toString());
    PlannedCall.argumentsOf(call).forEach(json.putObject("arguments")::put);
    return Reports.objects(json, "inner", call.inner(), PlanReport::innerJson);
  }
}
