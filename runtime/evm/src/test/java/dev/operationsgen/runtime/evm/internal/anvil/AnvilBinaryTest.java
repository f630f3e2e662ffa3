package dev.operationsgen.runtime.evm.internal.anvil;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnvilBinaryTest {
  @TempDir Path home;

  private Path program(String path) throws IOException {
    Path file = home.resolve(path);
    Files.createDirectories(file.getParent());
    assertThat(Files.createFile(file).toFile().setExecutable(true)).isTrue();
    return file;
  }

  private Path locate(Map<String, String> environment) {
    Properties properties = new Properties();
    properties.setProperty("user.home", home.toString());
    return new AnvilBinary(environment, properties).locate();
  }

  @Test
  void theSettingBeatsThePathWhichBeatsFoundryWhichBeatsTheCache() throws IOException {
    Map<String, String> path = Map.of("PATH", home.resolve("bin").toString());
    for (String place :
        List.of(".cache/operations-gen/anvil-1.7.1/anvil", ".foundry/bin/anvil", "bin/anvil")) {
      Path expected = program(place);
      assertThat(locate(path)).isEqualTo(expected);
    }
    Path own = program("own");
    assertThat(locate(Map.of("PATH", path.get("PATH"), "OPERATIONS_GEN_ANVIL", own.toString())))
        .isEqualTo(own);
  }

  @Test
  void whereItCannotBeInstalledFoundryOrTheSettingServes() throws IOException {
    // A file in place of the cache ends the installation before npm starts.
    Files.createFile(home.resolve(".cache"));
    assertThat(assertThrows(IllegalStateException.class, () -> locate(Map.of())))
        .hasMessageThat()
        .contains("Install Foundry, or set OPERATIONS_GEN_ANVIL");

    Path own = program("own");
    assertThat(locate(Map.of("OPERATIONS_GEN_ANVIL", own.toString()))).isEqualTo(own);
    Path foundry = program(".foundry/bin/anvil");
    assertThat(locate(Map.of())).isEqualTo(foundry);
  }

  @Test
  void aWrongSettingIsAnError() {
    assertThat(
            assertThrows(
                IllegalStateException.class,
                () -> locate(Map.of("OPERATIONS_GEN_ANVIL", home.toString()))))
        .hasMessageThat()
        .contains("not a program");
  }
}
