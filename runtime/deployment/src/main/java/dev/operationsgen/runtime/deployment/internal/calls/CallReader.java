package dev.operationsgen.runtime.deployment.internal.calls;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.internal.input.Amounts;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractOperation;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.internal.Versions;
import dev.operationsgen.runtime.internal.json.Document;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one item of a step's {@code calls}, and finds what it names. */
public record CallReader(Contracts contracts, Variables variables, Problems problems) {
  public static final String PROPOSE = "propose";

  private static final Map<String, List<String>> EVM_KEYS =
      Map.of(
          "deploy",
          List.of(
              "deploy",
              "args",
              "version",
              "qualifier",
              "libraries",
              "value",
              "salt",
              "factory",
              "proxy",
              "call"),
          "write",
          List.of(
              "write",
              "args",
              "at",
              "version",
              "qualifier",
              "value",
              "for_multisig",
              "allow_no_code",
              "gas_limit"),
          "read",
          List.of("read", "args", "at", "version", "qualifier", "equals"),
          "transfer",
          List.of("transfer", "value", "for_multisig"),
          PROPOSE,
          List.of(PROPOSE, "nodes", "labels"),
          "upgrade",
          List.of(
              "upgrade",
              "to",
              "args",
              "at",
              "version",
              "qualifier",
              "libraries",
              "salt",
              "factory",
              "call",
              "for_multisig"));

  /** The keys of each kind of call, in any family. */
  public static final Map<String, List<String>> KEYS =
      EVM_KEYS.keySet().stream()
          .collect(
              Collectors.toMap(
                  kind -> kind,
                  kind ->
                      Stream.of(EVM_KEYS, SolanaCallReader.KEYS)
                          .flatMap(keys -> keys.getOrDefault(kind, List.of()).stream())
                          .distinct()
                          .toList()));

  private static final List<String> KINDS =
      List.of("deploy", "write", "read", "transfer", "upgrade", PROPOSE);

  /** Checks the keys, which needs no variable, and returns the kind. */
  public static String kindOf(Document.Value call, Problems problems) {
    if (!call.json().isObject()) {
      throw call.error(
          "must be a call, such as {write: Vault.pause} or {read: Vault.paused, equals: true}");
    }
    List<String> kinds = KINDS.stream().filter(call::has).toList();
    if (kinds.size() != 1) {
      String meant =
          call.fields().keySet().stream()
              .filter(key -> !KINDS.contains(key))
              .flatMap(
                  key ->
                      Spelling.nearest(key, KINDS)
                          .map(it -> "; did you mean '" + it + "' for '" + key + "'?")
                          .stream())
              .findFirst()
              .orElse("");
      throw call.error(
          "must have exactly one of deploy, write, read, transfer, upgrade and propose" + meant);
    }
    problems.keys(call, requireNonNull(KEYS.get(kinds.get(0))));
    return kinds.get(0);
  }

  /** Also reports the keys that only another family has. */
  String kindOf(Document.Value call, Map<String, List<String>> own, String family) {
    String kind = kindOf(call, problems);
    KEYS.getOrDefault(kind, List.of()).stream()
        .filter(key -> call.json().has(key) && !own.getOrDefault(kind, List.of()).contains(key))
        .forEach(key -> problems.add(call.get(key).errorAtKey("has no meaning on " + family)));
    return kind;
  }

  public ContractCall call(Document.Value call) {
    return switch (kindOf(call, EVM_KEYS, "an EVM chain")) {
      case "deploy" -> new ProxyReader(this).deploy(call);
      case "upgrade" -> new ProxyReader(this).upgrade(call);
      case "transfer" -> transfer(call);
      case "write" -> write(call);
      default -> read(call);
    };
  }

  private ContractCall transfer(Document.Value call) {
    if (call.get("transfer").json().isObject() || !call.has("value")) {
      throw call.error("a transfer is written as {transfer: ADDRESS, value: 1 ether}");
    }
    return new ContractCall.Transfer(
        call,
        variables.expand(call.get("transfer")),
        variables.expand(call.get("value")),
        flag(call.get("for_multisig")));
  }

  boolean flag(Document.Value value) {
    Expr given = optional(value);
    if (given != null && !given.plain().matches("(?i)true|false")) {
      throw value.error("must be true or false");
    }
    return given != null && Boolean.parseBoolean(given.plain());
  }

  ContractCall.Deploy deploy(Document.Value call, Document.Value name, String word) {
    Expr args = args(call);
    Contract contract = contract(word, name, call);
    ContractConstructor<?> constructor =
        contract
            .constructor()
            .orElseThrow(
                () ->
                    name.error(word + " was generated without bytecode, so it cannot be deployed"));
    List<TypeAndVersion> types = contract.types();
    TypeAndVersion type =
        types.stream()
            .filter(each -> types.size() == 1 || each.type().equals(word))
            .findFirst()
            .orElseThrow(
                () ->
                    name.error(word + " is deployed as one of " + types + "; name that type here"));
    return new ContractCall.Deploy(
        call,
        contract,
        type,
        text(call.get("qualifier")).orElse(""),
        args,
        libraries(call.get("libraries"), Parameters.of(constructor).libraries()),
        value(call, contract, constructor),
        salt(call));
  }

  private ContractCall.@Nullable Salt salt(Document.Value call) {
    Expr word = optional(call.get("salt"));
    Expr factory = optional(call.get("factory"));
    if (word == null && factory != null) {
      throw call.get("factory").errorAtKey("needs 'salt'");
    }
    return word == null ? null : new ContractCall.Salt(word, factory);
  }

  private Map<String, Expr> libraries(Document.Value value, List<Parameters.Library> needed) {
    Map<String, Expr> linked = new TreeMap<>();
    List<String> names = needed.stream().map(Parameters.Library::name).toList();
    List<Parameters.Library> left = new ArrayList<>(needed);
    for (Map.Entry<String, Document.Value> library :
        value.optional().map(Document.Value::fields).orElse(Map.of()).entrySet()) {
      List<Parameters.Library> meant =
          left.stream().filter(each -> each.isCalled().test(library.getKey())).toList();
      if (meant.size() != 1) {
        throw library
            .getValue()
            .errorAtKey(
                "must name one library of this bytecode"
                    + Spelling.hint(library.getKey(), names, "libraries"));
      }
      left.removeAll(meant);
      linked.put(library.getKey(), variables.expand(library.getValue()));
    }
    if (!left.isEmpty()) {
      problems.add(
          value.error(
              "lacks the address of "
                  + left.stream().map(Parameters.Library::name).collect(joining(", "))));
    }
    return linked;
  }

  private ContractCall write(Document.Value call) {
    ContractCall.Callee callee = callee(call, call.get("write"));
    if (isRead(callee.operation())) {
      throw call.get("write").error(callee.operation() + " only reads; use 'read'");
    }
    return new ContractCall.Write(
        call,
        callee,
        value(call, callee.contract(), callee.operation()),
        flag(call.get("for_multisig")),
        flag(call.get("allow_no_code")),
        options(call.get("gas_limit")));
  }

  private SendOptions options(Document.Value gasLimit) {
    return text(gasLimit)
        .map(text -> gasLimit.checked(() -> SendOptions.defaults().withGasLimit(gas(text))))
        .orElse(SendOptions.defaults());
  }

  private static long gas(String text) {
    BigInteger gas = Amounts.parse(text);
    if (gas.signum() <= 0 || gas.bitLength() > 62) {
      throw new IllegalArgumentException("must be an amount of gas, such as 300_000");
    }
    return gas.longValueExact();
  }

  public ContractCall.Read read(Document.Value call) {
    ContractCall.Callee callee = callee(call, call.get("read"));
    if (!isRead(callee.operation())) {
      throw call.get("read")
          .error(callee.operation() + " changes state, so it is a 'write' and cannot be read");
    }
    return new ContractCall.Read(call, callee, optional(call.get("equals")));
  }

  static boolean isRead(ContractOperation operation) {
    return operation instanceof ContractFunction<?, ?> function
        && Parameters.of(function).outputs() != null;
  }

  private ContractCall.Callee callee(Document.Value call, Document.Value name) {
    Expr args = args(call);
    String text = variables.expand(name).plain();
    int dot = text.split("\\(", -1)[0].lastIndexOf('.');
    if (dot < 1) {
      throw name.error("must be a contract and a function, such as Vault.setLimit");
    }
    String[] halves = text.substring(0, dot).split("/", 2);
    String word = halves[0];
    Contract contract = contract(word, name, call);
    ContractOperation operation =
        operation(contract, text.substring(dot + 1).replace(" ", ""), name, args);
    Expr at = optional(call.get("at"));
    String qualifier = text(call.get("qualifier")).orElse(null);
    if (halves.length > 1 && qualifier != null) {
      throw call.get("qualifier").error("is given twice");
    }
    qualifier = halves.length > 1 ? halves[1] : qualifier;
    if (at != null && qualifier != null) {
      throw call.get("qualifier")
          .error("chooses from the datastore, and so cannot stand beside 'at'");
    }
    String type = contract.types().size() == 1 ? contract.types().get(0).type() : word;
    String version = call.has("version") ? contract.version() : null;
    return new ContractCall.Callee(
        contract,
        operation,
        at != null ? at : lookUp(name, new AddressName(type, version, qualifier)),
        at != null ? at : lookUp(name, new AddressName(type, null, qualifier)),
        args);
  }

  static Expr lookUp(Document.Value at, AddressName name) {
    return new Expr.Late(at, List.of(new Expr.Part(name.variable(), true)));
  }

  Contract contract(String word, Document.Value name, Document.Value call) {
    List<Contract> named = contracts.named(word);
    if (named.isEmpty() && !contracts.programs(word).isEmpty()) {
      throw name.error(
          word
              + " is a Solana program, and this step has an EVM chain; name its chains with 'chains'");
    } else if (named.isEmpty()) {
      throw name.error(
          "there is no generated contract "
              + word
              + " on the class path, where the generator's config has to put it"
              + Spelling.hint(word, contracts.names(), "contracts"));
    }
    return oneOf(named, word, name, call);
  }

  /** Chooses among the classes of one name by the call's {@code version}. */
  <T extends Generated> T oneOf(
      List<T> named, String word, Document.Value name, Document.Value call) {
    Document.Value at = call.json().isObject() ? call.get("version") : call;
    Optional<String> version =
        (call.json().isObject() ? text(at) : Optional.<String>empty())
            .map(text -> at.checked(() -> Versions.normalize(text)));
    List<T> found =
        named.stream()
            .filter(each -> version.orElse(each.version()).equals(each.version()))
            .toList();
    String versions = named.stream().map(Generated::version).distinct().collect(joining(", "));
    if (found.isEmpty()) {
      throw at.error(word + " is not generated in this version, but in " + versions);
    } else if (found.stream().map(Generated::version).distinct().count() > 1) {
      throw name.error(
          word + " is generated in the versions " + versions + "; choose one with 'version'");
    } else if (found.size() > 1) {
      throw name.error(
          "several classes are "
              + word
              + "; name one: "
              + found.stream().map(Generated::className).collect(joining(", ")));
    }
    return found.get(0);
  }

  static ContractOperation operation(
      Contract contract, String word, Document.Value name, Expr args) {
    String function = word.split("\\(", -1)[0];
    List<ContractOperation> named =
        contract.callable().stream()
            .filter(each -> Contract.nameOf(each).equals(function))
            .toList();
    if (named.isEmpty()) {
      throw name.error(
          contract.hasInAbi(function) && !function.isEmpty()
              ? contract.name()
                  + "."
                  + function
                  + " was not generated; add it to 'functions' in the generator's config"
              : contract.name()
                  + " has no function '"
                  + function
                  + "'"
                  + Spelling.hint(
                      function,
                      contract.callable().stream().map(Contract::nameOf).distinct().toList(),
                      "functions"));
    }
    List<ContractOperation> fitting =
        word.contains("(")
            ? named.stream().filter(each -> each.toString().equals(word)).toList()
            : named.size() == 1 ? named : named.stream().filter(each -> takes(each, args)).toList();
    if (fitting.size() != 1) {
      throw name.error(
          "must say which function it is: "
              + named.stream()
                  .map(each -> "\"" + contract.name() + "." + each + "\"")
                  .collect(joining(" or ")));
    }
    return fitting.get(0);
  }

  /** Overloads are told apart by the names or the number of their arguments, never by a value. */
  private static boolean takes(ContractOperation operation, Expr args) {
    Set<String> names =
        ((Shape.Tuple) Shape.of(ContractCall.Callee.inputsOf(operation))).fields().keySet();
    if (args instanceof Expr.Wrong) {
      throw new Problems.Gathered();
    } else if (args instanceof Expr.Fields map) {
      return map.fields().keySet().equals(names);
    }
    return names.size() == (args instanceof Expr.Items list ? list.items().size() : 0);
  }

  Expr args(Document.Value call) {
    return variables.expandWhatCanBe(call.get("args"));
  }

  private @Nullable Expr value(
      Document.Value call, Contract contract, ContractOperation operation) {
    Expr value = optional(call.get("value"));
    if (value != null
        && !value.normalized().asText().equals("0")
        && !contract.isPayable(operation)) {
      problems.add(
          call.get("value").error(contract.name() + "'s " + operation + " is not payable"));
    }
    return value;
  }

  /** A key that is there and blank is an error, and never counts as left out. */
  @Nullable Expr optional(Document.Value value) {
    return value.json().isMissingNode() ? null : variables.expand(value);
  }

  Optional<String> text(Document.Value value) {
    return Optional.ofNullable(optional(value)).map(Expr::plain);
  }
}
