package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Abis;
import dev.operationsgen.it.support.EthersOracle;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractOperation;
import dev.operationsgen.runtime.evm.PayableCall;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The awkward ABIs of testdata/evm/hard_abis: complete, right, and named whatever the order of the
 * file.
 */
class HardAbisTest {
  private static final List<JsonNode> ABIS = new ArrayList<>();
  private static final List<String> NAMES = new ArrayList<>();
  private static List<Class<?>> classes;
  @TempDir static Path folder;

  @BeforeAll
  static void generate() throws Exception {
    for (Path file : Project.files(Project.ROOT.resolve("testdata/evm/hard_abis/abi"))) {
      ABIS.add(Project.JSON.readTree(file.toFile()));
      NAMES.add(
          Pattern.compile("(?:^|_)(.)")
              .matcher(file.getFileName().toString().replace(".json", ""))
              .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT)));
    }
    classes = Abis.classes(folder.resolve("forward"), ABIS, NAMES::get);
  }

  @Test
  void everyEntryIsThereAndAgreesWithEthers() throws Exception {
    assertThat(ABIS).hasSize(30);
    assertThat(EthersOracle.check(ABIS, classes, folder)).isGreaterThan(80);
  }

  @Test
  void reorderingAnAbiChangesNothingButItsText() throws Exception {
    List<Path> files = new ArrayList<>();
    for (JsonNode abi : ABIS) {
      List<JsonNode> entries = new ArrayList<>(abi.valueStream().toList());
      Collections.reverse(entries);
      files.add(
          Project.write(folder.resolve("reversed/" + files.size() + ".json"), entries.toString()));
    }
    OperationsGen.generate(
        Abis.config(folder.resolve("reversed"), files, NAMES::get, i -> "omit_deploy: true"));
    assertThat(withoutAbiText("reversed")).isEqualTo(withoutAbiText("forward"));
  }

  @Test
  void selectingOneFunctionKeepsItsNames() throws Exception {
    Path config =
        Abis.config(
            folder.resolve("one"),
            List.of(folder.resolve("forward/abi/" + NAMES.indexOf("OverloadIntWidth") + ".json")),
            i -> "One",
            i -> "omit_deploy: true");
    Project.edit(config, "'*'", "'tune(uint)'");
    assertThat(Files.readString(OperationsGen.generate(config).files().get(0)))
        .contains(" tuneUint256(BigInteger level)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          OverloadSuffixClash | transfer transfer transfer0 transfer1
          OverloadIntWidth | tuneInt16 tuneInt256 tuneUint128 tuneUint16 tuneUint256 tuneUint8
          OverloadErasure | pinAddress pinAddressArray pinBytes pinBytes32 pinBytes4 pinString pinUint256Array pinUint256Array2
          JavaKeywords | float_ float__ synchronized_
          UnderscoreTwins | _7seas depth depth_ tie
          CaseTwins | FOO Foo TIDE_MARK foo tideMark tide_mark
          MutabilityAndEntryPoints | draw fallback fund receive unit vet
          WrapperMemberNames | ABI BYTECODE deploy_ getClass_ hashCode_ notify_ relay toString_ wait_
          """)
  void methodsHaveTheseNames(String contract, String methods) {
    assertThat(
            Arrays.stream(type(contract).getDeclaredMethods())
                .filter(method -> method.getReturnType().getName().endsWith("Call"))
                .map(Method::getName)
                .toList())
        .containsExactlyElementsIn(methods.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          OverloadSuffixClash | TRANSFER0 | transfer0(address) | transfer0
          OverloadSuffixClash | TRANSFER_2 | transfer(address,uint96) | transfer-2
          OverloadIntWidth | TUNE_UINT128 | tune(uint128) | tune-uint128
          JavaKeywords | FLOAT_ | float_() | float_
          CaseTwins | FOO | foo() | foo
          DollarNames | PRICE_DOLLAR_USD | price$Usd((uint256,address),uint256) | price-dollar-usd
          WrapperMemberNames | DEPLOY_ | deploy(bytes) | deploy_
          """)
  void constantsPointAtTheseFunctions(String contract, String constant, String signature, String id)
      throws Exception {
    var function = (ContractFunction<?, ?>) type(contract).getField(constant).get(null);
    assertThat(function.signature()).isEqualTo(signature);
    assertThat(function.id()).endsWith(":" + id);
  }

  @Test
  void noTwoIdsOrClassFilesDifferOnlyInCase() throws Exception {
    for (Class<?> type : classes) {
      assertThat(
              Arrays.stream(type.getClasses())
                  .map(nested -> nested.getName().toLowerCase(Locale.ROOT))
                  .toList())
          .containsNoDuplicates();
      assertThat(
              ((List<?>) type.getField("OPERATIONS").get(null))
                  .stream().map(operation -> ((ContractOperation) operation).id()).toList())
          .containsNoDuplicates();
    }
  }

  @Test
  void structsOfOneShortNameAreToldApart() {
    assertThat(
            Arrays.stream(type("StructSameShortName").getClasses())
                .map(Class::getSimpleName)
                .toList())
        .containsAtLeast("OrchardTerms", "QuarryTerms", "Lot", "Lot_", "Ask", "Bid");
  }

  @Test
  void onlyPayableEntriesTakeEther() {
    assertThat(
            Arrays.stream(type("MutabilityAndEntryPoints").getMethods())
                .filter(method -> method.getReturnType() == PayableCall.class)
                .map(Method::getName)
                .toList())
        .containsExactly("fund", "receive");
  }

  @Test
  void aLibraryThatShowsItselfHasItsRealSelectors() throws Exception {
    Field volume = type("LibraryTypes").getField("VOLUME");
    assertThat(((ContractFunction<?, ?>) volume.get(null)).selector().toHex())
        .isEqualTo("0x1d80ef13");
  }

  private static Class<?> type(String contract) {
    return classes.get(NAMES.indexOf(contract));
  }

  private static Map<String, String> withoutAbiText(String project) throws IOException {
    Map<String, String> sources = Project.texts(folder.resolve(project).resolve("target"), ".java");
    sources.replaceAll((file, text) -> text.replaceAll("(?s)\"\"\".*\"\"\"", ""));
    return sources;
  }
}
