package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.offchain.Nodes;
import dev.operationsgen.runtime.deployment.internal.offchain.Proposing;
import dev.operationsgen.runtime.deployment.internal.offchain.RecordedDistributor;
import dev.operationsgen.runtime.deployment.internal.offchain.Specs;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.NodeSet;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Proposes a spec file to some of the environment's nodes. */
public final class JobCall implements ContractCall {
  private final Document.Value at;
  private final SpecTemplate spec;
  private final Audience nodes;
  private final List<Label> labels;
  private final String uuid;

  /** The nodes with these ids, or else those of the environment that have these labels. */
  private record Audience(List<String> ids, Map<String, String> labels) {}

  private JobCall(
      Document.Value at, SpecTemplate spec, Audience nodes, List<Label> labels, String uuid) {
    this.at = at;
    this.spec = spec;
    this.nodes = nodes;
    this.labels = labels;
    this.uuid = uuid;
  }

  /** A file that a pipeline names. */
  public record Source(String name, String text) {}

  /**
   * Reads the call and its spec.
   *
   * @param late gives stand-ins for the variables of a chain
   */
  public static JobCall read(
      Document.Value call,
      CallReader reader,
      Function<String, Source> files,
      UnaryOperator<String> late) {
    Problems problems = reader.problems();
    Optional<Audience> nodes = problems.attempt(() -> audience(reader.optional(call.get("nodes"))));
    Optional<Map<String, String>> labels =
        problems.attempt(() -> texts(reader.optional(call.get("labels"))));
    Source file = files.apply(reader.variables().expand(call.get(CallReader.PROPOSE)).plain());
    SpecTemplate spec =
        problems
            .attempt(
                () ->
                    SpecTemplate.parse(
                        file.name(), file.text(), call, reader.variables(), problems))
            .orElseThrow(Problems.Gathered::new);
    String uuid = Specs.uuidOf(spec.fill(late, value -> List.of(value.toString())));
    return new JobCall(
        call,
        spec,
        nodes.orElseThrow(Problems.Gathered::new),
        labels.orElseThrow(Problems.Gathered::new).entrySet().stream()
            .map(label -> Label.of(label.getKey(), label.getValue()))
            .toList(),
        uuid);
  }

  private static Map<String, String> texts(@Nullable Expr given) {
    Map<String, String> texts = new TreeMap<>();
    if (given instanceof Expr.Fields map && !map.fields().containsKey("")) {
      map.fields().forEach((key, value) -> texts.put(key, value.plain()));
    } else if (given != null) {
      throw given.at().error("must be a map of labels, such as {type: plugin}");
    }
    return texts;
  }

  private static Audience audience(@Nullable Expr given) {
    if (given == null || given instanceof Expr.Fields) {
      return new Audience(List.of(), texts(given));
    } else if (given.oneOrMany().isEmpty()) {
      throw given.at().error("needs at least one node; without this key the job goes to all");
    }
    return new Audience(
        given.oneOrMany().stream().map(Expr::plain).distinct().sorted().toList(), Map.of());
  }

  /**
   * Throws unless an environment lists its nodes. One that has run may name nodes that are gone.
   */
  public void requireNodesIn(String environment, Collection<String> listed) {
    if (listed.isEmpty()) {
      throw at.error(
          "environment " + environment + " has no nodes; give it 'offchain' and 'node_ids'");
    }
    for (String id : nodes.ids()) {
      if (!listed.contains(id)) {
        throw at.get("nodes")
            .error(
                "environment "
                    + environment
                    + " has no node '"
                    + id
                    + "'"
                    + Spelling.hint(id, listed, "nodes"));
      }
    }
  }

  @Override
  public Document.Value at() {
    return at;
  }

  @Override
  public JsonNode toJson(Values values) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put(CallReader.PROPOSE, spec.stored());
    json.set("nodes", StoredValues.store(nodes.ids().isEmpty() ? nodes.labels() : nodes.ids()));
    return json.set("labels", StoredValues.store(labels));
  }

  /**
   * Returns whether, on another chain or for another value, it would take the place of an earlier
   * one's job.
   */
  public boolean replaces(JobCall earlier, boolean isOnItsChain) {
    boolean areApart =
        (!nodes.ids().isEmpty()
                && !earlier.nodes.ids().isEmpty()
                && Collections.disjoint(nodes.ids(), earlier.nodes.ids()))
            || nodes.labels().entrySet().stream()
                .anyMatch(
                    label ->
                        !earlier
                            .nodes
                            .labels()
                            .getOrDefault(label.getKey(), label.getValue())
                            .equals(label.getValue()));
    boolean areEqual =
        spec.stored().equals(earlier.spec.stored()) && (isOnItsChain || spec.isFixed());
    return !areApart && !areEqual;
  }

  public String uuid() {
    return uuid;
  }

  /** Fills the spec in for every node before it proposes to any. */
  public void make(Environment environment, ChainSelector chain, UnaryOperator<String> variables) {
    requireNodesIn(environment.name(), environment.nodeIds());
    RecordedDistributor distributor = (RecordedDistributor) environment.offchain();
    List<ChainlinkNode> chosen =
        Nodes.find(distributor, nodes.ids().isEmpty() ? environment.nodeIds() : nodes.ids())
            .stream()
            .filter(
                node ->
                    nodes.labels().entrySet().stream()
                        .allMatch(
                            label ->
                                node.labels().contains(Label.of(label.getKey(), label.getValue()))))
            .toList();
    if (chosen.isEmpty()) {
      throw at.get("nodes").error("none of the environment's nodes has these labels");
    }
    Nodes.requireEnabled(chosen);
    Map<List<String>, NodeSet> known = new HashMap<>();
    Function<List<String>, NodeSet> summaries =
        ids -> known.computeIfAbsent(ids, environment::nodes);
    distributor.proposeAll(
        chosen.stream()
            .map(
                node ->
                    new Proposing(
                        node.id(),
                        spec.fill(
                            variables,
                            value -> value.of(node, summaries, environment.nodeIds(), chain)),
                        labels))
            .toList());
  }
}
