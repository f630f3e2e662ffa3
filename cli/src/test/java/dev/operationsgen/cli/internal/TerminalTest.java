package dev.operationsgen.cli.internal;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.core.internal.Request;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalTest {
  @TempDir Path folder;

  @Test
  void aTerminalShowsColourAndTheFaultyLine() throws IOException {
    String shown = errors(true, Map.of());
    assertThat(shown).contains("\033[31m");
    assertThat(shown).contains("\n    contrcts: []\n    \033[31m^");
  }

  @Test
  void noColorKeepsTheLineAndDropsTheColour() throws IOException {
    String shown = errors(true, Map.of("NO_COLOR", "1"));
    assertThat(shown).doesNotContain("\033");
    assertThat(shown).contains("\n    contrcts: []\n    ^");
  }

  @Test
  void aPipeGetsOneLinePerDiagnostic() throws IOException {
    assertThat(errors(false, Map.of())).matches("(\\S+:\\d+:\\d+: [^\n\033]+\n){2}");
  }

  @Test
  void progressShowsOnlyOnceARunIsLong() throws InterruptedException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Request.Progress progress =
        new Terminal(System.out, new PrintStream(err, true, UTF_8), true, Map.of()).progress();
    Thread.sleep(600);
    progress.generated(3, 9);
    progress.generated(9, 9);
    assertThat(err.toString(UTF_8)).isEqualTo("\r\033[KGenerating 3 of 9\r\033[K");
  }

  private String errors(boolean interactive, Map<String, String> environment) throws IOException {
    Path config = Files.writeString(folder.resolve("c.yaml"), "version: 1\ncontrcts: []\n");
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(System.out, new PrintStream(err, true, UTF_8), interactive, environment);
    assertThat(Main.run(new String[] {"-config", config.toString()}, terminal)).isEqualTo(1);
    return err.toString(UTF_8);
  }
}
