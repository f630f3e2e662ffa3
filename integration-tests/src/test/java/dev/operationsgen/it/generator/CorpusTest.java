package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Abis;
import dev.operationsgen.it.support.EthersOracle;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.ContractFunction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every distinct ABI of eight real packages, from the packages' own files. */
class CorpusTest {
  private record Found(Path file, JsonNode abi, boolean deployable) {}

  /** The classes with the keys off are held by the golden files, and by the profile. */
  static List<Boolean> keys() {
    return Project.FULL ? List.of(true, false) : List.of(true);
  }

  @ParameterizedTest
  @MethodSource("keys")
  void everyAbiCompilesAndAgreesWithEthers(boolean on, @TempDir Path folder) throws Exception {
    Map<JsonNode, Found> distinct = new LinkedHashMap<>();
    for (String spec :
        List.of(
            Npm.OPENZEPPELIN,
            Npm.CCIP,
            Npm.UNISWAP_V2,
            Npm.UNISWAP_V3,
            Npm.UNISWAP_V4,
            Npm.SAFE,
            Npm.AAVE,
            Npm.ACCOUNT_ABSTRACTION)) {
      int before = distinct.size();
      for (Path file : Project.files(Npm.files(spec))) {
        read(file).ifPresent(found -> distinct.putIfAbsent(found.abi(), found));
      }
      assertWithMessage(spec).that(distinct.size()).isGreaterThan(before);
    }
    List<Found> corpus = Project.sample(List.copyOf(distinct.values()), 36);
    Path config =
        Abis.config(
            folder,
            corpus.stream().map(Found::file).toList(),
            i -> corpus.get(i).file().getFileName().toString().replaceAll("\\..*", ""),
            i -> "omit_deploy: " + !corpus.get(i).deployable());

    Project.edit(
        config,
        "contracts:\n",
        "output: {shared_types: %b, enums: %1$b}\ncontracts:\n".formatted(on));

    GenerationResult result = OperationsGen.generate(config);

    assertThat(
            result.warnings().stream()
                .filter(
                    warning -> !warning.message().matches(".*(is a library|enums stay numbers).*"))
                .toList())
        .isEmpty();
    int functions =
        EthersOracle.check(
            corpus.stream().map(Found::abi).toList(), Abis.load(result.files(), folder), folder);
    assertThat(functions).isGreaterThan(corpus.size());
    System.out.printf(
        "%d of %d distinct ABIs, %d files, %d functions, warnings: %s%n",
        corpus.size(), distinct.size(), result.files().size(), functions, result.warnings());
  }

  @Test
  void aLibraryWithItsOwnTypesGetsTheSelectorThatSolcGaveIt(@TempDir Path folder) throws Exception {
    Path artifact = Npm.files(Npm.UNISWAP_V4).resolve("out/AmountHelpers.sol/AmountHelpers.json");
    GenerationResult result =
        OperationsGen.generate(
            Abis.config(
                folder, List.of(artifact), i -> "AmountHelpers", i -> "omit_deploy: false"));
    var function =
        (ContractFunction<?, ?>)
            Abis.load(result.files(), folder)
                .get(0)
                .getField("GET_MAX_AMOUNT_IN_FOR_POOL")
                .get(null);

    JsonNode selectors = Project.JSON.readTree(artifact.toFile()).path("methodIdentifiers");
    assertThat(function.selector().toHex())
        .isEqualTo("0x" + selectors.path(function.signature()).asText());
  }

  private static Optional<Found> read(Path file) throws IOException {
    if (!file.toString().endsWith(".json")
        || file.toString().matches(".*(build-info|tsconfig|\\.vscode).*")) {
      return Optional.empty();
    }
    JsonNode json = Project.JSON.readTree(file.toFile());
    JsonNode abi = json.isArray() && file.toString().contains("/abi/") ? json : json.path("abi");
    JsonNode bytecode =
        json.path("bytecode").has("object")
            ? json.path("bytecode").path("object")
            : json.path("bytecode");
    return abi.isArray()
        ? Optional.of(new Found(file, abi, bytecode.asText().length() > 2))
        : Optional.empty();
  }
}
