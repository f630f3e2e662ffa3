package dev.operationsgen.runtime.deployment.internal.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problem;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.deployment.internal.offchain.Specs;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A job's spec file, with the variables put in that need neither a chain nor a node. */
record SpecTemplate(String file, List<Piece> pieces) {
  static final String NODE = "node.";
  private static final String UUID_OF = "uuid:";

  /** Text, or a variable. */
  sealed interface Piece {}

  private record Text(String text) implements Piece {}

  private record Late(Position at, TomlText place, Expr value) implements Piece {}

  private record OfNode(Position at, TomlText place, NodeValue value) implements Piece {}

  /** Gathers the errors of all its variables. */
  static SpecTemplate parse(
      String file, String source, Document.Value call, Variables variables, Problems problems) {
    // A spec must be the same wherever it was checked out.
    String text = source.replace("\r\n", "\n");
    variables.spendOn(text, call);
    List<Piece> pieces = new ArrayList<>();
    StringBuilder plain = new StringBuilder();
    TomlText place = TomlText.VALUE;
    char lastOfCode = '\n';
    int[] lineEnds =
        IntStream.range(0, text.length()).filter(index -> text.charAt(index) == '\n').toArray();
    for (int i = 0; i < text.length(); ) {
      if (place != TomlText.COMMENT && text.startsWith("$${", i)) {
        plain.append("${");
        i += "$${".length();
      } else if (place != TomlText.COMMENT && text.startsWith("${", i)) {
        int above = -Arrays.binarySearch(lineEnds, i) - 1;
        Position at = new Position(file, above + 1, above == 0 ? i + 1 : i - lineEnds[above - 1]);
        String reference = referenceAt(text, i, at);
        int end = i + reference.length() + "${}".length();
        boolean isFollowed = end < text.length() && " \t\n,]}#".indexOf(text.charAt(end)) < 0;
        if (place == TomlText.VALUE && ("=[,".indexOf(lastOfCode) < 0 || isFollowed)) {
          throw Fault.at(at, "a variable has to be a whole value, or stand inside quotes");
        }
        TomlText here = place;
        Piece piece =
            problems
                .attempt(() -> at(at, () -> piece(at, here, reference, call, variables)))
                .orElse(new Text(""));
        if (piece instanceof Text known) {
          plain.append(known.text());
        } else {
          pieces.addAll(List.of(new Text(plain.toString()), piece));
          plain.setLength(0);
        }
        lastOfCode = '}';
        i = end;
      } else {
        TomlText.Move move = place.moveAt(text, i);
        if (place == TomlText.VALUE
            && move.next() != TomlText.COMMENT
            && !Character.isWhitespace(text.charAt(i))) {
          lastOfCode = text.charAt(i);
        }
        plain.append(text, i, i + move.length());
        i += move.length();
        place = move.next();
      }
    }
    pieces.add(new Text(plain.toString()));
    return new SpecTemplate(file, List.copyOf(pieces));
  }

  private static String referenceAt(String text, int open, Position at) {
    int depth = 0;
    for (int i = open; i < text.length() && text.charAt(i) != '\n'; i++) {
      depth += text.startsWith("${", i) ? 1 : text.charAt(i) == '}' ? -1 : 0;
      if (depth == 0) {
        return text.substring(open + 2, i);
      }
    }
    throw Fault.at(at, "a ${ has no closing }; for the characters themselves, write $${");
  }

  private static Piece piece(
      Position at, TomlText place, String reference, Document.Value call, Variables variables) {
    if (reference.startsWith(NODE)) {
      return new OfNode(
          at, place, NodeValue.named(reference.substring(NODE.length()), variables.hasChain()));
    }
    Expr value =
        reference.startsWith(UUID_OF)
            ? Expr.Scalar.of(
                call, uuidOf(variables.expand(call, reference).plain().substring(UUID_OF.length())))
            : variables.expand(call, "${" + reference + "}");
    return value.lates().findAny().isPresent()
        ? new Late(at, place, value)
        : new Text(place.write(value, name -> name));
  }

  /** Jobs are named by it, so it may never change. */
  private static String uuidOf(String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("${uuid:...} needs a name for the job");
    }
    return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
  }

  /** Tells an error where the spec has the variable, and not where the pipeline names the spec. */
  private static <T> T at(Position position, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      throw Fault.at(position, String.valueOf(e.getMessage()));
    } catch (InvalidFileException e) {
      throw Fault.at(
          position,
          Problem.in(e).stream()
              .map(problem -> problem.message().replaceFirst("^steps\\S*: ", ""))
              .collect(joining("; ")));
    }
  }

  /** Returns whether it is the same on every chain. */
  boolean isFixed() {
    return pieces.stream()
        .allMatch(
            piece ->
                piece instanceof Text
                    || (piece instanceof OfNode node && !node.value().needsChain()));
  }

  /** Returns the spec, which is TOML and names its job. */
  String fill(UnaryOperator<String> variables, Function<NodeValue, List<String>> ofNode) {
    String spec = write(variables, ofNode);
    try {
      return Specs.checked(spec);
    } catch (Specs.Invalid e) {
      throw Fault.at(new Position(file, Math.max(1, e.line), 1), "the spec " + e.why);
    }
  }

  /** Returns it as a journal keeps it, with the names of the variables that are left. */
  String stored() {
    return write(name -> "${" + name + "}", value -> List.of("${" + NODE + value + "}")).strip();
  }

  private String write(UnaryOperator<String> variables, Function<NodeValue, List<String>> ofNode) {
    StringBuilder spec = new StringBuilder();
    for (Piece piece : pieces) {
      if (piece instanceof Late late) {
        spec.append(at(late.at(), () -> late.place().write(late.value(), variables)));
      } else if (piece instanceof OfNode node) {
        spec.append(
            at(
                node.at(),
                () -> node.place().writeTexts(ofNode.apply(node.value()), node.value().isList())));
      } else {
        spec.append(((Text) piece).text());
      }
    }
    return spec.toString();
  }
}
