package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.JavaType;
import dev.operationsgen.evm.internal.model.RecordModel;
import java.util.ArrayList;
import java.util.List;

/** Emits a record with its codec, and where it has them its builder and its filter constants. */
final class RecordEmitter {
  private static final String CODEC_DOC = Javadoc.of("Encodes and decodes this record.");

  /** javac recurses through a chain of calls, and overflows its stack on a few hundred. */
  private static final int LONGEST_CHAIN = 64;

  private final RecordModel model;
  private final Types types;

  private final Code record;

  private RecordEmitter(RecordModel model, Types types) {
    this.model = model;
    this.types = types;

    this.record = Code.of("public record " + model.name()).annotation(types.name(Api.ABI_RECORD));
  }

  static Code emit(RecordModel model, Types types) {
    return new RecordEmitter(model, types).emit();
  }

  private Code emit() {
    Javadoc doc =
        new Javadoc()
            .markup(model.summary().replace("%s", Javadoc.code(model.subject())))
            .prose(model.notes());
    if (model.isWide()) {
      doc.markup(
          "It has more fields than a record can have components, so make one with {@link"
              + " #builder()}.");
      addAccessors();
    } else {
      doc.parameters(model.fields());
      addComponents();
    }
    record.javadoc(doc.build());
    if (!model.supertype().isEmpty()) {
      record.implementing(model.supertype());
    }
    addCodec();
    addFilters();
    if (model.hasBuilder()) {
      BuilderEmitter.addTo(record, model, types);
    }
    return record;
  }

  private void addComponents() {
    List<String> components = new ArrayList<>();
    StringBuilder copies = new StringBuilder();
    for (Field field : model.fields()) {
      components.add(types.declaration(field));
      if (field.type() instanceof JavaType.ListOf) {
        copies.append(
            field.name()
                + " = "
                + types.name(Api.ABI_VALUES)
                + ".immutable("
                + field.name()
                + ");\n");
      }
    }
    record.parameters(components);
    if (!copies.isEmpty()) {
      record.add(Code.of("public " + model.name()).body(copies.toString()));
    }
  }

  private void addAccessors() {
    record.parameters(types.name(Api.ABI_VALUES) + " values");
    for (int i = 0; i < model.fields().size(); i++) {
      record.add(
          Code.of("public " + types.declaration(model.fields().get(i)))
              .parameters()
              .body("return values.get(" + i + ");\n"));
    }
  }

  private void addCodec() {
    String codecType = types.generic(Api.ABI_TUPLE, model.name());
    String start = types.name(Api.ABI_TUPLE) + ".of(" + model.name() + ".class)";
    if (model.fields().size() <= LONGEST_CHAIN) {
      String chain =
          start + fields("\n    ", "") + "\n    .build(" + factory().replace("\n", "\n    ") + ")";
      record.add(Constants.field(codecType, "CODEC", CODEC_DOC, chain));
      return;
    }
    record.add(Constants.field(codecType, "CODEC", CODEC_DOC, "codec(" + start + ")"));
    record.add(
        Code.of("private static " + codecType + " codec")
            .parameters(types.name(Api.ABI_TUPLE) + ".Builder<" + model.name() + "> fields")
            .body(fields("fields", ";\n") + "return fields.build(" + factory() + ");\n"));
  }

  private String fields(String before, String after) {
    StringBuilder calls = new StringBuilder();
    for (Field field : model.fields()) {
      calls.append(
          before
              + (field.filterConstant().isEmpty() ? ".field(" : ".indexed(")
              + Literals.string(field.jsonName())
              + ", "
              + types.codec(field.type())
              + ", "
              + model.name()
              + "::"
              + field.name()
              + ")"
              + after);
    }
    return calls.toString();
  }

  private String factory() {
    if (model.isWide()) {
      return model.name() + "::new";
    }
    StringBuilder factory = new StringBuilder("values -> new ").append(model.name()).append('(');
    for (int i = 0; i < model.fields().size(); i++) {
      boolean breaks = model.fields().size() > 3 && i % 5 == 0;
      factory
          .append(i == 0 ? "" : ",")
          .append(breaks ? "\n    " : i == 0 ? "" : " ")
          .append("values.get(")
          .append(i)
          .append(')');
    }
    return factory.append(')').toString();
  }

  private void addFilters() {
    for (int i = 0; i < model.fields().size(); i++) {
      Field field = model.fields().get(i);
      if (!field.filterConstant().isEmpty()) {
        record.add(
            Constants.field(
                types.generic(Api.INDEXED_FIELD, model.name(), types.boxed(field.type())),
                field.filterConstant(),
                Javadoc.of("Filters a query by " + Javadoc.code(field.name()) + "."),
                types.name(Api.INDEXED_FIELD) + ".of(CODEC, " + i + ")"));
      }
    }
  }
}
