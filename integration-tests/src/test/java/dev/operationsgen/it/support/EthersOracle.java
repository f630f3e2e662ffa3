package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractError;
import dev.operationsgen.runtime.evm.ContractEvent;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Checks that generated classes have every entry of their ABIs, and agree with ethers on each. */
public final class EthersOracle {
  private record Constant(Object value, List<Type> types) {}

  private final List<Constant> constants = new ArrayList<>();
  private final ContractType contract;

  private EthersOracle(Class<?> generated) throws ReflectiveOperationException {
    for (Field field : generated.getFields()) {
      if (field.getGenericType() instanceof ParameterizedType generic) {
        constants.add(
            new Constant(Compiled.constant(field), List.of(generic.getActualTypeArguments())));
      }
    }
    contract = (ContractType) generated.getField("CONTRACT").get(null);
  }

  /** Returns the number of functions checked. */
  public static int check(List<JsonNode> abis, List<Class<?>> classes, Path folder)
      throws Exception {
    Path in = Project.write(folder.resolve("abis.json"), Project.JSON.writeValueAsString(abis));
    Path out = folder.resolve("vectors.json");
    Npm.run(Npm.ethersModules(), "ethers-vectors.cjs", in.toString(), out.toString());
    JsonNode vectors = Project.JSON.readTree(out.toFile());
    Set<String> functions = new HashSet<>();
    for (int i = 0; i < abis.size(); i++) {
      Class<?> generated = classes.get(i);
      assertThat(Project.JSON.readTree((String) generated.getField("ABI").get(null)))
          .isEqualTo(abis.get(i));
      EthersOracle oracle = new EthersOracle(generated);
      boolean isLibrary =
          vectors.get(i).findValues("isLibrary").stream().anyMatch(JsonNode::asBoolean);
      for (JsonNode vector : vectors.get(i)) {
        String subject = generated.getName() + "." + vector.path("signature").asText();
        switch (vector.path("kind").asText()) {
          case "event" -> oracle.checkEvent(vector, subject);
          case "error" -> oracle.checkError(vector, subject);
          default -> {
            oracle.checkFunction(vector, isLibrary, subject);
            functions.add(subject);
          }
        }
      }
    }
    return functions.size();
  }

  /**
   * A library's selectors are not those that ethers computes; other tests hold them against solc's.
   */
  @SuppressWarnings("unchecked")
  private void checkFunction(JsonNode vector, boolean isLibrary, String subject) throws Exception {
    Constant constant =
        only(
            subject,
            value ->
                value instanceof ContractFunction<?, ?> function
                    && (isLibrary
                        ? function.name().equals(vector.path("name").asText())
                        : function.signature().equals(vector.path("signature").asText())));
    ContractFunction<Object, Object> function = (ContractFunction<Object, Object>) constant.value();
    Bytes data = Bytes.fromHex(vector.path("data").asText());
    Bytes calldata = isLibrary ? function.selector().concat(data.slice(4, data.size())) : data;
    Object arguments = JavaValues.parameters(constant.types().get(0), vector.path("args"));
    assertWithMessage(subject).that(function.encodeCall(arguments)).isEqualTo(calldata);
    assertSame(subject, function.decodeCall(calldata), arguments);
    assertWithMessage(subject)
        .that(contract.decodeCall(calldata).orElseThrow().function())
        .isSameInstanceAs(function);
    Object result = JavaValues.parameters(constant.types().get(1), vector.path("results"));
    Bytes returned = Bytes.fromHex(vector.path("result").asText());
    assertWithMessage(subject).that(function.encodeResult(result)).isEqualTo(returned);
    assertSame(subject, function.decodeResult(returned), result);
    if (arguments instanceof Record) {
      assertSame(
          subject,
          Project.JSON.readValue(Project.JSON.writeValueAsString(arguments), arguments.getClass()),
          arguments);
    }
  }

  private void checkEvent(JsonNode vector, String subject) throws ReflectiveOperationException {
    List<Bytes> topics =
        vector.path("topics").valueStream().map(topic -> Bytes.fromHex(topic.asText())).toList();
    Bytes data = Bytes.fromHex(vector.path("data").asText());
    Constant constant =
        only(
            subject,
            value ->
                value instanceof ContractEvent<?> event
                    && event.signature().equals(vector.path("signature").asText())
                    && event.decode(topics, data).isPresent());
    assertSame(
        subject,
        ((ContractEvent<?>) constant.value()).decode(topics, data).orElseThrow(),
        JavaValues.of(constant.types().get(0), vector.path("args")));
  }

  private void checkError(JsonNode vector, String subject) throws ReflectiveOperationException {
    Constant constant =
        only(
            subject,
            value ->
                value instanceof ContractError<?> error
                    && error.signature().equals(vector.path("signature").asText()));
    Object decoded =
        ((ContractError<?>) constant.value())
            .decode(Bytes.fromHex(vector.path("data").asText()))
            .orElseThrow();
    assertSame(subject, decoded, JavaValues.of(constant.types().get(0), vector.path("args")));
  }

  private Constant only(String subject, Predicate<Object> test) {
    List<Constant> found =
        constants.stream().filter(constant -> test.test(constant.value())).toList();
    assertWithMessage("the constants of %s", subject).that(found).hasSize(1);
    return found.get(0);
  }

  /** Decimals differ in scale, so values that hold one are compared in print. */
  private static void assertSame(String subject, Object actual, Object expected) {
    if (!Objects.equals(actual, expected)) {
      assertWithMessage(subject)
          .that(JavaValues.printed(actual))
          .isEqualTo(JavaValues.printed(expected));
      assertWithMessage(subject)
          .that(String.valueOf(actual))
          .isNotEqualTo(String.valueOf(expected));
    }
  }
}
