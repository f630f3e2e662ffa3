package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.deployment.internal.calls.Contract;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.evm.internal.abi.Shape;
import dev.operationsgen.runtime.evm.internal.abi.Shaped;
import dev.operationsgen.runtime.internal.Printable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A first pipeline, which deploys each generated contract and has a blank for each argument. */
final class StarterPipeline {
  private final List<Contract> contracts;
  private final Set<Contract> added = new HashSet<>();
  private final StringBuilder calls = new StringBuilder();

  StarterPipeline(List<Contract> all) {
    this.contracts = all.stream().filter(each -> each.constructor().isPresent()).toList();
  }

  String text() {
    contracts.forEach(this::add);
    return Help.resource("starter-pipeline.yaml")
        .replace(
            "{{steps}}",
            calls.isEmpty()
                ? "steps: []"
                : "steps:\n  - id: 0001-deploy\n    chains: all\n    calls:\n"
                    + calls.toString().stripTrailing());
  }

  /** Libraries come before what needs them. */
  private void add(Contract contract) {
    if (!added.add(contract)) {
      return;
    }
    Parameters<?, ?> parameters = Parameters.of(contract.constructor().orElseThrow());
    Map<String, Optional<Contract>> libraries = new LinkedHashMap<>();
    for (Parameters.Library library : parameters.libraries()) {
      Optional<Contract> own =
          contracts.stream().filter(each -> library.isCalled().test(each.name())).findFirst();
      own.ifPresent(this::add);
      libraries.put(library.name(), own);
    }
    line(6, "- deploy: " + scalar(contract.types().get(0).type()));
    if (contracts.stream().filter(each -> each.name().equals(contract.name())).count() > 1) {
      line(8, "version: " + quoted(contract.version()));
    }
    if (!libraries.isEmpty()) {
      line(8, "libraries:");
      libraries.forEach(
          (name, own) ->
              line(
                  10,
                  scalar(name)
                      + ": "
                      + own.map(it -> quoted("${address:" + it.name() + "}"))
                          .orElse(" # address")));
    }
    if (!((Shape.Tuple) Shape.of(parameters.inputs())).fields().isEmpty()) {
      blank(8, "args", parameters.inputs());
    }
  }

  private void blank(int indent, String name, Shaped<?> codec) {
    if (Shape.of(codec) instanceof Shape.Tuple tuple) {
      line(indent, scalar(name) + ":");
      tuple.fields().forEach((field, inner) -> blank(indent + 2, field, inner));
    } else {
      line(indent, scalar(name) + ":  # " + Values.kindOf(codec));
    }
  }

  private static String scalar(String text) {
    return text.matches("(?!(?i:true|false|null)$)[A-Za-z_]\\w*") ? text : quoted(text);
  }

  private static String quoted(String text) {
    return Printable.of(TextNode.valueOf(text).toString());
  }

  private void line(int indent, String text) {
    calls.append(" ".repeat(indent)).append(text).append('\n');
  }
}
