package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.JavaType;
import dev.operationsgen.evm.internal.model.Parameters;
import dev.operationsgen.evm.internal.model.RecordModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;

/**
 * Spells the types and codecs of one class, and gathers its imports. JavaPoet would find those by
 * writing the class twice, which was a quarter of a run; so it is given short names, in no package.
 */
final class Types {
  private final ClassName outer;
  private final Map<String, ClassName> shortNames = new HashMap<>();
  private final SortedSet<String> imports = new TreeSet<>();

  Types(String className) {
    this.outer = ClassName.get("", className);
  }

  ClassName outer() {
    return outer;
  }

  ClassName nested(String name) {
    return shortNames.computeIfAbsent(name, simple -> ClassName.get("", simple));
  }

  /** Returns the type of a component or parameter. */
  TypeName of(JavaType type) {
    TypeName primitive = type instanceof JavaType.Plain plain ? plain(plain) : null;
    return primitive != null && primitive.isPrimitive()
        ? primitive
        : TypeVariableName.get(boxed(type));
  }

  /** Returns a type with arguments. To JavaPoet it is one name, and so one piece. */
  TypeName generic(ClassName raw, String... arguments) {
    return TypeVariableName.get(name(raw) + "<" + String.join(", ", arguments) + ">");
  }

  String boxed(JavaType type) {
    if (type instanceof JavaType.ListOf list) {
      return name(Api.LIST) + "<" + boxed(list.element()) + ">";
    }
    return type instanceof JavaType.Nested record
        ? record.name()
        : name((ClassName) plain((JavaType.Plain) type).box());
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

  private static TypeName plain(JavaType.Plain type) {
    return switch (type.kind()) {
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

  /**
   * Returns a class of the JDK or the runtime, imported unless the generated class has its name.
   */
  ClassName of(ClassName type) {
    if (type.simpleName().equals(outer.simpleName())) {
      return type;
    }
    if (!type.packageName().equals("java.lang")) {
      imports.add(type.canonicalName());
    }
    return nested(type.simpleName());
  }

  /** Like {@link #of(ClassName)}, for use in an expression. */
  String name(ClassName type) {
    return of(type).canonicalName();
  }

  SortedSet<String> imports() {
    return imports;
  }

  /** Returns a call with an argument to a line. */
  String call(ClassName owner, String method, String... arguments) {
    return name(owner)
        + "."
        + method
        + (arguments.length == 0 ? "(" : "(\n    ")
        + String.join(",\n    ", arguments)
        + ")";
  }

  String codec(JavaType type) {
    if (type instanceof JavaType.ListOf list) {
      return codec(list.element()) + ".array(" + (list.length() == 0 ? "" : list.length()) + ")";
    }
    return type instanceof JavaType.Nested record
        ? record.name() + ".CODEC"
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
