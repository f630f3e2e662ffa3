package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names a transaction's error by the program that has raised it. */
record Failures(BoundProgram called, String call) {
  private static final Pattern OF_ANCHOR =
      Pattern.compile(
          "Program log: AnchorError(.*?)\\. Error Code: (\\w+)\\. Error Number: (\\d{1,10})\\. Error Message: (.*?)\\.?",
          Pattern.DOTALL);

  RuntimeException of(Trace trace) {
    JsonNode error = trace.error().path("InstructionError").path(1);
    if (error.isMissingNode() && trace.signature().isEmpty()) {
      String words = Printable.shortened(trace.error().toString(), 200);
      return new SolanaRpcException(
          call
              + " was not sent: the cluster answers "
              + words
              + (words.matches(".*(\"AccountNotFound|InsufficientFunds).*")
                  ? ". An account lacks the lamports for the fee, or for its rent."
                  : ""));
    }
    Logs logs = new Logs(trace.logs());
    Optional<PublicKey> raiser = logs.firstToFail();
    List<String> own =
        logs.byProgram().stream()
            .filter(line -> line.program().equals(raiser.map(PublicKey::toString).orElse(null)))
            .map(Logs.Line::text)
            .toList();
    Optional<ProgramError> named =
        Optional.of(error.path("Custom"))
            .filter(JsonNode::isIntegralNumber)
            .map(code -> name(code.asLong(), raiser, own));
    String what =
        named
            .map(Failures::inWords)
            .orElseGet(
                () -> (error.isMissingNode() ? trace.error() : error).toString().replace("\"", ""));
    String where =
        raiser
            .map(key -> key.equals(called.address()) ? "" : " in the program " + key)
            .orElse(" in a program that the log does not name");
    String said =
        own.stream()
            .filter(
                line ->
                    !line.matches("Program (log: Instruction: |data: |return: |\\w+ consumed ).*"))
            .map(line -> line.replaceFirst("^Program log: ", ""))
            .filter(line -> !line.startsWith("AnchorError") || line.contains("caused by account"))
            .map(line -> line.replaceFirst("^AnchorError (.*?)\\. Error Code.*", "$1"))
            .reduce((earlier, later) -> later)
            .map(line -> " [" + Printable.shortened(line, 200) + "]")
            .orElse("");
    return new ProgramException(
        new ProgramException.Facts(
            call
                + " failed"
                + where
                + ": "
                + Printable.shortened(what, 500)
                + said
                + (trace.signature().isEmpty() ? "" : ", in transaction " + trace.signature()),
            raiser.orElse(null),
            named.orElse(null),
            trace.logs(),
            trace.signature()));
  }

  private ProgramError name(long code, Optional<PublicKey> raiser, List<String> ownLines) {
    return raiser
        .flatMap(
            key ->
                key.equals(called.address())
                    ? called.type.error(code)
                    : key.equals(PublicKey.SYSTEM_PROGRAM)
                        ? SystemProgram.TYPE.error(code)
                        : Optional.empty())
        .or(
            () ->
                ownLines.stream()
                    .map(OF_ANCHOR::matcher)
                    .filter(line -> line.matches() && Long.parseLong(line.group(3)) == code)
                    .map(line -> new ProgramError("", code, line.group(2), line.group(4)))
                    .findFirst())
        .orElse(new ProgramError("", code, "", ""));
  }

  private static String inWords(ProgramError error) {
    return (error.name().isEmpty()
            ? "error " + error.code()
            : error.name() + " (" + error.code() + ")")
        + (error.message().isEmpty() || error.message().equals(error.name())
            ? ""
            : ": " + error.message());
  }
}
