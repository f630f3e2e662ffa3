package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Generates and loads a class for each of many ABIs. */
public final class Abis {
  private Abis() {}

  /** Writes a config with an entry per file, each in a package of its own. */
  public static Path config(
      Path folder, List<Path> files, IntFunction<String> name, IntFunction<String> moreKeys)
      throws IOException {
    StringBuilder config = new StringBuilder("version: 1\ncontracts:\n");
    for (int i = 0; i < files.size(); i++) {
      config.append(
          "  - {contract_name: '%s', version: 1.0.0, package_name: p%d, artifact: '%s', functions: [{name: '*'}], %s}\n"
              .formatted(name.apply(i), i, files.get(i), moreKeys.apply(i)));
    }
    return Project.write(folder.resolve(Project.CONFIG), config.toString());
  }

  public static List<Class<?>> classes(Path folder, List<JsonNode> abis, IntFunction<String> name)
      throws Exception {
    return classes(folder, abis, name, false);
  }

  public static List<Class<?>> classes(
      Path folder, List<JsonNode> abis, IntFunction<String> name, boolean sharesTypes)
      throws Exception {
    List<Path> files = new ArrayList<>();
    for (JsonNode abi : abis) {
      files.add(Project.write(folder.resolve("abi/" + files.size() + ".json"), abi.toString()));
    }
    Path config = config(folder, files, name, i -> "omit_deploy: true");
    Project.edit(
        config, "contracts:\n", "output: {shared_types: " + sharesTypes + "}\ncontracts:\n");
    GenerationResult result = OperationsGen.generate(config);
    assertThat(result.warnings()).isEmpty();
    return load(result.files(), folder);
  }

  public static List<Class<?>> load(List<Path> sources, Path folder) throws Exception {
    Compiled compiled = Compiled.of(sources, folder);
    List<Class<?>> classes = new ArrayList<>();
    for (Path source : sources.stream().filter(Compiled::isContract).toList()) {
      classes.add(compiled.load(source));
    }
    return classes;
  }
}
