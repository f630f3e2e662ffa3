package dev.operationsgen.maven.internal;

import dev.operationsgen.core.internal.CheckReport;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.Request;
import javax.inject.Inject;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.sonatype.plexus.build.incremental.BuildContext;

/** Writes nothing, and fails if a generated file is stale, missing or left over. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true)
public final class CheckMojo extends AbstractOperationsMojo {
  @Inject
  public CheckMojo(BuildContext buildContext) {
    super(buildContext);
  }

  @Override
  public void execute() throws MojoFailureException {
    if (isSkipped()) {
      return;
    }
    Outcome outcome = run(Request.Mode.CHECK);
    if (!outcome.isUpToDate()) {
      throw new MojoFailureException(
          "The generated operations are out of date; run 'mvn operations-gen:generate'.\n"
              + String.join("\n", CheckReport.lines(outcome))
              + "\n");
    }
    getLog().info("The generated operations are up to date.");
  }
}
