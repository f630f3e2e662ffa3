package dev.operationsgen.evm.internal.abi;

import dev.operationsgen.java.internal.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A contract's documentation, from solc's {@code devdoc} and {@code userdoc}. */
public record NatSpec(Json devdoc, Json userdoc) {
  /**
   * The documentation of one element.
   *
   * @param parameters by ABI name
   */
  public record Doc(
      List<String> paragraphs, Map<String, String> parameters, List<String> returns) {}

  public Doc ofContract() {
    return doc(devdoc, userdoc);
  }

  public Doc of(Entry entry) {
    String section =
        entry.kind() == Entry.Kind.EVENT
            ? "events"
            : entry.kind() == Entry.Kind.ERROR ? "errors" : "methods";
    String key = entry.kind() == Entry.Kind.CONSTRUCTOR ? "constructor" : entry.signature();
    return doc(first(devdoc.get(section).get(key)), first(userdoc.get(section).get(key)));
  }

  /** An error has a list, with one item per declaration. */
  private static Json first(Json docs) {
    return docs.items().isEmpty() ? docs : docs.items().get(0);
  }

  private static Doc doc(Json dev, Json user) {
    Map<String, String> parameters = new HashMap<>();
    for (Map.Entry<String, Json> parameter : dev.get("params").fields().entrySet()) {
      parameters.put(parameter.getKey(), parameter.getValue().textOr(""));
    }
    List<Json> returns = new ArrayList<>(dev.get("returns").fields().values());
    returns.add(dev.get("return"));
    return new Doc(
        texts(List.of(dev.get("title"), user, user.get("notice"), dev.get("details"))),
        parameters,
        texts(returns));
  }

  private static List<String> texts(List<Json> values) {
    List<String> texts = new ArrayList<>();
    for (Json value : values) {
      if (!value.textOr("").isBlank()) {
        texts.add(value.textOr(""));
      }
    }
    return texts;
  }
}
