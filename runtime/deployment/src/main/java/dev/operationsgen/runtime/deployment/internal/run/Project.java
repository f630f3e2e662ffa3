package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.deployment.internal.calls.ClassPath;
import dev.operationsgen.runtime.deployment.internal.calls.Contracts;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.Setting;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A folder with a pipeline and environments, and how its files are to be read. */
public record Project(
    Path folder,
    Map<String, String> vars,
    Secrets secrets,
    ClassPath classPath,
    Contracts contracts) {
  public static final String ENVIRONMENTS = "environments";

  public static Project of(
      Path folder, Map<String, String> vars, Secrets secrets, ClassLoader loader) {
    ClassPath classPath = new ClassPath(loader);
    return new Project(folder, vars, secrets, classPath, new Contracts(classPath));
  }

  public List<String> environments() {
    try (Stream<Path> folders = Files.list(folder.resolve(ENVIRONMENTS))) {
      return folders
          .filter(each -> Files.exists(each.resolve(EnvironmentFile.NAME)))
          .map(EnvironmentFile::nameOf)
          .sorted()
          .toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** Returns an environment whose file is free of errors, whatever the pipeline's is. */
  public Site site(String environment) {
    Problems problems = new Problems();
    EnvironmentFile file = environment(environment, problems);
    problems.throwAll();
    return new Site(file, secrets, classPath.loader());
  }

  private EnvironmentFile environment(String name, Problems problems) {
    List<String> known = environments();
    if (!known.contains(name)) {
      throw Fault.at(
          Position.of(folder.resolve(ENVIRONMENTS)),
          "there is no environment '"
              + name
              + "'"
              + (known.isEmpty()
                  ? "; 'operations init' writes one"
                  : Spelling.hint(name, known, "environments")));
    }
    return EnvironmentFile.read(folder.resolve(ENVIRONMENTS).resolve(name), problems);
  }

  /** Reads both files, and gathers all that is wrong with them. */
  public Outline outline(String environment, Problems problems) {
    EnvironmentFile file = environment(environment, problems);
    file.offchain().ifPresent(entry -> problems.check(() -> entry.connector(classPath.loader())));
    return Outline.read(folder.resolve(Outline.FILE), setting(file), problems);
  }

  public Setting setting(EnvironmentFile file) {
    Predicate<String> isStored =
        type -> !Stores.dataStore(file.folder()).addresses().type(type).list().isEmpty();
    return new Setting(file, vars, classPath, contracts, isStored);
  }

  public Operator operator(Outline outline) {
    return new Operator(outline, new Site(outline.environment(), secrets, classPath.loader()));
  }
}
