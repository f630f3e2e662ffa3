package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Problem;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.run.Failures;
import dev.operationsgen.runtime.internal.Warnings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Runs one command line, and turns whatever it throws into words and an exit code. */
public final class Dispatcher {
  private final Path folder;
  private final Map<String, String> variables;
  private final Terminal terminal;

  public Dispatcher(Path folder, Map<String, String> variables, Terminal terminal) {
    this.folder = folder;
    this.variables = variables;
    this.terminal = terminal;
  }

  public int run(List<String> args) {
    String name = "";
    Verdict verdict;
    try {
      TypedLine typed = TypedLine.parse(args);
      if (Help.answers(typed, terminal)) {
        return typed.words().isEmpty() && typed.flags().isEmpty() ? Verdict.BAD_USAGE : Verdict.OK;
      }
      name = typed.command().name;
      verdict = run(new Context(typed, folder, variables, terminal));
    } catch (UsageException e) {
      verdict = new Verdict(Verdict.BAD_USAGE, failed(terminal, e).json());
      terminal.note(
          new Sheet().line(0, "Run 'operations " + (name + " --help'").strip() + " for usage."));
    } catch (RuntimeException | LinkageError | OutOfMemoryError | AssertionError e) {
      verdict = failed(terminal, e);
    }
    if (args.contains(Flag.JSON.word)) {
      terminal.raw(Reports.text(name, verdict.isOk(), verdict.json()));
    }
    return verdict.exitCode();
  }

  private Verdict run(Context context) {
    Thread thread = Thread.currentThread();
    ClassLoader outer = thread.getContextClassLoader();
    thread.setContextClassLoader(context.project.classPath().loader());
    try {
      Verdict verdict =
          Warnings.redirected(
              warning ->
                  terminal.note(
                      new Sheet().message(0, Sheet.Tone.NOTICE, "operations: warning: " + warning)),
              () -> dispatch(context));
      Reports.objects(verdict.json(), "diagnostics", context.warnings, Reports::diagnostic);
      return verdict;
    } finally {
      thread.setContextClassLoader(outer);
    }
  }

  private static Verdict dispatch(Context context) {
    return switch (context.typed.command()) {
      case INIT -> new Starter(context).write();
      case CHECK -> new FileCommands(context).check();
      case LIST -> new FileCommands(context).list();
      case GRAPH -> new FileCommands(context).graph();
      case STATUS -> new PipelineCommands(context).status();
      case PLAN -> new PipelineCommands(context).plan();
      case APPLY -> new PipelineCommands(context).apply();
      case TX_LIST -> atSite(context, site -> new TransactionCommands(context, site).list());
      case TX_CANCEL -> atSite(context, site -> new TransactionCommands(context, site).cancel());
      case TX_ABANDON -> atSite(context, site -> new TransactionCommands(context, site).abandon());
      case PROPOSAL_DESCRIBE -> new SigningCommands(context).describe();
      case PROPOSAL_SIGN -> new SigningCommands(context).sign();
      case PROPOSAL_REHEARSE -> atSite(context, new ProposalCommands(context)::rehearse);
      case PROPOSAL_STATUS -> atSite(context, new ProposalCommands(context)::status);
      case PROPOSAL_EXECUTE -> atSite(context, new ProposalCommands(context)::execute);
      case PROPOSAL_SUBMIT -> atSite(context, new ProposalCommands(context)::submit);
      case PROPOSAL_CANCEL -> atSite(context, new ProposalCommands(context)::cancel);
      case PROPOSAL_RENEW -> atSite(context, new ProposalCommands(context)::renew);
      case VERIFY -> atSite(context, site -> new VerifyCommand(context, site).run());
      case CALL -> atSite(context, site -> new CallCommand(context, site).run());
      case ADDRESSES -> atSite(context, site -> new StoreCommands(context, site).addresses());
      case VIEW -> atSite(context, site -> new StoreCommands(context, site).view());
      case NODES -> atSite(context, site -> new OffchainCommands(context, site).nodes());
      case JOBS -> atSite(context, site -> new OffchainCommands(context, site).jobs());
      case SCHEMA -> Help.schema(context);
      case COMPLETION -> Help.completion(context);
    };
  }

  private static Verdict atSite(Context context, Function<Site, Verdict> command) {
    try (Site site = context.site()) {
      return command.apply(site);
    }
  }

  static Verdict failed(Terminal terminal, Throwable failure) {
    List<Problem> problems =
        failure instanceof InvalidFileException file ? Problem.in(file) : List.of();
    Sheet sheet = new Sheet();
    problems.forEach(problem -> sheet.line(0, Sheet.Tone.BAD, problem.toString()));
    String message =
        failure instanceof UsageException
            ? String.valueOf(failure.getMessage())
            : Failures.describe(failure);
    terminal.note(
        problems.isEmpty() ? sheet.message(0, Sheet.Tone.BAD, "operations: " + message) : sheet);
    ObjectNode json =
        Reports.strings(
            Reports.object(), "errors", problems.isEmpty() ? List.of(message) : problems);
    return Verdict.of(false, Reports.objects(json, "diagnostics", problems, Reports::diagnostic));
  }
}
