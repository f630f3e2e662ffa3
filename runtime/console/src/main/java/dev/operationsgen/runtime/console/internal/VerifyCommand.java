package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.verify.Deployed;
import dev.operationsgen.runtime.deployment.internal.verify.Verification;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code verify}. */
record VerifyCommand(Context context, Site site) {
  Verdict run() {
    List<ChainEntry> chains =
        context
            .typed
            .one(Flag.CHAIN)
            .map(word -> List.of(StoreCommands.chain(site, word)))
            .orElse(site.file().chains());
    Map<ChainEntry, List<Deployed>> contracts =
        Verification.contractsOn(site, chains, context.typed.operands());
    Verification verification =
        new Verification(site, compilerOutput(), context.typed.has(Flag.ALL_SOURCES));
    int count = contracts.values().stream().mapToInt(List::size).sum();
    context.askIfPossible("Publish the source of " + Sheet.count(count, "contract") + " for good?");
    List<Verification.Outcome> outcomes = new ArrayList<>();
    verification.run(
        contracts,
        outcome -> {
          outcomes.add(outcome);
          context.tell(sheetOf(outcome));
        });
    List<String> errors =
        outcomes.stream()
            .filter(each -> each.kind() == Verification.Kind.FAILED)
            .map(each -> each.name() + ": " + each.detail())
            .toList();
    Sheet end = new Sheet();
    chains.stream()
        .filter(chain -> !contracts.containsKey(chain))
        .forEach(chain -> end.line(0, Sheet.Tone.DIM, "Chain " + chain + " has no verifiers."));
    context.show(count == 0 ? end.line(0, "The environment has no contracts.") : end);
    return Verdict.of(
        errors.isEmpty(),
        Reports.strings(
            Reports.objects(Reports.object(), "contracts", outcomes, VerifyCommand::toJson),
            "errors",
            errors));
  }

  private List<Path> compilerOutput() {
    if (context.typed.has(Flag.ARTIFACTS)) {
      return context.typed.all(Flag.ARTIFACTS).stream().map(context::path).toList();
    }
    Optional<String> configured =
        new Problems()
            .attempt(
                () ->
                    Document.read(context.path("operations_gen_config.yaml"))
                        .root()
                        .json()
                        .at("/input/artifacts_path")
                        .asText(""))
            .filter(path -> !path.isEmpty());
    // Hardhat's build-info stands beside the folder of its artifacts.
    List<Path> found =
        Stream.concat(
                Stream.of("out", "artifacts"),
                configured.stream().flatMap(path -> Stream.of(path, path + "/../build-info")))
            .map(path -> context.path(path).normalize())
            .filter(Files::exists)
            .distinct()
            .toList();
    if (found.isEmpty()) {
      throw new UsageException(
          "there is no 'out' or 'artifacts' here; name the compiler's output with --artifacts");
    }
    return found.stream()
        .filter(
            path ->
                found.stream().noneMatch(other -> !other.equals(path) && path.startsWith(other)))
        .toList();
  }

  private static Sheet sheetOf(Verification.Outcome outcome) {
    Sheet.Tone tone =
        switch (outcome.kind()) {
          case VERIFIED, ALREADY_VERIFIED -> Sheet.Tone.GOOD;
          case SKIPPED -> Sheet.Tone.DIM;
          case FAILED -> Sheet.Tone.BAD;
        };
    Sheet sheet =
        new Sheet()
            .line(
                0,
                tone,
                outcome.name()
                    + ", "
                    + outcome.service()
                    + ": "
                    + Reports.word(outcome.kind()).replace('_', ' '));
    return outcome.detail().isEmpty() ? sheet : sheet.message(2, tone, outcome.detail());
  }

  private static JsonNode toJson(Verification.Outcome outcome) {
    return Reports.object()
        .put("chain", outcome.chain().name())
        .put("address", outcome.contract().ref().address())
        .put("type", outcome.contract().ref().type())
        .put("contract", outcome.contract().contract())
        .put("service", outcome.service())
        .put("outcome", Reports.word(outcome.kind()))
        .put("detail", outcome.detail());
  }
}
