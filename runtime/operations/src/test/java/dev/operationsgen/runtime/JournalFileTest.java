package dev.operationsgen.runtime;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalFileTest {
  @TempDir Path folder;
  private Path journal;
  private final List<Integer> ran = new ArrayList<>();
  private final Operation<String, Integer, Boolean> step =
      Operation.of("step", "1.0.0", "é", Boolean.class, (bundle, none, input) -> ran.add(input));

  /** Lines: the title, the run, and the three steps. */
  @BeforeEach
  void writeThreeSteps() {
    journal = folder.resolve("new folder/a.journal");
    assertThat(script()).containsExactly(0, 1, 2);
  }

  private List<Integer> script() {
    ran.clear();
    try (Bundle bundle = Bundle.journaled(journal)) {
      IntStream.range(0, 3).forEach(i -> bundle.execute(step.bind("", i)));
    }
    return ran;
  }

  private void assertRefused(byte[] content, String message) throws IOException {
    Files.write(journal, content);
    assertThat(assertThrows(JournalException.class, this::script))
        .hasMessageThat()
        .containsMatch(message);
    assertThat(Files.readAllBytes(journal)).isEqualTo(content);
  }

  @Test
  void aFinishedRunLeavesTheFileAsItIs() throws IOException {
    String before = Files.readString(journal);
    assertThat(script()).isEmpty();
    assertThat(Files.readString(journal)).isEqualTo(before);
    assertThat(before).startsWith("operations-gen journal 2\n");
  }

  @Test
  void aFileCutAtAnyByteKeepsItsWholeRecords() throws IOException {
    byte[] whole = Files.readAllBytes(journal);
    for (int length = 0; length < whole.length; length += 7) {
      Files.write(journal, Arrays.copyOf(whole, length));
      long lines = new String(whole, 0, length + 1, UTF_8).chars().filter(c -> c == '\n').count();
      assertWithMessage("cut at %s", length).that(script()).hasSize((int) Math.min(3, 5 - lines));
      assertThat(script()).isEmpty();
    }
  }

  @Test
  void aChangeOfAnyByteIsRefusedWithItsLine() throws IOException {
    byte[] whole = Files.readAllBytes(journal);
    for (int at = 0, line = 1; at < whole.length; line += whole[at++] == '\n' ? 1 : 0) {
      byte[] damaged = whole.clone();
      damaged[at] = (byte) (damaged[at] == 'x' ? 'y' : 'x');
      assertRefused(damaged, "a.journal:" + line + ": ");
    }
  }

  @Test
  void aMissingLineIsNoticed() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(journal));
    lines.remove(2);
    assertRefused((String.join("\n", lines) + "\n").getBytes(UTF_8), "a.journal:3: the checksum");
  }

  @Test
  void anotherFileOrALaterVersionIsRefused() throws IOException {
    assertRefused("operations-gen journal 3\n".getBytes(UTF_8), "a later release");
    assertRefused("my notes".getBytes(UTF_8), "not a journal");
  }

  @Test
  void aCheckoutWithWindowsLineEndsStillOpens() throws IOException {
    Files.writeString(journal, Files.readString(journal).replace("\n", "\r\n"));
    assertThat(script()).isEmpty();
  }

  @Test
  void aSecondBundleIsRefusedUntilTheFirstCloses() {
    Bundle first = Bundle.journaled(journal);
    assertThat(assertThrows(JournalException.class, this::script))
        .hasMessageThat()
        .contains("in use");
    first.close();
    assertThat(script()).isEmpty();
  }
}
