package dev.operationsgen.cli.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.core.internal.CheckReport;
import dev.operationsgen.core.internal.Comparison;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.Target;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The output of {@code --json}, whose keys are promised to users. */
final class JsonReport {
  private JsonReport() {}

  private interface Fields {
    void writeTo(JsonGenerator json) throws IOException;
  }

  static String of(Command command, boolean ok, Outcome outcome) {
    return report(
        command,
        ok,
        outcome.diagnostics(),
        json -> {
          targets(json, "contracts", command, outcome.contracts());
          if (!outcome.sharedFiles().isEmpty()) {
            targets(json, "sharedTypes", command, outcome.sharedFiles());
          }
          strings(json, "leftOver", outcome.leftOver().stream().map(Path::toString).toList());
        });
  }

  static String of(Comparison.Result result) {
    return report(
        Command.DIFF,
        !result.failed(),
        result.diagnostics(),
        json -> {
          json.writeArrayFieldStart("changes");
          for (ChainFamily.Change change : result.changes()) {
            json.writeStartObject();
            json.writeStringField("kind", change.kind());
            json.writeStringField("change", Diff.verbOf(change));
            json.writeStringField("before", change.before());
            json.writeStringField("after", change.after());
            strings(json, "notes", change.notes());
            json.writeBooleanField("breaksCallers", change.breaksCallers());
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  private static String report(
      Command command, boolean ok, List<Diagnostic> diagnostics, Fields fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json =
        JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .build()
            .createGenerator(text)
            .useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("version", 1);
      json.writeStringField("command", command.word());
      json.writeBooleanField("ok", ok);
      fields.writeTo(json);
      json.writeArrayFieldStart("diagnostics");
      for (Diagnostic diagnostic : diagnostics) {
        diagnostic(json, diagnostic);
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void targets(
      JsonGenerator json, String name, Command command, List<Target> targets) throws IOException {
    json.writeArrayFieldStart(name);
    for (Target target : targets) {
      contract(json, command, target);
    }
    json.writeEndArray();
  }

  private static void contract(JsonGenerator json, Command command, Target target)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("name", target.planned().name());
    json.writeStringField("version", target.planned().version());
    json.writeStringField("file", target.file().toString());
    json.writeStringField("state", target.state().name().toLowerCase(Locale.ROOT));
    if (command == Command.CHECK) {
      strings(json, "diff", CheckReport.diff(target));
    } else if (command == Command.LIST) {
      json.writeArrayFieldStart("operations");
      for (PlannedFile.Listing operation : target.content().orElseThrow().operations()) {
        json.writeStartObject();
        json.writeStringField("id", operation.id());
        json.writeStringField("kind", operation.kind());
        json.writeStringField("signature", operation.signature());
        json.writeStringField("access", operation.access());
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  private static void diagnostic(JsonGenerator json, Diagnostic diagnostic) throws IOException {
    json.writeStartObject();
    json.writeStringField("severity", diagnostic.isError() ? "error" : "warning");
    json.writeStringField("file", diagnostic.location().file().toString());
    json.writeNumberField("line", diagnostic.location().line());
    json.writeNumberField("column", diagnostic.location().column());
    json.writeStringField("message", diagnostic.message());
    json.writeEndObject();
  }

  private static void strings(JsonGenerator json, String name, List<String> values)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}
