package dev.operationsgen.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A whole process. */
record Command(List<String> words, Map<String, String> environment) {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  static Command of(Object... words) {
    return new Command(
        Arrays.stream(words).map(String::valueOf).toList(),
        Map.of("JAVA_HOME", System.getProperty("java.home")));
  }

  static Command java(Object... arguments) {
    return of(
        Stream.concat(
                Stream.of(Path.of(System.getProperty("java.home"), "bin", "java")),
                Arrays.stream(arguments))
            .toArray());
  }

  Command with(String variable, String value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value);
    return new Command(words, more);
  }

  Process start(ProcessBuilder.Redirect output) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(output);
    builder.environment().putAll(environment);
    return builder.start();
  }

  void run() throws IOException, InterruptedException {
    output();
  }

  String output() throws IOException, InterruptedException {
    Process process = start(ProcessBuilder.Redirect.PIPE);
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException(words.get(0) + " failed:\n" + output);
    }
    return output;
  }

  /** Returns the peak resident memory that Linux reports, or 0 elsewhere. */
  long peakMebibytes() throws IOException, InterruptedException {
    Process process = start(ProcessBuilder.Redirect.DISCARD);
    Pattern peak = Pattern.compile("VmHWM:\\s+(\\d+)");
    long kibibytes = 0;
    while (!process.waitFor(2, TimeUnit.MILLISECONDS)) {
      try {
        Matcher status =
            peak.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
        kibibytes = status.find() ? Long.parseLong(status.group(1)) : kibibytes;
      } catch (IOException e) {
        process.waitFor();
      }
    }
    return kibibytes >> 10;
  }
}
