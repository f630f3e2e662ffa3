package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.JavaType;
import dev.operationsgen.evm.internal.model.Parameters;
import dev.operationsgen.evm.internal.model.RecordModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Component;
import dev.operationsgen.java.internal.source.Imports;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import dev.operationsgen.java.internal.source.RecordSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Spells the types and codecs of one class, and gathers its imports. */
final class Types implements RecordSource.Library {
  final String outer;
  private final Imports imports;

  Types(String className) {
    this.outer = className;
    this.imports = new Imports(className);
  }

  /** Returns the type of a component or parameter. */
  String of(JavaType type) {
    if (!(type instanceof JavaType.Plain plain)) {
      return boxed(type);
    }
    return switch (plain.kind()) {
      case BOOL -> "boolean";
      case SMALL_INTEGER -> "int";
      case LONG_INTEGER -> "long";
      case ADDRESS, STRING, BYTES, BIG_INTEGER, DECIMAL -> boxed(type);
    };
  }

  String declaration(Field field) {
    return of(field.type()) + " " + field.name();
  }

  String generic(Api raw, String... arguments) {
    return name(raw) + "<" + String.join(", ", arguments) + ">";
  }

  String boxed(JavaType type) {
    if (type instanceof JavaType.ListOf list) {
      return name(Api.LIST) + "<" + boxed(list.element()) + ">";
    }
    if (type instanceof JavaType.Generated generated) {
      if (!generated.imported().isEmpty()) {
        imports.add(generated.imported());
      }
      return generated.name();
    }
    return name(plain((JavaType.Plain) type));
  }

  /** Returns {@code Void}, the only parameter's type, or the record. */
  String boxed(Parameters parameters) {
    if (parameters.record().isPresent()) {
      return parameters.record().get().name();
    }
    return parameters.fields().isEmpty()
        ? name(Api.VOID)
        : boxed(parameters.fields().get(0).type());
  }

  private static Api plain(JavaType.Plain type) {
    return switch (type.kind()) {
      case BOOL -> Api.BOOLEAN;
      case ADDRESS -> Api.ADDRESS;
      case STRING -> Api.STRING;
      case BYTES -> Api.BYTES;
      case SMALL_INTEGER -> Api.INTEGER;
      case LONG_INTEGER -> Api.LONG;
      case BIG_INTEGER -> Api.BIG_INTEGER;
      case DECIMAL -> Api.BIG_DECIMAL;
    };
  }

  String name(Api type) {
    return imports.name(type.javaPackage, type.simpleName);
  }

  /** Returns the file of a class whose types have all been spelt. */
  String source(String javaPackage, Code type, int expectedLength) {
    return imports.source(javaPackage, type, expectedLength);
  }

  /** Returns a call with an argument to a line. */
  String call(Api owner, String method, String... arguments) {
    return Code.call(name(owner) + "." + method, arguments);
  }

  String codec(JavaType type) {
    if (type instanceof JavaType.ListOf list) {
      return codec(list.element()) + ".array(" + (list.length() == 0 ? "" : list.length()) + ")";
    }
    return type instanceof JavaType.Generated
        ? boxed(type) + ".CODEC"
        : name(Api.ABI_CODEC) + "." + factory((JavaType.Plain) type);
  }

  String codec(Parameters parameters) {
    if (parameters.record().isPresent()) {
      return parameters.record().get().name() + ".CODEC";
    }
    if (parameters.fields().isEmpty()) {
      return name(Api.ABI_TUPLE) + ".none()";
    }
    Field only = parameters.fields().get(0);
    return name(Api.ABI_TUPLE)
        + ".single("
        + Literals.string(only.jsonName())
        + ", "
        + codec(only.type())
        + ")";
  }

  /** Adds a method's parameters, and returns the expression that makes them one value. */
  String addParameters(List<String> parameters, Parameters inputs) {
    Optional<RecordModel> record = inputs.record();
    if (record.isPresent() && record.get().isWide()) {
      parameters.add(record.get().name() + " arguments");
      return "arguments";
    }
    StringJoiner names = new StringJoiner(", ");
    for (Field field : inputs.fields()) {
      parameters.add(declaration(field));
      names.add(field.name());
    }
    if (record.isPresent()) {
      return "new " + record.get().name() + "(" + names + ")";
    }
    return inputs.fields().isEmpty() ? "null" : names.toString();
  }

  /** Documents the parameters that {@link #addParameters} gives a method by name. */
  static Javadoc document(Javadoc doc, Parameters inputs) {
    if (inputs.record().isEmpty() || !inputs.record().get().isWide()) {
      for (Field field : inputs.fields()) {
        doc.parameter(field.name(), field.doc());
      }
    }
    return doc;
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

  List<Component> components(List<Field> fields) {
    List<Component> components = new ArrayList<>();
    for (Field field : fields) {
      String adder =
          (field.filterConstant().isEmpty() ? "field(" : "indexed(")
              + Literals.string(field.jsonName())
              + ", "
              + codec(field.type());
      components.add(
          new Component(
              field.name(),
              of(field.type()),
              adder,
              field.type() instanceof JavaType.ListOf,
              field.doc()));
    }
    return components;
  }

  @Override
  public String annotation() {
    return name(Api.ABI_RECORD);
  }

  @Override
  public String values() {
    return name(Api.ABI_VALUES);
  }

  @Override
  public String codec() {
    return name(Api.ABI_TUPLE);
  }

  @Override
  public String draft() {
    return name(Api.ABI_DRAFT);
  }
}
