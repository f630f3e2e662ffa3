package dev.operationsgen.maven.internal;

import dev.operationsgen.core.internal.Generator;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.PathText;
import dev.operationsgen.core.internal.Request;
import dev.operationsgen.core.internal.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.inject.Inject;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.sonatype.plexus.build.incremental.BuildContext;

/** Generates the operations of a config, and adds their folder to the sources that are compiled. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
public final class GenerateMojo extends AbstractOperationsMojo {
  @Inject
  public GenerateMojo(BuildContext buildContext) {
    super(buildContext);
  }

  @Override
  public void execute() throws MojoFailureException {
    if (isSkipped()) {
      Generator.outputFolders(request(Request.Mode.DRY_RUN)).stream()
          .filter(Files::isDirectory)
          .forEach(this::addSourceRoot);
      return;
    }
    Outcome outcome = run(Request.Mode.WRITE);
    outcome.folders().forEach(this::addSourceRoot);
    List<Target> changed = outcome.targets().stream().filter(Target::isChanged).toList();
    changed.forEach(
        target -> getLog().info(target.title() + ": generated " + PathText.display(target.file())));
    outcome.leftOver().forEach(file -> getLog().info("Removed " + PathText.display(file)));
    if (outcome.isUpToDate()) {
      getLog().info("The generated operations are up to date.");
    } else {
      outcome.folders().forEach(folder -> buildContext.refresh(folder.toFile()));
    }
  }

  private void addSourceRoot(Path folder) {
    project.addCompileSourceRoot(folder.toString());
  }
}
