package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;

/** A picture of an environment, for people and for diffs. */
@FunctionalInterface
public interface View {
  /** Returns anything that Jackson can write, such as records and maps. */
  Object render(Environment environment);

  /** Returns the picture as JSON, with the keys of every object in order. */
  default String toJson(Environment environment) {
    return GoJson.write(StoredValues.sorted(StoredValues.store(render(environment))));
  }
}
