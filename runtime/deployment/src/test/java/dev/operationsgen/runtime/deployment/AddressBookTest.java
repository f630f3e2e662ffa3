package dev.operationsgen.runtime.deployment;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.runtime.deployment.Refs.ANVIL;
import static dev.operationsgen.runtime.deployment.Refs.SEPOLIA;
import static dev.operationsgen.runtime.deployment.Refs.ref;
import static dev.operationsgen.runtime.deployment.Refs.router;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.ChainSelectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AddressBookTest {
  private static final String SPELLED = "0x5FbDB2315678afecb367f032d93F642f64180aa3";
  private static final AddressRef LOWER =
      AddressRef.of(ANVIL, SPELLED.toLowerCase(Locale.ROOT), new TypeAndVersion("Router", "1.2.0"))
          .withLabels("blue");
  private static final AddressBook ONE = AddressBook.empty().with(LOWER);

  @TempDir Path folder;

  @Test
  void isWrittenAsGoWritesIt() throws IOException {
    Path file = folder.resolve("addresses.json");
    AddressBook.empty().with(ref(SEPOLIA, "Token", "1.0.0", 1)).merge(ONE).save(file);
    assertThat(Files.readString(file).replaceAll("\\s", ""))
        .isEqualTo(
            "{\"7759470850252068959\":{\""
                + SPELLED
                + "\":{\"Type\":\"Router\",\"Version\":\"1.2.0\",\"Labels\":{\"blue\":{}}}},"
                + "\"16015286601757825753\":{\"0x"
                + "0".repeat(39)
                + "1\":{\"Type\":\"Token\",\"Version\":\"1.0.0\"}}}");
  }

  @Test
  void keepsItsRules() {
    List<AddressRef> refused =
        List.of(
            LOWER,
            router(0),
            router(1).withQualifier("q"),
            ref(ChainSelector.of("5"), "A", "1.0.0", 1),
            AddressRef.of(ANVIL, "0x1234", LOWER.typeAndVersion()));
    refused.forEach(
        ref -> assertThrows(IllegalArgumentException.class, () -> ONE.with(ref), ref.toString()));
    assertThrows(IllegalArgumentException.class, () -> ONE.merge(ONE));
    assertThrows(IllegalArgumentException.class, () -> ONE.without(LOWER, router(1)));
    assertThat(ONE.without(LOWER)).isEqualTo(AddressBook.empty());
  }

  @Test
  void aChainThatIsNotKnownNeedsATableThatHasIt() {
    AddressRef ref = ref(ChainSelector.of("5"), "A", "1.0.0", 1);

    assertThat(assertThrows(IllegalArgumentException.class, () -> ONE.with(ref)))
        .hasMessageThat()
        .contains("pass a ChainSelectors that has it");
    assertThat(
            ONE.with(ref, ChainSelectors.builtIn().with(777, ref.chainSelector()))
                .addresses()
                .list())
        .contains(ref);
  }

  @Test
  void loadingNeitherChecksNorNormalises() throws IOException {
    String text =
        "{\"1\":{},\"2\":{\"So1ana\":{\"Type\":\"A\",\"Version\":\"1.0.0\"},\"so1ana\":{\"Type\":\"B\",\"Version\":\"1.0.0\"}}}";
    Path copy = folder.resolve("copy.json");
    AddressBook.load(Files.writeString(folder.resolve("a.json"), text)).save(copy);
    assertThat(Files.readString(copy).replaceAll("\\s", "")).isEqualTo(text);
  }

  @Test
  void twoWritersKeepEachOthersAddresses() {
    Path file = folder.resolve("addresses.json");
    AddressBook base = ONE.save(file);
    base.with(router(1)).save(file);
    assertThat(base.with(router(2)).without(LOWER).save(file).addresses().list())
        .containsExactly(router(1), router(2));
  }

  @Test
  void convertsToADataStoreWithGosQualifier() {
    AddressRef ref = ONE.with(router(1)).toDataStore().addresses().label("blue").one();
    assertThat(ref.qualifier()).isEqualTo(SPELLED + "-Router");
  }

  @Test
  void damageNamesTheFileLineAndCause() throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.json"), "{\"1\": {\n\"0x1\": {\"Type\": \"A\"}}}");
    assertThat(assertThrows(InvalidFileException.class, () -> AddressBook.load(file)))
        .hasMessageThat()
        .isEqualTo(file + ":2: 1.0x1.Version: is missing; it must be text");
  }
}
