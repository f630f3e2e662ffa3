package dev.operationsgen.maven.internal;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.Request;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;
import org.sonatype.plexus.build.incremental.BuildContext;

/** The parameters of both goals, and how they become a run of the generator. */
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
abstract class AbstractOperationsMojo extends AbstractMojo {
  private static final String DEFAULT_CONFIG = "operations_gen_config.yaml";

  /**
   * The config file. The default is {@code operations_gen_config.yaml} beside the POM.
   *
   * @since 0.1.0
   */
  @Parameter(property = "operations-gen.config")
  private @Nullable File config;

  /**
   * The source root to write to, in place of the config's {@code output.base_path}.
   *
   * @since 0.1.0
   */
  @Parameter(property = "operations-gen.outputDirectory")
  private @Nullable File outputDirectory;

  /**
   * Whether to do nothing. Code that was generated before is still compiled.
   *
   * @since 0.1.0
   */
  @Parameter(property = "operations-gen.skip", defaultValue = "false")
  private boolean skip;

  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  private MavenSession session;

  final BuildContext buildContext;

  AbstractOperationsMojo(BuildContext buildContext) {
    this.buildContext = buildContext;
  }

  /** In a multi-module build, the goal also reaches modules that have no contracts. */
  final boolean isSkipped() {
    if (skip) {
      getLog().info("Skipped.");
      return true;
    }
    if (config == null
        && !Files.exists(configFile())
        && session.getAllProjects().size() > 1
        && (project.getPackaging().equals("pom") || !declaresPlugin())) {
      getLog().info("Skipped: this module has no " + DEFAULT_CONFIG + ".");
      return true;
    }
    return false;
  }

  private boolean declaresPlugin() {
    return project.getOriginalModel().getBuild() != null
        && project.getOriginalModel().getBuild().getPlugins().stream()
            .anyMatch(plugin -> plugin.getArtifactId().equals("operations-gen-maven-plugin"));
  }

  final Request request(Request.Mode mode) {
    Map<String, String> variables = new HashMap<>();
    for (Properties properties : List.of(project.getProperties(), session.getUserProperties())) {
      properties
          .stringPropertyNames()
          .forEach(name -> variables.put(name, properties.getProperty(name)));
    }
    variables.put("project.artifactId", project.getArtifactId());
    variables.put("project.version", project.getVersion());
    variables.put("basedir", projectFolder().toString());
    variables.put("project.basedir", projectFolder().toString());
    variables.put("project.build.directory", buildFolder().toString());
    return new Request(
        configFile(),
        variables,
        mode,
        false,
        List.of(),
        new ProjectOutput(),
        Request.Progress.NONE);
  }

  /** Runs the generator, and shows its diagnostics in the log and in an IDE. */
  final Outcome run(Request.Mode mode) throws MojoFailureException {
    Outcome outcome = Generator.run(request(mode));
    Stream.concat(
            outcome.configs().stream(),
            outcome.inputs().paths().stream().filter(Files::isRegularFile))
        .forEach(file -> buildContext.removeMessages(file.toFile()));
    for (Diagnostic diagnostic : outcome.diagnostics()) {
      Location at = diagnostic.location();
      // Outside an IDE the build context only logs, in a form without our file:line:column.
      if (!buildContext.getClass().getSimpleName().matches("(Default|Thread)BuildContext")) {
        int severity =
            diagnostic.isError() ? BuildContext.SEVERITY_ERROR : BuildContext.SEVERITY_WARNING;
        buildContext.addMessage(
            at.file().toFile(), at.line(), at.column(), diagnostic.message(), severity, null);
      }
      if (!diagnostic.isError()) {
        getLog().warn(diagnostic.toString());
      }
    }
    if (outcome.failed()) {
      throw new MojoFailureException(
          outcome.diagnostics().stream()
              .filter(Diagnostic::isError)
              .map(Diagnostic::toString)
              .collect(joining("\n", "The operations cannot be generated:\n", "\n")));
    }
    String list = session.getUserProperties().getProperty(InputList.PROPERTY);
    if (list != null) {
      InputList.append(Path.of(list), outcome);
    }
    return outcome;
  }

  private Path configFile() {
    return config == null
        ? projectFolder().resolve(DEFAULT_CONFIG)
        : projectFolder().resolve(config.toPath());
  }

  private Path projectFolder() {
    return project.getBasedir().toPath().toAbsolutePath().normalize();
  }

  private Path buildFolder() {
    return projectFolder().resolve(project.getBuild().getDirectory()).normalize();
  }

  /** The project's own folder cannot be a source root: everything in it would be compiled. */
  private final class ProjectOutput implements Request.OutputChoice {
    private boolean said;

    @Override
    public Path choose(Path configFile, Optional<Path> configured) {
      if (outputDirectory != null) {
        return projectFolder().resolve(outputDirectory.toPath()).normalize();
      }
      if (configured.isPresent() && !projectFolder().startsWith(configured.get())) {
        return configured.get();
      }
      Path folder = buildFolder().resolve("generated-sources/operations");
      if (!said) {
        getLog()
            .info(
                "The config names "
                    + (configured.isEmpty()
                        ? "no output folder"
                        : "the project root as its output folder")
                    + ", so the output goes to "
                    + folder);
        said = true;
      }
      return folder;
    }
  }
}
