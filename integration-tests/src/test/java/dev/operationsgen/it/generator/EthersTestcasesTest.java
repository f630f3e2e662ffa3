package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.Abis;
import dev.operationsgen.it.support.JavaValues;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Slow;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractEvent;
import dev.operationsgen.runtime.evm.ContractFunction;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The vectors of @ethersproject/testcases, which came from real contracts, through generated code.
 */
class EthersTestcasesTest {
  @ParameterizedTest
  @CsvSource({"contract-interface, 2045", "contract-interface-abi2, 1880"})
  @SuppressWarnings("unchecked")
  @Slow
  void functionVectors(String name, int count, @TempDir Path folder) throws Exception {
    List<JsonNode> vectors = vectors(name, count);
    List<Class<?>> classes = classes(vectors, folder);
    for (int i = 0; i < vectors.size(); i++) {
      JsonNode vector = vectors.get(i);
      Field constant = classes.get(i).getField("TEST");
      var function = (ContractFunction<Object, Object>) constant.get(null);
      JsonNode values =
          plain(
              Project.JSON.readTree(
                  vector
                      .path(vector.has("normalizedValues") ? "normalizedValues" : "values")
                      .asText()));
      Object expected = JavaValues.parameters(typeArgument(constant, 1), values);
      Bytes result = Bytes.fromHex(vector.path("result").asText());
      assertWithMessage(vector.path("name").asText())
          .that(function.decodeResult(result))
          .isEqualTo(expected);
      assertWithMessage(vector.path("name").asText())
          .that(function.encodeResult(expected))
          .isEqualTo(result);
    }
  }

  @Test
  @Slow
  void eventVectors(@TempDir Path folder) throws Exception {
    List<JsonNode> vectors = vectors("contract-events", 2016);
    List<Class<?>> classes = classes(vectors, folder);
    for (int i = 0; i < vectors.size(); i++) {
      JsonNode vector = vectors.get(i);
      Field constant = classes.get(i).getField("TEST_EVENT_EVENT");
      List<Bytes> topics =
          vector.path("topics").valueStream().map(topic -> Bytes.fromHex(topic.asText())).toList();
      Object expected =
          JavaValues.of(typeArgument(constant, 0), plain(vector.path("normalizedValues")));
      assertWithMessage(vector.path("name").asText())
          .that(
              ((ContractEvent<?>) constant.get(null))
                  .decode(topics, Bytes.fromHex(vector.path("data").asText())))
          .hasValue(expected);
    }
  }

  private static List<JsonNode> vectors(String name, int count) throws Exception {
    try (InputStream in =
        new GZIPInputStream(
            Files.newInputStream(
                Npm.files(Npm.TESTCASES).resolve("testcases/" + name + ".json.gz")))) {
      List<JsonNode> all = Project.JSON.readTree(in).valueStream().toList();
      assertThat(all).hasSize(count);
      return Project.sample(all, 25);
    }
  }

  private static List<Class<?>> classes(List<JsonNode> vectors, Path folder) throws Exception {
    return Abis.classes(
        folder, vectors.stream().map(vector -> vector.path("interface")).toList(), i -> "Vector");
  }

  private static Type typeArgument(Field constant, int index) {
    return ((ParameterizedType) constant.getGenericType()).getActualTypeArguments()[index];
  }

  /** Takes off the wrappers in which the package keeps numbers, buffers and tuples. */
  private static JsonNode plain(JsonNode value) {
    if (value.isArray()) {
      return Project.JSON
          .createArrayNode()
          .addAll(value.valueStream().map(EthersTestcasesTest::plain).toList());
    }
    return value.has("value") ? plain(value.get("value")) : value;
  }
}
