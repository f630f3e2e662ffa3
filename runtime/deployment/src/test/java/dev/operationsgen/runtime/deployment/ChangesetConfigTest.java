package dev.operationsgen.runtime.deployment;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangesetConfigTest {
  private record Config(
      Map<ChainSelector, Address> owners,
      BigInteger supply,
      int decimals,
      boolean paused,
      List<String> tags,
      Optional<Duration> delay) {}

  private static final String YAML =
      """
      owners:
        16015286601757825753: 0x000000000000000000000000000000000000bEEF
      supply: 1_000000000000000000000000000001
      decimals: 18
      paused: false
      tags: [no, a]
      """;

  @TempDir Path folder;

  private Config load(String name, String text) throws IOException {
    return Changeset.loadConfig(Files.writeString(folder.resolve(name), text), Config.class);
  }

  @Test
  void yamlAndJsonGiveExactValues() throws IOException {
    Config expected =
        new Config(
            Map.of(Refs.SEPOLIA, Address.of("0x" + "0".repeat(36) + "beef")),
            BigInteger.TEN.pow(30).add(BigInteger.ONE),
            18,
            false,
            List.of("no", "a"),
            Optional.empty());
    assertThat(load("c.yaml", YAML)).isEqualTo(expected);
    assertThat(load("c.json", StoredValues.store(expected).toString())).isEqualTo(expected);
    assertThat(load("c.yaml", YAML + "delay: PT1H").delay()).hasValue(Duration.ofHours(1));
  }

  @Test
  void yamlInAnotherEncodingLoadsOnceItIsSavedAsUtf8() throws IOException {
    String text = YAML.replace("[no, a]", "[é]");
    Path file = Files.writeString(folder.resolve("c.yaml"), text, StandardCharsets.ISO_8859_1);

    assertThat(
            assertThrows(
                InvalidFileException.class, () -> Changeset.loadConfig(file, Config.class)))
        .hasMessageThat()
        .contains("save the file as UTF-8");
    assertThat(load("c.yaml", text).tags()).containsExactly("é");
  }

  @Test
  void aTextWithBackslashesGoesInSingleQuotes() throws IOException {
    String text = YAML.replace("[no, a]", "[\"C:\\Udeadbeef\"]");

    assertThat(assertThrows(InvalidFileException.class, () -> load("c.yaml", text)))
        .hasMessageThat()
        .contains("in single quotes");
    assertThat(load("c.yaml", text.replace('"', '\'')).tags()).containsExactly("C:\\Udeadbeef");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      paused: false | paused: false\\npauzed: true | c.yaml:6: pauzed: unknown field
      decimals: 18 | '' | c.yaml:1: decimals: is missing
      paused: false | '' | paused: is missing
      tags: [no, a] | '' | tags: is missing
      tags: [no, a] | tags: [a, null] | c.yaml:6: tags[1]: is missing
      decimals: 18 | decimals: 1.5 | c.yaml:4: decimals:
      decimals: 18 | decimals: 99999999999 | c.yaml:4: decimals:
      decimals: 18 | decimals: "" | c.yaml:4: decimals:
      paused: false | paused: 0 | c.yaml:5: paused:
      bEEF | BEEf | wrong EIP-55 checksum
      """)
  void noValueIsInventedOrIgnored(String old, String replacement, String message) {
    assertThat(
            assertThrows(
                InvalidFileException.class,
                () -> load("c.yaml", YAML.replace(old, replacement.replace("\\n", "\n")))))
        .hasMessageThat()
        .contains(message);
  }
}
