package dev.operationsgen.runtime.console.internal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.report.NextStep;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.run.Project;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** {@code init}: writes what a project lacks, and never overwrites. */
record Starter(Context context) {
  /** The launcher asks for the POM alone, to compile the contracts that the pipeline will name. */
  private static final boolean POM_ONLY = Boolean.getBoolean("operations.init.pomOnly");

  Verdict write() {
    Map<String, Supplier<String>> files = new LinkedHashMap<>();
    files.put("pom.xml", this::pom);
    if (!POM_ONLY) {
      files.put(Outline.FILE, () -> new StarterPipeline(context.project.contracts().all()).text());
      files.put(
          Project.ENVIRONMENTS + "/local/" + EnvironmentFile.NAME,
          () -> Help.resource("starter-environment.yaml"));
      files.put(Project.ENVIRONMENTS + "/.gitignore", () -> ".lock\n.*.lock\n");
    }
    List<String> written =
        files.keySet().stream()
            .filter(name -> create(context.path(name), requireNonNull(files.get(name))))
            .toList();
    Sheet sheet = new Sheet();
    written.forEach(name -> sheet.line(0, "Wrote " + name));
    if (!POM_ONLY) {
      NextStep.addTo(
          written.isEmpty() ? sheet.line(0, "Nothing is missing, so nothing was written.") : sheet,
          next());
    }
    context.show(sheet);
    return Verdict.of(true, Reports.strings(Reports.object(), "written", written));
  }

  private List<NextStep> next() {
    if (context.project.contracts().all().isEmpty()) {
      return List.of(
          NextStep.of(
              "No generated contract was found. Name yours, and then put steps into pipeline.yaml:",
              "operations-gen init"));
    }
    return List.of(
        NextStep.of(
            "Fill in any blanks in pipeline.yaml, which this points at:", "operations check"),
        NextStep.of("Start anvil, and deploy:", "operations apply -e local"));
  }

  private static boolean create(Path file, Supplier<String> text) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    DurableFiles.save(file, text.get());
    return true;
  }

  private String pom() {
    String name =
        EnvironmentFile.nameOf(context.project.folder())
            .replaceAll("[^A-Za-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    return Help.resource("starter-pom.xml")
        .replace("{{name}}", name.isEmpty() ? "operations" : name)
        .replace("{{version}}", Help.version());
  }
}
