package dev.operationsgen.runtime.deployment.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.json.Document;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts variables into values that are parsed already, so that their text stays text. */
public final class Variables {
  public static final String DEPLOYER = "deployer";
  public static final String MULTISIG = "multisig";
  public static final String ADDRESS = "address:";

  private static final List<String> OF_A_CHAIN =
      List.of(DEPLOYER, MULTISIG, "chain", "chain_id", "chain_selector");
  private static final String ENVIRONMENT = "environment";
  private static final String ITEM = "item";
  private static final int DEEPEST = 32;

  private record Expanded(Expr value, long size) {}

  private final String environment;
  private final Map<String, String> chain;
  private final Map<String, Document.Value> defined;
  private final Map<String, String> given;
  private final Budget budget;
  private final Problems problems;
  private final Map<String, Expanded> known = new HashMap<>();
  private final Set<String> broken = new HashSet<>();
  private final List<String> expanding = new ArrayList<>();
  private @Nullable Expr item;

  /**
   * Takes the variables of files, which may use others, and those of the command line, which are
   * plain text and win.
   *
   * @param chain its name, id and selector by their variables; empty for a step on several
   */
  public Variables(
      String environment,
      Map<String, String> chain,
      Map<String, Document.Value> defined,
      Map<String, String> given,
      Budget budget,
      Problems problems) {
    this.environment = environment;
    this.chain = chain;
    this.defined = defined;
    this.given = given;
    this.budget = budget;
    this.problems = problems;
  }

  /** Returns why a user's variable cannot have this name, if so. */
  public static Optional<String> refusalOf(String name) {
    if (OF_A_CHAIN.contains(name) || name.equals(ENVIRONMENT) || name.equals(ITEM)) {
      return Optional.of("'" + name + "' is a built-in variable; choose another name");
    }
    return name.matches("[A-Za-z_]\\w*")
        ? Optional.empty()
        : Optional.of("a variable's name has letters, digits and _, and starts with no digit");
  }

  /** Reads a file's {@code vars}. */
  public static Map<String, Document.Value> definedIn(Document.Value vars, Problems problems) {
    Map<String, Document.Value> fields =
        problems.optional(vars, Document.Value::fields).orElse(Map.of());
    fields.forEach(
        (name, value) -> refusalOf(name).ifPresent(why -> problems.add(value.errorAtKey(why))));
    return fields;
  }

  /** Reads with {@code ${item}} set. */
  public <T> T withItem(@Nullable Expr value, Supplier<T> reader) {
    item = value;
    try {
      return reader.get();
    } finally {
      item = null;
    }
  }

  /** Gathers every error in a value, and then throws {@link Problems.Gathered}. */
  public Expr expand(Document.Value value) {
    return problems.attempt(() -> expandAll(value)).orElseThrow(Problems.Gathered::new);
  }

  private Expr expandAll(Document.Value value) {
    JsonNode json = value.json();
    budget.spendOn(json.asText(), value);
    if (json.isArray()) {
      return new Expr.Items(value, value.items().stream().map(this::expandWhatCanBe).toList());
    } else if (json.isObject()) {
      Map<String, Expr> fields = new LinkedHashMap<>();
      value.fields().forEach((name, field) -> fields.put(name, expandWhatCanBe(field)));
      return new Expr.Fields(value, fields);
    }
    return json.isTextual()
        ? text(value, json.asText(), 0)
        : new Expr.Scalar(value, json, value.isPresent() ? value.spelling() : "");
  }

  /** Puts an {@link Expr.Wrong} where there is an error, so that the rest can be checked too. */
  public Expr expandWhatCanBe(Document.Value value) {
    List<Expr> expanded = new ArrayList<>(List.of(new Expr.Wrong(value)));
    problems.check(() -> expanded.set(0, expandAll(value)));
    return expanded.get(0);
  }

  /** Puts variables into a text of another file, which a value of this one has named. */
  public Expr expand(Document.Value at, String text) {
    budget.spendOn(text, at);
    return text(at, text, 0);
  }

  /** Counts a text without variables against the limit. */
  public void spendOn(String text, Document.Value at) {
    budget.spendOn(text, at);
  }

  public boolean hasChain() {
    return !chain.isEmpty();
  }

  private Expr text(Document.Value at, String text, int depth) {
    List<Expr.Part> parts = new ArrayList<>();
    int from = 0;
    for (int open = text.indexOf("${"); open >= 0; open = text.indexOf("${", from)) {
      if (open > from && text.charAt(open - 1) == '$') {
        parts.add(new Expr.Part(text.substring(from, open) + "{", false));
        from = open + 2;
        continue;
      }
      int close = endOf(text, open, at);
      Expr value = variable(at, text.substring(open + 2, close), depth);
      if (open == 0 && close == text.length() - 1) {
        return value;
      }
      parts.add(new Expr.Part(text.substring(from, open), false));
      parts.addAll(partsOf(value, at));
      from = close + 1;
    }
    parts.add(new Expr.Part(text.substring(from), false));
    Expr.Late whole = new Expr.Late(at, parts);
    return parts.stream().anyMatch(Expr.Part::isVariable) ? whole : whole.resolve(name -> name);
  }

  private static List<Expr.Part> partsOf(Expr value, Document.Value at) {
    if (value instanceof Expr.Late late) {
      return late.parts();
    } else if (value instanceof Expr.Scalar scalar) {
      return List.of(new Expr.Part(scalar.text(), false));
    }
    throw at.error("a variable that holds a list or a map cannot stand inside a text");
  }

  private static int endOf(String text, int open, Document.Value at) {
    int depth = 0;
    for (int i = open; i < text.length(); i++) {
      depth += text.startsWith("${", i) ? 1 : text.charAt(i) == '}' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    throw at.error("a ${ has no closing }; for the characters themselves, write $${");
  }

  private Expr variable(Document.Value at, String reference, int depth) {
    if (depth + expanding.size() > DEEPEST) {
      throw at.error("variables are nested more than " + DEEPEST + " deep");
    }
    if (reference.startsWith(ADDRESS)) {
      requireChain(at, reference);
      return late(at, text(at, reference, depth + 1).plain());
    }
    String[] halves = reference.split(":-", 2);
    String name = halves[0];
    if (OF_A_CHAIN.contains(name)) {
      if (halves.length > 1) {
        throw at.error("${" + name + "} takes no default");
      }
      requireChain(at, name);
      if ("".equals(chain.get(name))) {
        throw at.error("a Solana chain has no ${" + name + "}; it has ${chain_selector}");
      }
      return chain.containsKey(name) ? Expr.Scalar.of(at, chain.get(name)) : late(at, name);
    }
    Expr value = lookUp(at, name).filter(found -> !isBlank(found)).orElse(null);
    if (halves.length > 1
        && (value == null || (value instanceof Expr.Scalar text && text.text().isEmpty()))) {
      return text(at, halves[1], depth + 1);
    } else if (value == null) {
      throw at.error(notSet(name));
    }
    // A wrong scalar is best shown where it is used, and a wrong member where it is written.
    return value instanceof Expr.Scalar scalar
        ? new Expr.Scalar(at, scalar.json(), scalar.text())
        : value instanceof Expr.Late late ? new Expr.Late(at, late.parts()) : value;
  }

  private void requireChain(Document.Value at, String name) {
    if (chain.isEmpty()) {
      throw at.error(
          "${"
              + name
              + "} needs one chain, and the environment has more or none; give the step 'chains'");
    }
  }

  private static boolean isBlank(Expr value) {
    return value instanceof Expr.Scalar scalar && scalar.isBlank();
  }

  private static Expr late(Document.Value at, String name) {
    return new Expr.Late(at, List.of(new Expr.Part(name, true)));
  }

  private Optional<Expr> lookUp(Document.Value at, String name) {
    if (name.equals(ENVIRONMENT)) {
      return Optional.of(Expr.Scalar.of(at, environment));
    } else if (name.equals(ITEM) || name.startsWith(ITEM + ".")) {
      return ofItem(at, name);
    } else if (given.containsKey(name)) {
      budget.spendOn(given.get(name), at);
      return Optional.of(Expr.Scalar.of(at, given.get(name)));
    }
    return Optional.ofNullable(defined.get(name)).map(value -> defined(at, name, value));
  }

  private Expr defined(Document.Value at, String name, Document.Value definition) {
    Expanded before = known.get(name);
    if (broken.contains(name)) {
      throw new Problems.Gathered();
    } else if (before != null) {
      budget.spend(before.size(), at);
      return before.value();
    }
    if (expanding.contains(name)) {
      throw at.error(
          "variables use each other in a cycle: " + String.join(" -> ", expanding) + " -> " + name);
    }
    expanding.add(name);
    try {
      long start = budget.spent();
      Expr value = expand(definition);
      known.put(name, new Expanded(value, budget.spent() - start));
      return value;
    } catch (Problems.Gathered e) {
      // Its errors are told once, however often it is used.
      broken.add(name);
      throw e;
    } finally {
      expanding.remove(name);
    }
  }

  private Optional<Expr> ofItem(Document.Value at, String path) {
    Expr value = item;
    if (value == null || !expanding.isEmpty()) {
      throw at.error("${item} is set only in a step that has 'for', and not in vars");
    }
    for (String key : Stream.of(path.split("\\.", -1)).skip(1).toList()) {
      value = value instanceof Expr.Fields map ? map.fields().get(key) : null;
    }
    if (value != null) {
      budget.spendOn(value.normalized().toString(), at);
    }
    return Optional.ofNullable(value);
  }

  private String notSet(String name) {
    Set<String> names = new TreeSet<>(defined.keySet());
    names.addAll(given.keySet());
    names.addAll(OF_A_CHAIN);
    names.add(ENVIRONMENT);
    if (item instanceof Expr.Fields map) {
      map.fields().keySet().forEach(key -> names.add(ITEM + "." + key));
    }
    names.remove(name);
    if (name.matches("address\\W.+|[A-Z]\\w*[a-z]\\w*")
        && Spelling.nearest(name, names).isEmpty()) {
      return "the variable "
          + name
          + " is not set; set it under vars, or for a contract write ${address:"
          + name.replaceFirst("^address\\W", "")
          + "}";
    }
    return "the variable "
        + name
        + " is not set; "
        + Spelling.nearest(name, names)
            .map(meant -> "did you mean '" + meant + "'?")
            .orElse(
                name.startsWith(ITEM)
                    ? "every value of 'for' needs it"
                    : "set it under vars, or with --var " + name + "=...");
  }
}
