package dev.operationsgen.solana.internal.emit;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Component;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import dev.operationsgen.java.internal.source.RecordSource;
import dev.operationsgen.solana.internal.idl.Idl;
import dev.operationsgen.solana.internal.model.Declaration;
import java.util.List;
import java.util.stream.Collectors;

/** Emits a record, an enum or a sealed interface, with its codec. */
final class DeclarationEmitter {
  private DeclarationEmitter() {}

  static Code emit(Declaration declaration, Spelling types) {
    if (declaration instanceof Declaration.Plain plain) {
      return plain(plain, types);
    }
    return declaration instanceof Declaration.Sealed sealed
        ? sealed(sealed, types)
        : struct((Declaration.Struct) declaration, types);
  }

  private static Code struct(Declaration.Struct struct, Spelling types) {
    List<Component> components =
        struct.fields().stream()
            .map(
                field ->
                    new Component(
                        field.name(),
                        types.of(field.shape()),
                        "field("
                            + Literals.string(field.idlName())
                            + ", "
                            + types.codec(field.shape()),
                        field.shape().holdsList(),
                        field.doc()))
            .toList();
    Idl.Memory memory = struct.memory();
    RecordSource record =
        new RecordSource(
                struct.name(),
                new Javadoc().markup(struct.summary()).prose(struct.docs()),
                components,
                struct.form().isWide(),
                types)
            .withCodec(
                (memory.isPacked() ? ".packed()" : "")
                    + (memory.alignment() > 1 ? ".aligned(" + memory.alignment() + ")" : ""));
    if (struct.form().hasBuilder()) {
      record.addBuilder();
    }
    return record.code();
  }

  private static String quoted(List<String> names) {
    return names.stream().map(Literals::string).collect(joining(",\n        "));
  }

  private static Code plain(Declaration.Plain plain, Spelling types) {
    return Code.of("public enum " + plain.name())
        .javadoc(new Javadoc().markup(plain.summary()).prose(plain.docs()).build())
        .annotation(types.annotation())
        .add(Code.field(String.join(",\n", plain.constants()), ""))
        .add(
            Constants.field(
                types.generic("BorshCodec", plain.name()),
                "CODEC",
                Javadoc.of("Encodes and decodes this enum."),
                types.name("BorshCodec")
                    + ".enumeration(\n        "
                    + plain.name()
                    + ".class,\n        "
                    + quoted(plain.idlNames())
                    + ")"));
  }

  private static Code sealed(Declaration.Sealed sealed, Spelling outside) {
    Spelling types =
        outside.among(
            sealed.structs().stream().map(Declaration.Struct::name).collect(Collectors.toSet()));
    String list = types.name("List") + ".of(\n        ";
    Code type =
        Code.of("public sealed interface " + sealed.name())
            .javadoc(new Javadoc().markup(sealed.summary()).prose(sealed.docs()).build())
            .annotation(types.annotation())
            .add(
                Constants.field(
                    types.generic("BorshCodec", sealed.name()),
                    "CODEC",
                    Javadoc.of("Encodes and decodes any variant, with its tag."),
                    Code.call(
                        types.name("BorshCodec") + ".variants",
                        sealed.name() + ".class",
                        list + quoted(sealed.idlNames()) + ")",
                        sealed.structs().stream()
                            .map(variant -> variant.name() + ".CODEC")
                            .collect(joining(",\n        ", list, ")")))));
    sealed
        .structs()
        .forEach(variant -> type.add(struct(variant, types).implementing(sealed.name())));
    return type;
  }
}
