package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractOperation;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One generated class. */
public final class Contract implements Generated {
  private final Class<?> generated;
  private final ContractType type;
  private final List<ContractOperation> operations;
  private @Nullable JsonNode abi;

  Contract(Class<?> generated) {
    this.generated = generated;
    this.type = (ContractType) constant("CONTRACT");
    this.operations =
        ((List<?>) constant("OPERATIONS")).stream().map(ContractOperation.class::cast).toList();
  }

  private Object constant(String name) {
    try {
      return generated.getField(name).get(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(generated.getName() + " has no " + name, e);
    }
  }

  public ContractType type() {
    return type;
  }

  @Override
  public String className() {
    return generated.getName();
  }

  @Override
  public String name() {
    return type.typeAndVersion().type();
  }

  @Override
  public String version() {
    return type.typeAndVersion().version();
  }

  public Optional<ContractConstructor<?>> constructor() {
    return operations.stream()
        .filter(ContractConstructor.class::isInstance)
        .<ContractConstructor<?>>map(operation -> (ContractConstructor<?>) operation)
        .findFirst();
  }

  /** Returns the types under which the datastore may have it. */
  public List<TypeAndVersion> types() {
    return constructor()
        .map(it -> Parameters.of(it).types())
        .orElse(List.of(type.typeAndVersion()));
  }

  boolean isCalled(String word) {
    return name().equals(word) || types().stream().anyMatch(each -> each.type().equals(word));
  }

  /** Returns its functions and entry points. */
  List<ContractOperation> callable() {
    return operations.stream().filter(each -> !(each instanceof ContractConstructor)).toList();
  }

  static String nameOf(ContractOperation operation) {
    return operation instanceof ContractFunction<?, ?> function
        ? function.name()
        : operation.toString();
  }

  boolean hasInAbi(String function) {
    return entries("function", function).findAny().isPresent();
  }

  boolean isPayable(ContractOperation operation) {
    Stream<JsonNode> entries =
        operation instanceof ContractFunction<?, ?> function
            ? entries("function", function.name())
            : entries(
                operation instanceof ContractConstructor ? "constructor" : nameOf(operation), "");
    return entries.anyMatch(
        entry ->
            entry.path("stateMutability").asText().equals("payable")
                || entry.path("payable").asBoolean());
  }

  private synchronized Stream<JsonNode> entries(String kind, String name) {
    if (abi == null) {
      abi = Document.parseJson(className(), (String) constant("ABI")).root().json();
    }
    return StoredValues.items(abi)
        .filter(entry -> entry.path("type").asText("function").equals(kind))
        .filter(entry -> name.isEmpty() || entry.path("name").asText().equals(name));
  }
}
