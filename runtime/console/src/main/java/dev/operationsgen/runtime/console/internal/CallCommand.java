package dev.operationsgen.runtime.console.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.deployment.internal.calls.CallReader;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.calls.Question;
import dev.operationsgen.runtime.deployment.internal.calls.SolanaCallReader;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problem;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.pipeline.Scopes;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.PublicKey;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code call}: one read, written as a pipeline's and checked like one. */
record CallCommand(Context context, Site site) {
  private static final String SOURCE = "the command line";

  Verdict run() {
    List<ChainEntry> chains =
        context
            .typed
            .one(Flag.CHAIN)
            .map(word -> List.of(StoreCommands.chain(site, word)))
            .orElse(site.file().chains());
    if (chains.size() != 1) {
      throw new UsageException(
          "choose a chain with --chain: "
              + chains.stream().map(ChainEntry::name).collect(joining(", ")));
    }
    try {
      Question.Reading reading = read(chains.get(0));
      JsonNode result = reading.result();
      context.show(
          new Sheet()
              .line(
                  0,
                  Sheet.Tone.COMMAND,
                  result.isValueNode() ? result.asText() : result.toString()));
      return Verdict.of(
          true,
          Reports.object()
              .put("chain", chains.get(0).name())
              .put("call", reading.call())
              .set("result", result));
    } catch (InvalidFileException e) {
      List<Problem> problems = Problem.in(e);
      if (problems.isEmpty()
          || !problems.stream().allMatch(each -> each.position().file().equals(SOURCE))) {
        throw e;
      }
      throw new IllegalArgumentException(
          problems.stream()
              .map(
                  each ->
                      each.message()
                          .replaceFirst("^read: ", "")
                          .replace("'qualifier', 'version'", "--qualifier, --contract-version"))
              .collect(joining("\n")),
          e);
    }
  }

  private Question.Reading read(ChainEntry chain) {
    Problems problems = new Problems();
    Map<String, Document.Value> vars = site.pipelineVars(problems);
    Scopes scopes = new Scopes(site.file(), context.project.vars(), vars, problems);
    CallReader reader =
        new CallReader(context.project.contracts(), scopes.of(vars, List.of(chain)), problems);
    Document.Value call = Document.parseJson(SOURCE, call(chain).toString()).root();
    Optional<Question> read =
        problems.attempt(
            () ->
                chain.isSolana()
                    ? new SolanaCallReader(reader, any -> PublicKey.SYSTEM_PROGRAM.toString())
                        .read(call)
                    : reader.read(call));
    Map<String, Expr> multisig = scopes.multisigOf(chain);
    problems.throwAll();
    ChainValues variables =
        new ChainValues(
            chain, multisig, site.reading(List.of()).dataStore(), () -> site.anyDeployer(chain));
    return read.orElseThrow().ask(site.anyReader(chain), variables);
  }

  private JsonNode call(ChainEntry chain) {
    List<String> operands = context.typed.operands();
    ObjectNode call = Reports.object().put("read", operands.get(0));
    Map.of(Flag.AT, "at", Flag.QUALIFIER, "qualifier", Flag.CONTRACT_VERSION, "version")
        .forEach((flag, key) -> context.typed.one(flag).ifPresent(value -> call.put(key, value)));
    if (chain.isSolana() && operands.size() > 2) {
      throw new UsageException(
          "on Solana, 'call' takes a type of account, such as Gateway.Config, and its address");
    } else if (chain.isSolana()) {
      return operands.size() == 1 ? call : call.put("account", operands.get(1));
    }
    return Reports.objects(
        call, "args", operands.subList(1, operands.size()), CallCommand::argument);
  }

  private static JsonNode argument(String word) {
    return word.startsWith("[") || word.startsWith("{")
        ? Document.parseYaml(SOURCE, word).root().json()
        : TextNode.valueOf(word);
  }
}
