package dev.operationsgen.runtime.deployment.internal.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.internal.calls.BorshInput;
import dev.operationsgen.runtime.deployment.internal.calls.CallReader;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.JobCall;
import dev.operationsgen.runtime.deployment.internal.calls.Question;
import dev.operationsgen.runtime.deployment.internal.calls.SolanaCallReader;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ChangesetFiles;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Expands the steps of a pipeline for one environment, and checks each value in them. */
public final class StepReader {
  public static final List<String> KEYS =
      List.of(
          "id",
          "description",
          "changeset",
          "config",
          "calls",
          "chains",
          "depends_on",
          "environments",
          "tags",
          "for",
          "when",
          "together",
          "allow_failure",
          "retries",
          "timeout_seconds");

  private static final int MOST_RETRIES = 100;
  private static final int LONGEST_NAME = 100;

  private final Setting setting;
  private final EnvironmentFile environment;
  private final Problems problems;
  private final Scopes scopes;
  private final Sources sources;
  private final boolean hasCodedSteps;
  private final Map<String, ChangesetClass> changesets = new HashMap<>();
  private @Nullable ObjectMapper mapper;
  private long expanded;

  StepReader(Setting setting, Sources sources, Problems problems) {
    this.setting = setting;
    this.environment = setting.environment();
    this.problems = problems;
    this.sources = sources;
    this.scopes = new Scopes(environment, setting.vars(), sources.rootVars, problems);
    this.hasCodedSteps =
        sources.steps.stream().anyMatch(each -> each.step().json().has("changeset"));
    for (ChainEntry chain : environment.chains()) {
      Placeholders late = new Placeholders(setting, chain, hasCodedSteps);
      for (Expr address : scopes.multisigOf(chain).values()) {
        if (chain.isSolana()) {
          problems.check(() -> new BorshInput(late).address(address));
        } else {
          new Values(late, problems).json(AbiCodec.address(), address);
        }
      }
    }
  }

  /** Reads an id, a namespace or a tag, which may look like a number. */
  static String name(Document.Value value) {
    if (!value.isPresent()
        || !value.json().isValueNode()
        || !ChangesetFiles.ID.matcher(value.spelling()).matches()) {
      throw value.error(
          (value.isPresent() ? "must be" : "is missing; it must be")
              + " a name of up to "
              + LONGEST_NAME
              + " letters, digits, _, - and ., such as 0001-launch"
              + (value.json().asText().contains(",") ? "; write several as a list, [a, b]" : ""));
    }
    return value.spelling();
  }

  static List<Document.Value> oneOrMany(Document.Value value) {
    return !value.isPresent() ? List.of() : value.json().isArray() ? value.items() : List.of(value);
  }

  /** Returns what could be read of a step, so that the graph has it whatever is wrong inside. */
  PipelineStep read(String id, Sources.Declared declared, List<String> dependsOn) {
    Document.Value step = declared.step();
    problems.keys(step, KEYS);
    String description =
        problems.optional(step.get("description"), Document.Value::text).orElse("");
    List<String> tags =
        oneOrMany(step.get("tags")).stream()
            .flatMap(tag -> problems.attempt(() -> name(tag)).stream())
            .toList();
    Instance.Policy policy = policy(step);
    List<Instance> instances = new ArrayList<>();
    problems.check(
        () -> {
          checkShape(step);
          if (isForThisEnvironment(step.get("environments"))) {
            expand(new Common(id, description, declared, policy), instances);
          }
        });
    return new PipelineStep(id, step, description, dependsOn, tags, List.copyOf(instances));
  }

  private record Common(
      String id, String description, Sources.Declared declared, Instance.Policy policy) {}

  private Instance.Policy policy(Document.Value step) {
    return new Instance.Policy(
        problems.optional(step.get("allow_failure"), Document.Value::flag).orElse(false),
        problems.optional(step.get("retries"), value -> between(0, MOST_RETRIES, value)).orElse(0),
        problems
            .optional(
                step.get("timeout_seconds"),
                value -> Duration.ofSeconds(between(1, Integer.MAX_VALUE, value)))
            .orElse(null));
  }

  private static int between(int least, int most, Document.Value value) {
    if (!value.json().isIntegralNumber()
        || !value.json().canConvertToInt()
        || value.json().asInt() < least
        || value.json().asInt() > most) {
      throw value.error("must be a whole number from " + least + " to " + most);
    }
    return value.json().asInt();
  }

  private void checkShape(Document.Value step) {
    for (String key : List.of("chains", "environments", "for", "when")) {
      if (step.get(key).json().isNull()) {
        problems.add(step.get(key).error("is blank; give it a value, or take it out"));
      }
    }
    if (step.has("calls") == step.has("changeset")) {
      throw step.error("must have either 'calls' or 'changeset'");
    }
    String foreign = step.has("calls") ? "config" : "together";
    if (step.has(foreign)) {
      problems.add(
          step.get(foreign)
              .errorAtKey(
                  "belongs to a step with " + (step.has("calls") ? "'changeset'" : "'calls'")));
    }
    step.get("calls")
        .itemsOrNone()
        .forEach(call -> problems.check(() -> CallReader.kindOf(call, problems)));
  }

  private boolean isForThisEnvironment(Document.Value names) {
    for (Document.Value name : oneOrMany(names)) {
      if (List.of(environment.name(), EnvironmentFile.nameOf(environment.folder()))
          .contains(name(name))) {
        return true;
      }
    }
    for (Document.Value name : oneOrMany(names)) {
      if (!Files.isDirectory(environment.folder().resolveSibling(name(name)))
          && Spelling.nearest(name(name), List.of(environment.name())).isPresent()) {
        problems.warn(
            name.position(),
            "there is no environment '"
                + name(name)
                + "'; did you mean '"
                + environment.name()
                + "'?");
      }
    }
    return !names.isPresent();
  }

  private void expand(Common common, List<Instance> into) {
    Document.Value step = common.declared().step();
    Variables outer = scopes.of(common.declared().vars(), environment.chains());
    Optional<List<List<ChainEntry>>> places = problems.attempt(() -> places(step, outer));
    Map<String, @Nullable Expr> stems = stems(common.id(), step.get("for"), outer);
    // With a wrong chain, any other will do for finding the errors in the calls.
    List<List<ChainEntry>> groups =
        places.orElse(environment.chains().stream().limit(1).map(List::of).toList());
    expanded += (long) stems.size() * groups.size();
    if (expanded > Sources.MOST_STEPS) {
      throw Sources.tooManySteps(step);
    }
    stems.forEach(
        (stem, item) -> {
          for (List<ChainEntry> chains : groups) {
            Variables variables = scopes.of(common.declared().vars(), chains);
            problems
                .attempt(
                    () ->
                        variables.withItem(
                            item,
                            () -> instance(common, stem, shown(stem, item), chains, variables)))
                .ifPresent(into::add);
          }
        });
  }

  /** Returns the chains of each instance. */
  private List<List<ChainEntry>> places(Document.Value step, Variables variables) {
    List<ChainEntry> all = environment.chains();
    if (all.isEmpty() && problems.hasErrors()) {
      throw new Problems.Gathered();
    }
    if (!step.has("chains")) {
      boolean needsOne =
          step.has("when")
              || step.get("calls").itemsOrNone().stream()
                  .anyMatch(call -> !call.json().has(CallReader.PROPOSE));
      if (all.isEmpty() ? step.has("calls") || needsOne : all.size() > 1 && needsOne) {
        throw step.error(
            "needs 'chains', since environment "
                + environment.name()
                + " has "
                + all.size()
                + "; write 'chains: all', or name some");
      }
      return List.of(all);
    }
    Set<ChainEntry> chosen = new LinkedHashSet<>();
    for (Expr word : variables.expand(step.get("chains")).oneOrMany()) {
      problems.check(
          () ->
              chosen.addAll(
                  word.plain().equals("all")
                      ? all
                      : List.of(
                          environment
                              .chain(word.plain())
                              .orElseThrow(
                                  () -> word.at().error(environment.noSuchChain(word.plain()))))));
    }
    return chosen.stream().map(List::of).toList();
  }

  private Map<String, @Nullable Expr> stems(String id, Document.Value values, Variables variables) {
    Map<String, @Nullable Expr> stems = new LinkedHashMap<>();
    if (!values.isPresent()) {
      stems.put(id, null);
      return stems;
    }
    if (!(variables.expand(values) instanceof Expr.Items list)) {
      throw values.error("must be a list, or a variable that holds one");
    } else if (list.items().size() > Sources.MOST_STEPS) {
      throw Sources.tooManySteps(values);
    }
    for (Expr item : list.items()) {
      if (stems.put(id + Instance.BEFORE_VALUE + slugOf(item), item) != null) {
        problems.add(
            item.at()
                .error(
                    "'for' has this value twice; to do it twice, give each a field that differs"));
      }
    }
    return stems;
  }

  private static String shown(String stem, @Nullable Expr item) {
    if (item == null || stem.endsWith(Instance.BEFORE_VALUE + item.normalized().textValue())) {
      return "";
    }
    JsonNode json =
        item.toJson(
            leaf ->
                leaf instanceof Expr.Late late
                    ? TextNode.valueOf(late.source())
                    : ((Expr.Scalar) leaf).json());
    return Printable.shortened(json.toString(), 200);
  }

  /** Journals are named by it, so it may never change. */
  private static String slugOf(Expr item) {
    JsonNode value = item.normalized();
    String text = value.isTextual() ? value.asText() : "";
    if (text.matches("[a-z0-9_-]{1,42}")) {
      return text;
    }
    String readable =
        text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    String hash = Bytes.utf8(value.toString()).keccak256().toHex().substring(2, 14);
    return readable.isEmpty()
        ? hash
        : readable.substring(0, Math.min(20, readable.length())) + "-" + hash;
  }

  private Instance instance(
      Common common, String stem, String value, List<ChainEntry> chains, Variables variables) {
    Document.Value step = common.declared().step();
    String id = step.has("chains") ? Instance.idOn(stem, chains.get(0)) : stem;
    if (id.length() > LONGEST_NAME) {
      throw step.get("id")
          .error(
              "with its namespace, value and chain it is longer than "
                  + LONGEST_NAME
                  + " characters");
    }
    UnaryOperator<String> late =
        name -> new Placeholders(setting, chains.get(0), hasCodedSteps).apply(name);
    CallReader reader = new CallReader(setting.contracts(), variables, problems);
    Function<Document.Value, ContractCall> read = item -> call(item, reader, late, chains.get(0));
    Question when =
        problems.optional(step.get("when"), written -> condition(written, read)).orElse(null);
    return new Instance(
        id,
        stem,
        common.id(),
        value,
        common.description(),
        step,
        chains,
        chains.stream().collect(Collectors.toMap(chain -> chain, scopes::multisigOf)),
        step.has("calls") ? calls(step, read) : coded(step, variables, late),
        when,
        common.policy());
  }

  private Question condition(Document.Value value, Function<Document.Value, ContractCall> read) {
    if (!CallReader.kindOf(value, problems).equals("read")) {
      throw value.error("must be a 'read' with 'equals'");
    }
    return (Question) read.apply(value);
  }

  private Instance.Work calls(Document.Value step, Function<Document.Value, ContractCall> read) {
    List<ContractCall> calls = new ArrayList<>();
    for (Document.Value item : step.get("calls").items()) {
      problems.attempt(() -> read.apply(item)).ifPresent(calls::add);
    }
    ObjectNode config = JsonNodeFactory.instance.objectNode();
    ArrayNode effects = config.putArray("calls");
    calls.stream()
        .filter(call -> !(call instanceof Question))
        .forEach(call -> effects.add(call.toJson(new Values(null, problems))));
    boolean together = problems.optional(step.get("together"), Document.Value::flag).orElse(false);
    return new Instance.Calls(List.copyOf(calls), together, config);
  }

  private ContractCall call(
      Document.Value item, CallReader reader, UnaryOperator<String> late, ChainEntry chain) {
    if (CallReader.kindOf(item, problems).equals(CallReader.PROPOSE)) {
      return JobCall.read(
          item, reader, path -> sources.spec(item.get(CallReader.PROPOSE), path), late);
    }
    ContractCall call =
        chain.isSolana() ? new SolanaCallReader(reader, late).call(item) : reader.call(item);
    if (call instanceof Question question && question.expected() == null) {
      throw item.error("a read needs 'equals', the value that it must give");
    }
    call.toJson(new Values(late, problems));
    return call;
  }

  private Instance.Work coded(
      Document.Value step, Variables variables, UnaryOperator<String> late) {
    Optional<Expr> config = problems.attempt(() -> variables.expand(step.get("config")));
    ChangesetClass type =
        step.get("changeset").parsed(name -> changesets.computeIfAbsent(name, this::changeset));
    type.read(config.orElseThrow(Problems.Gathered::new), late);
    return new Instance.Coded(type, config.get());
  }

  private ChangesetClass changeset(String name) {
    if (mapper == null) {
      mapper = ChangesetClass.mapperFor(environment);
    }
    return new ChangesetClass(setting.classPath().constructorOf(name, Changeset.class), mapper);
  }
}
