package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.model.DeclarationModel;
import dev.operationsgen.evm.internal.model.EnumModel;
import dev.operationsgen.evm.internal.model.RecordModel;
import dev.operationsgen.evm.internal.model.SharedModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import java.util.stream.Stream;

/** Emits a record or an enum, inside a class or as a file of its own. */
public final class DeclarationEmitter {
  private DeclarationEmitter() {}

  public static String source(SharedModel model) {
    Types types = new Types(model.type().name());
    return types.source(model.javaPackage(), emit(model.type(), types), 2_000);
  }

  static Code emit(DeclarationModel model, Types types) {
    return model instanceof EnumModel enumeration
        ? emit(enumeration, types)
        : RecordEmitter.emit((RecordModel) model, types);
  }

  private static Code emit(EnumModel model, Types types) {
    String[] arguments =
        Stream.concat(
                Stream.of(model.name() + ".class"),
                model.type().members().stream().map(Literals::string))
            .toArray(String[]::new);
    return Code.of("public enum " + model.name())
        .javadoc(Javadoc.of("The enum " + Javadoc.code(model.type().qualifiedName()) + "."))
        .annotation(types.name(Api.ABI_RECORD))
        .add(Code.field(String.join(",\n", model.constants()), ""))
        .add(
            Constants.field(
                types.generic(Api.ABI_CODEC, model.name()),
                "CODEC",
                Javadoc.of("Encodes and decodes this enum."),
                types.call(Api.ABI_CODEC, "enumeration", arguments)));
  }
}
