package dev.operationsgen.runtime.deployment;

import static com.google.common.truth.Truth.assertThat;
import static dev.operationsgen.runtime.deployment.Refs.ANVIL;
import static dev.operationsgen.runtime.deployment.Refs.SEPOLIA;
import static dev.operationsgen.runtime.deployment.Refs.ref;
import static dev.operationsgen.runtime.deployment.Refs.router;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataStoreTest {
  private record Block(BigInteger number) {}

  private static final DataStore ONE = DataStore.empty().with(router(1));

  @TempDir Path folder;

  private String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @Test
  void aLookupOfOneListsNearMissesOrAllMatches() {
    DataStore store =
        ONE.with(
            router(2).withQualifier("blue").withLabels("main"), ref(SEPOLIA, "Token", "1.0.0", 3));
    AddressQuery routers = store.addresses().on(ANVIL).type("Router");

    assertThat(routers.qualifier("").one()).isEqualTo(router(1));
    assertThat(routers.label("main").version("v1.2").one().qualifier()).isEqualTo("blue");
    assertThat(assertThrows(NoSuchElementException.class, routers::one))
        .hasMessageThat()
        .startsWith("2 addresses match");
    assertThat(assertThrows(NoSuchElementException.class, () -> routers.version("1.3.0").one()))
        .hasMessageThat()
        .contains("version 1.3.0]; the nearest are:\n  Router 1.2.0");
    assertThat(ONE.addresses().list()).hasSize(1);
  }

  @Test
  void aKeyForWhichAFileHasSeveralAddressesIsSharedWhole() {
    DataStore several =
        new DataStore(
            Records.read(null, List.of(router(1), router(2)), RecordKey::of), Records.empty());
    assertThat(several.withSameAddressesAs(several)).isEqualTo(several);
    assertThat(several.withSameAddressesAs(DataStore.empty().with(router(3))))
        .isEqualTo(DataStore.empty());
  }

  @Test
  void anAddressIsReplacedOnlyOnRequest() {
    DataStore other = DataStore.empty().with(router(2));
    assertThat(assertThrows(IllegalArgumentException.class, () -> ONE.merge(other)))
        .hasMessageThat()
        .contains("with AddressRef.withQualifier, or ask for replacing");
    assertThat(ONE.with(router(2).withQualifier("new")).addresses().list()).hasSize(2);
    assertThrows(
        IllegalArgumentException.class, () -> DataStore.empty().with(router(1), router(2)));
    assertThat(ONE.mergeReplacing(other)).isEqualTo(other);
    assertThat(ONE.with(router(1).withLabels("new")).addresses().one().labels())
        .containsExactly("new");
  }

  @Test
  void referencesAreWrittenAsGoWritesThem() throws IOException {
    List<AddressRef> ordered =
        List.of(
            ref(ANVIL, "Router", "1.2.0-rc", 9),
            router(8),
            ref(ANVIL, "Router", "1.10.0", 7),
            ref(ANVIL, "a", "1.0.0", 6),
            ref(SEPOLIA, "A", "1.0.0", 5));
    DataStore.empty()
        .with(ordered.get(4), ordered.get(2), ordered.get(0), ordered.get(3), ordered.get(1))
        .save(folder);
    assertThat(DataStore.load(folder).addresses().list()).isEqualTo(ordered);

    DataStore.empty()
        .with(ref(SEPOLIA, "A<B", "1.0.0", 5).withLabels("z", "a"))
        .save(folder.resolve("b"));
    assertThat(text("b/address_refs.json"))
        .isEqualTo(
            """
        [
          {
            "address": "0x0000000000000000000000000000000000000005",
            "chainSelector": 16015286601757825753,
            "labels": [
              "a",
              "z"
            ],
            "qualifier": "",
            "type": "A\\u003cB",
            "version": "1.0.0"
          }
        ]""");
    assertThat(
            List.of(
                text("b/chain_metadata.json"),
                text("b/contract_metadata.json"),
                text("b/env_metadata.json")))
        .containsExactly("[]", "[]", "null")
        .inOrder();
  }

  @Test
  void metadataKeepsEveryDigit() throws IOException {
    Block huge = new Block(BigInteger.TWO.pow(256));
    ONE.withContractMetadata(router(1), huge)
        .withChainMetadata(SEPOLIA, Map.of("rate", new BigDecimal("0.100000000000000000010")))
        .withEnvironmentMetadata("ops")
        .save(folder);
    DataStore.load(folder).save(folder);

    assertThat(DataStore.load(folder).contractMetadata(router(1), Block.class)).hasValue(huge);
    assertThat(DataStore.load(folder).environmentMetadata(String.class)).hasValue("ops");
    assertThat(DataStore.load(folder).chainMetadata(ANVIL, JsonNode.class)).isEmpty();
    assertThat(text("chain_metadata.json")).contains("0.100000000000000000010");
  }

  @Test
  void theReplacementCharacterIsTextButABrokenByteIsNot() throws IOException {
    String text = "a" + (char) 0xFFFD + (char) 0xFFFF;
    ONE.withEnvironmentMetadata(text).save(folder);
    assertThat(DataStore.load(folder).environmentMetadata(String.class)).hasValue(text);

    Files.writeString(
        folder.resolve("env_metadata.json"), "{\"metadata\": \"é\"}", StandardCharsets.ISO_8859_1);
    assertThat(assertThrows(InvalidFileException.class, () -> DataStore.load(folder)))
        .hasMessageThat()
        .contains("env_metadata.json:1: not valid UTF-8; save the file as UTF-8");
    Files.writeString(folder.resolve("env_metadata.json"), "{\"metadata\": \"é\"}");
    assertThat(DataStore.load(folder).environmentMetadata(String.class)).hasValue("é");
  }

  @Test
  void recordsThatShareAKeyAndEmptyFilesSurvive() throws IOException {
    ONE.with(router(2).withQualifier("twin")).save(folder);
    Files.writeString(
        folder.resolve("address_refs.json"), text("address_refs.json").replace("twin", ""));
    Files.writeString(folder.resolve("chain_metadata.json"), "");

    assertThat(DataStore.load(folder).save(folder.resolve("copy")).addresses().list())
        .containsExactly(router(1), router(2));
  }

  @Test
  void aSaveKeepsWhatOthersAddedReplacedAndRemoved() {
    AddressRef kept = router(2).withQualifier("kept");
    AddressRef gone = router(3).withQualifier("gone");
    ONE.with(gone).save(folder);
    DataStore mine = DataStore.load(folder);
    DataStore.load(folder)
        .without(gone)
        .mergeReplacing(DataStore.empty().with(router(4)))
        .save(folder);

    assertThat(mine.with(kept).save(folder).addresses().list()).containsExactly(kept, router(4));
    assertThat(assertThrows(InvalidFileException.class, () -> mine.without(router(1)).save(folder)))
        .hasMessageThat()
        .contains("Nothing was saved");
  }

  @Test
  void aStoreMayReplaceWhatItSavedItself() {
    ONE.save(folder);
    assertThrows(InvalidFileException.class, () -> DataStore.empty().with(router(2)).save(folder));
    assertThat(ONE.mergeReplacing(DataStore.empty().with(router(2))).save(folder).addresses().one())
        .isEqualTo(router(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      address_refs.json | "1.2.0" | "one" | address_refs.json:8: [0].version: 'one' is not a version
      address_refs.json | "type" | "kind" | address_refs.json:7: [0].kind: unknown field
      address_refs.json | 7759470850252068959 | 18446744073709551616 | address_refs.json:4: [0].chainSelector:
      address_refs.json | "qualifier": "", | <<<<<<< HEAD | address_refs.json:6:
      chain_metadata.json | [] | {} | chain_metadata.json:1: must be a list
      env_metadata.json | null | null null | env_metadata.json:1:
      """)
  void damageIsNamedAndNeverOverwritten(String file, String old, String replacement, String message)
      throws IOException {
    ONE.save(folder);
    String damaged = text(file).replace(old, replacement);
    Files.writeString(folder.resolve(file), damaged);

    assertThat(assertThrows(InvalidFileException.class, () -> DataStore.load(folder)))
        .hasMessageThat()
        .contains(message);
    assertThrows(InvalidFileException.class, () -> ONE.save(folder));
    assertThat(text(file)).isEqualTo(damaged);
  }

  @Test
  void theSingleFileOfOneGoRunLoadsUnlessItDeletes() throws IOException {
    String json =
        """
      {"addressRefStore": {"records": %s, "deletedRemoteKeys": []},
       "chainMetadataStore": {"records": null},
       "envMetadataStore": {"record": {"metadata": 7}}}
      """
            .formatted(StoredValues.store(List.of(router(1))));
    Path file = Files.writeString(folder.resolve("run_datastore.json"), json);
    assertThat(DataStore.load(file)).isEqualTo(ONE.withEnvironmentMetadata(7));

    Files.writeString(file, json.replace("Keys\": []", "Keys\": [\"1_A_1.0.0_\"]"));
    assertThat(assertThrows(InvalidFileException.class, () -> DataStore.load(file)))
        .hasMessageThat()
        .contains("cannot hold deletions; apply them with without(...), and take them out");
    AddressRef deleted = ref(ChainSelector.of("1"), "A", "1.0.0", 2);
    DataStore held = DataStore.empty().with(deleted);
    Files.writeString(file, json);
    assertThat(held.without(deleted).merge(DataStore.load(file)))
        .isEqualTo(ONE.withEnvironmentMetadata(7));
  }

  @Test
  void anEditAfterASaveWasCutOffIsJoinedWithThePendingFileByHand() throws IOException {
    DataStore saving = ONE.withEnvironmentMetadata("saving");
    saving.save(folder);
    Map<String, String> texts = new TreeMap<>();
    for (String name :
        List.of("address_refs", "chain_metadata", "contract_metadata", "env_metadata")) {
      texts.put(name + ".json", text(name + ".json"));
    }
    Path pending =
        Files.writeString(
            folder.resolve(".pending-save.json"),
            StoredValues.store(
                    Map.of(
                        "version",
                        1,
                        "texts",
                        texts,
                        "replaces",
                        Map.of("address_refs.json", Bytes.utf8("[]").keccak256())))
                .toString());
    Files.writeString(folder.resolve("address_refs.json"), "[]");
    Files.writeString(folder.resolve("env_metadata.json"), "{\"metadata\": \"edited\"}");

    assertThat(assertThrows(InvalidFileException.class, () -> DataStore.load(folder)))
        .hasMessageThat()
        .containsMatch(
            "env_metadata.json: .*take what you need from .pending-save.json beside it, and then delete .pending-save.json");
    JsonNode needed = new ObjectMapper().readTree(pending.toFile()).at("/texts/address_refs.json");
    Files.writeString(folder.resolve("address_refs.json"), needed.asText());
    Files.delete(pending);

    assertThat(DataStore.load(folder).save(folder))
        .isEqualTo(ONE.withEnvironmentMetadata("edited"));
  }

  @Test
  void allFourFilesMustExist() throws IOException {
    ONE.save(folder);
    Files.delete(folder.resolve("env_metadata.json"));
    assertThat(assertThrows(InvalidFileException.class, () -> DataStore.load(folder)))
        .hasMessageThat()
        .contains("env_metadata.json: no such file");
  }
}
