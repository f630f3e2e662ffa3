package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.core.GenerationException;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as editors, shells and explorers save them give the same bytes as clean ones. */
class SavedFilesTest {
  private static final String ABI = "abi/v1_0_0/vault.json";
  private static final String BIN = "bytecode/v1_0_0/vault.bin";

  @TempDir Path temp;
  private Path project;

  @BeforeEach
  void copy() throws IOException {
    project = Project.vaultProject(temp.resolve("a project")).getParent();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false",
    "Shift_JIS, false"
  })
  void encodings(String charset, boolean mark) throws IOException {
    for (String file : List.of(Project.CONFIG, ABI, BIN)) {
      String text =
          (file.equals(Project.CONFIG) ? "# Größe “x” 金庫\n" : "")
              + Files.readString(project.resolve(file));
      Files.write(
          project.resolve(file),
          ((mark ? "\uFEFF" : "") + text.replace("\n", "\r\n")).getBytes(Charset.forName(charset)));
    }
    assertGolden();
  }

  @Test
  void bytecodeWithPrefixCapitalsAndLineBreaks() throws IOException {
    rewrite(BIN, hex -> " 0X" + hex.toUpperCase(Locale.ROOT).replaceAll("(.{63})", "$1\r\n"));
    assertGolden();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s",
        "{\"status\":\"1\",\"message\":\"OK\",\"result\":%s}",
        "{\"status\":\"1\",\"result\":[{\"SourceCode\":\"\",\"ABI\":%s}]}",
        "{\"abi\":%s}"
      })
  void anAbiInAString(String wrapper) throws IOException {
    rewrite(ABI, abi -> wrapper.replace("%s", TextNode.valueOf(abi).toString()));
    assertGolden();
  }

  @Test
  void anExplorersRefusalIsQuoted() throws IOException {
    rewrite(ABI, abi -> "{\"status\":\"0\",\"result\":\"Contract source code not verified\"}");
    assertThat(failure())
        .contains(
            "vault.json:1:24: expected an ABI, but found the text 'Contract source code not verified'");
  }

  @Test
  void anchorsAndMergeKeys() throws IOException {
    rewrite(
        Project.CONFIG,
        yaml ->
            "x-owner: &owner {access: owner, name: overridden}\nx-v: &v 1.0.0\n"
                + yaml.replace("access: owner", "<<: [*owner, {access: private}]")
                    .replace("    version: \"1.0.0\"", "    version: *v"));
    assertGolden();
  }

  @Test
  void anUnquotedVersionKeepsItsZero() throws IOException {
    rewrite(Project.CONFIG, yaml -> yaml.replace("    version: \"1.0.0\"", "    version: 1.10"));
    Files.move(project.resolve("abi/v1_0_0"), project.resolve("abi/v1_10"));
    Files.move(project.resolve("bytecode/v1_0_0"), project.resolve("bytecode/v1_10"));
    assertThat(OperationsGen.generate(project.resolve(Project.CONFIG)).files().get(0).toString())
        .contains("v1_10");
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "C.UTF-8"})
  void backslashesAndAccentsUnderATurkishLocale(String locale) throws Exception {
    Run.of(
            project,
            "sh",
            "-c",
            "d=$(printf 'd\\303\\251j\\303\\240 vu') && mkdir \"$d\" && mv abi \"$d\"")
        .succeeded();
    rewrite(
        Project.CONFIG,
        yaml -> yaml.replace("abi_base_path: abi", "abi_base_path: .\\déjà vu\\abi"));
    ProcessBuilder turkish = Run.jar(project, List.of("-Duser.language=tr", "-Duser.country=TR"));
    turkish.environment().put("LC_ALL", locale);
    Run.of(turkish).succeeded();
    assertThat(Project.texts(project.resolve("gen"), ".java")).isEqualTo(golden());
  }

  @Test
  void aValueInALegacyCodePageIsNotGuessed() throws IOException {
    String yaml = Files.readString(project.resolve(Project.CONFIG)).replace("PAUSER_ROLE", "RÔLE");
    Files.write(project.resolve(Project.CONFIG), yaml.getBytes(StandardCharsets.ISO_8859_1));
    assertThat(failure()).contains("'role' is not valid UTF-8");
  }

  @ParameterizedTest
  @CsvSource({
    "60zz, 1:3: bytecode must be hex",
    "608, 1:4: the bytecode is cut short",
    "0x, is empty",
    "60__$abc, cut short"
  })
  void damagedBytecodeIsRefused(String hex, String message) throws IOException {
    rewrite(BIN, old -> hex);
    assertThat(failure()).contains(message);
  }

  private String failure() {
    return assertThrows(
            GenerationException.class,
            () -> OperationsGen.generate(project.resolve(Project.CONFIG)))
        .getMessage();
  }

  private void rewrite(String file, UnaryOperator<String> change) throws IOException {
    Files.writeString(project.resolve(file), change.apply(Files.readString(project.resolve(file))));
  }

  private void assertGolden() throws IOException {
    OperationsGen.generate(project.resolve(Project.CONFIG));
    assertThat(Project.texts(project.resolve("gen"), ".java")).isEqualTo(golden());
  }

  private static Map<String, String> golden() throws IOException {
    return Project.texts(Project.ROOT.resolve("golden/evm/vault"), ".java");
  }
}
