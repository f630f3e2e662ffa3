package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.JavaType;
import dev.operationsgen.evm.internal.model.Parameters;
import dev.operationsgen.evm.internal.model.RecordModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Spells the model's types, and the expressions that give their codecs. */
final class Types {
  private final ClassName outer;
  private final Map<String, ClassName> nested = new HashMap<>();
  private final Map<String, CodeBlock> plainCodecs = new HashMap<>();

  Types(ClassName outer) {
    this.outer = outer;
  }

  ClassName outer() {
    return outer;
  }

  ClassName nested(String name) {
    return nested.computeIfAbsent(name, outer::nestedClass);
  }

  TypeName of(JavaType type) {
    if (type instanceof JavaType.ListOf list) {
      return ParameterizedTypeName.get(Api.LIST, of(list.element()).box());
    }
    if (type instanceof JavaType.Nested record) {
      return nested(record.name());
    }
    return switch (((JavaType.Plain) type).kind()) {
      case BOOL -> TypeName.BOOLEAN;
      case ADDRESS -> Api.ADDRESS;
      case STRING -> Api.STRING;
      case BYTES -> Api.BYTES;
      case SMALL_INTEGER -> TypeName.INT;
      case LONG_INTEGER -> TypeName.LONG;
      case BIG_INTEGER -> Api.BIG_INTEGER;
      case DECIMAL -> Api.BIG_DECIMAL;
    };
  }

  /** Returns {@code Void}, the only parameter's type, or the record. */
  TypeName of(Parameters parameters) {
    if (parameters.record().isPresent()) {
      return nested(parameters.record().get().name());
    }
    return parameters.fields().isEmpty() ? Api.VOID : of(parameters.fields().get(0).type()).box();
  }

  CodeBlock codec(JavaType type) {
    if (type instanceof JavaType.ListOf list) {
      return CodeBlock.of(
          "$L.array($L)", codec(list.element()), list.length() == 0 ? "" : list.length());
    }
    if (type instanceof JavaType.Nested record) {
      return CodeBlock.of("$L.CODEC", record.name());
    }
    JavaType.Plain plain = (JavaType.Plain) type;
    return plainCodecs.computeIfAbsent(
        plain.solidity(), solidity -> CodeBlock.of("$T." + factory(plain), Api.ABI_CODEC));
  }

  CodeBlock codec(Parameters parameters) {
    if (parameters.record().isPresent()) {
      return CodeBlock.of("$L.CODEC", parameters.record().get().name());
    }
    if (parameters.fields().isEmpty()) {
      return CodeBlock.of("$T.none()", Api.ABI_TUPLE);
    }
    Field only = parameters.fields().get(0);
    return CodeBlock.of(
        "$T.single($L, $L)", Api.ABI_TUPLE, Literals.string(only.jsonName()), codec(only.type()));
  }

  /** Adds a method's parameters, and returns the expression that makes them one value. */
  String addParameters(MethodSpec.Builder method, Parameters inputs) {
    Optional<RecordModel> record = inputs.record();
    if (record.isPresent() && record.get().isWide()) {
      method.addParameter(nested(record.get().name()), "arguments");
      return "arguments";
    }
    StringJoiner names = new StringJoiner(", ");
    for (Field field : inputs.fields()) {
      method.addParameter(of(field.type()), field.name());
      names.add(field.name());
    }
    if (record.isPresent()) {
      return "new " + record.get().name() + "(" + names + ")";
    }
    return inputs.fields().isEmpty() ? "null" : names.toString();
  }

  /** Returns the parameters that {@link #addParameters} gives a method by name. */
  static List<Field> named(Parameters inputs) {
    return inputs.record().isPresent() && inputs.record().get().isWide()
        ? List.of()
        : inputs.fields();
  }

  private static String factory(JavaType.Plain plain) {
    String type = "(\"" + plain.solidity() + "\")";
    return switch (plain.kind()) {
      case BOOL -> "bool()";
      case ADDRESS -> "address()";
      case STRING -> "string()";
      case BYTES -> "bytes" + type;
      case SMALL_INTEGER -> "smallInteger" + type;
      case LONG_INTEGER -> "longInteger" + type;
      case BIG_INTEGER -> "bigInteger" + type;
      case DECIMAL -> "decimal" + type;
    };
  }
}
