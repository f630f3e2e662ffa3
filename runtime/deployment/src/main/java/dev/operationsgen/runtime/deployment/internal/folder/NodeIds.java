package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Position;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads an environment's {@code node_ids}, and Go's {@code nodes.json}. */
public final class NodeIds {
  private NodeIds() {}

  /** Returns where each id stands, in order. */
  static Map<String, Position> read(Path folder, Document.Value environment, Problems problems) {
    Map<String, Position> ids = new LinkedHashMap<>();
    for (Document.Value id :
        problems.attempt(environment.get("node_ids")::itemsOrNone).orElse(List.of())) {
      problems.check(
          () -> {
            if (ids.put(
                    checked(id.json().isValueNode() && id.isPresent() ? id.spelling() : "", id),
                    id.position())
                != null) {
              throw id.error("this node is given twice");
            }
          });
    }
    Path file = folder.resolve("nodes.json");
    // A folder without a distributor may have any file of this name.
    (environment.has("offchain") ? problems : new Problems())
        .check(
            () -> {
              if (Files.exists(file)) {
                Document.readJson(file)
                    .root()
                    .only("nodes")
                    .get("nodes")
                    .optional()
                    .map(nodes -> new TreeMap<>(nodes.fields()))
                    .ifPresent(
                        nodes ->
                            nodes.forEach(
                                (id, at) -> ids.putIfAbsent(checked(id, at), at.keyPosition())));
              }
            });
    return Collections.unmodifiableMap(ids);
  }

  public static String checked(String id, Document.Value at) {
    if (!id.matches("[\\w.:-]{1,128}")) {
      throw at.error("must be a node's id, as 'operations nodes' shows it");
    }
    return id;
  }
}
