package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Releases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the public API against each release's, in testdata/stored. */
class ApiTest {
  private static String today;

  @BeforeAll
  static void describe() throws IOException {
    today = ApiSurface.text();
  }

  @ParameterizedTest
  @MethodSource(Releases.ALL)
  void allThatAReleasePromisedIsStillThere(Path release) throws IOException {
    if (Releases.isToBeWritten(release)) {
      Files.writeString(release.resolve("api.txt"), today);
    }
    List<String> lost = ApiSurface.promisesIn(Files.readString(release.resolve("api.txt")));
    assertThat(lost).contains("dev.operationsgen.runtime.Bundle  static Bundle inMemory()");
    lost.removeAll(Set.copyOf(ApiSurface.promisesIn(today)));
    assertThat(lost).isEmpty();
  }

  /** This sees inherited members too, such as the static methods of an internal superclass. */
  @Test
  void noPublicMemberComesFromOrNamesAnInternalType() throws IOException {
    assertThat(ApiSurface.members().filter(member -> member.contains(".internal.")).toList())
        .isEmpty();
  }
}
