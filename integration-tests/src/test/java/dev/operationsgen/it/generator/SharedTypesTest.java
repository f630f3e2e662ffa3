package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Where shared structs go, and when they are written. */
class SharedTypesTest extends Generating {
  private static final String ON = "shared_types: true, java_package: app";

  private static String struct(String name, String components) {
    return "{name: 'x', type: 'tuple', internalType: 'struct %s', components: [%s]}"
        .formatted(name, components);
  }

  private void contract(String name, String... inputs) throws IOException {
    write(
        "out/" + name + ".json",
        "{bytecode: '60', abi: [{name: 'f', inputs: [" + String.join(",", inputs) + "]}]}");
  }

  private static String key(String type) {
    return struct("Key", "{name: 'id', type: '" + type + "'}");
  }

  @Test
  void anotherContractMovesNoTypeAndWritesOnlyWhatIsNew() throws IOException {
    contract("M", key("uint8"));
    GenerationResult first = generate(ON, ALL);
    contract("A", key("bool"));
    contract("Z", key("uint8"));

    GenerationResult second = generate(ON, ALL);
    assertThat(names(second.written())).containsExactly("A", "Z", "Key");
    assertThat(second.files()).containsAtLeastElementsIn(first.files());
    assertThat(generate(ON, ALL).written()).isEmpty();
    Compiled.of(second.files(), folder);

    Files.delete(folder.resolve("out/M.json"));
    assertThat(names(generate(ON, ALL).removed())).containsExactly("M");
    Files.delete(folder.resolve("out/Z.json"));
    assertThat(names(generate(ON, ALL).removed())).containsExactly("Z", "Key");
    assertThat(names(generate("java_package: app", ALL).removed())).containsExactly("Key");
  }

  @Test
  void anEditedOrDeletedTypeIsRestoredAndChecked() throws Exception {
    contract("M", key("uint8"));
    Path type = generate(ON, ALL).files().get(1);
    Files.delete(type);
    assertThat(Run.cli(folder, "check").exited(1).out()).contains("missing: gen/app/types/key_");
    assertThat(generate(ON, ALL).written()).containsExactly(type);
    Project.edit(type, "uint8", "uint16");
    assertThat(generate(ON, ALL).written()).containsExactly(type);
  }

  @Test
  void anIncludeWithItsOwnPackageAndFolderUsesTheRootsTypes() throws IOException {
    contract("M", key("uint8"));
    contract("Z", key("uint8"));
    write(
        "team.yaml",
        "output: {base_path: theirs, java_package: team}\ncontracts: [" + named("Z") + "]");
    GenerationResult result = generate(ON, named("M") + "\nincludes: [team.yaml]");

    assertThat(names(result.files())).containsExactly("M", "Z", "Key");
    assertThat(sourceOf(result, "Z")).contains("import app.types.key_");
    assertThat(OperationsGen.generate(folder.resolve(Project.CONFIG)).written()).isEmpty();
  }

  @Test
  void namesThatCollideAreSpeltOutAndNothingHidesTheirPackage() throws IOException {
    String inner = struct("B.Key", "{name: 'app', type: 'bool'}");
    contract(
        "Key",
        key("uint8"),
        struct("A.Key", inner + ", {name: 'app', type: 'bool'}"),
        struct("Address", "{name: 'a', type: 'address'}"));
    Compiled.of(generate(ON, ALL).files(), folder);
    assertThat(failure("shared_types: true, java_package: contract", ALL))
        .contains("choose another java_package");
  }
}
