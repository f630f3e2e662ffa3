package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.JavaType;
import dev.operationsgen.evm.internal.model.RecordModel;
import javax.lang.model.element.Modifier;

/** Emits a record with its codec, and where it has them its builder and its filter constants. */
final class RecordEmitter {
  private static final CodeBlock CODEC_DOC = Javadoc.of("Encodes and decodes this record.");

  /** javac recurses through a chain of calls, and overflows its stack on a few hundred. */
  private static final int LONGEST_CHAIN = 64;

  private final RecordModel model;
  private final Types types;

  private final TypeSpec.Builder record;

  private RecordEmitter(RecordModel model, Types types) {
    this.model = model;
    this.types = types;

    this.record =
        TypeSpec.recordBuilder(model.name())
            .addModifiers(Modifier.PUBLIC)
            .addAnnotation(types.of(Api.ABI_RECORD));
  }

  static TypeSpec emit(RecordModel model, Types types) {
    return new RecordEmitter(model, types).emit();
  }

  private TypeSpec emit() {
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
    record.addJavadoc(doc.build());
    if (!model.supertype().isEmpty()) {
      record.addSuperinterface(types.nested(model.supertype()));
    }
    addCodec();
    addFilters();
    if (model.hasBuilder()) {
      BuilderEmitter.addTo(record, model, types);
    }
    return record.build();
  }

  private void addComponents() {
    MethodSpec.Builder header = MethodSpec.constructorBuilder();
    CodeBlock.Builder copies = CodeBlock.builder();
    for (Field field : model.fields()) {
      header.addParameter(types.of(field.type()), field.name());
      if (field.type() instanceof JavaType.ListOf) {
        copies.add(
            "$L = $T.immutable($L);\n", field.name(), types.of(Api.ABI_VALUES), field.name());
      }
    }
    record.recordConstructor(header.build());
    if (!copies.isEmpty()) {
      record.addMethod(
          MethodSpec.compactConstructorBuilder()
              .addModifiers(Modifier.PUBLIC)
              .addCode(copies.build())
              .build());
    }
  }

  private void addAccessors() {
    record.recordConstructor(
        MethodSpec.constructorBuilder().addParameter(types.of(Api.ABI_VALUES), "values").build());
    for (int i = 0; i < model.fields().size(); i++) {
      Field field = model.fields().get(i);
      record.addMethod(
          MethodSpec.methodBuilder(field.name())
              .addModifiers(Modifier.PUBLIC)
              .returns(types.of(field.type()))
              .addCode("return values.get($L);\n", i)
              .build());
    }
  }

  private void addCodec() {
    TypeName codecType = types.generic(Api.ABI_TUPLE, model.name());
    String start = types.name(Api.ABI_TUPLE) + ".of(" + model.name() + ".class)";
    if (model.fields().size() <= LONGEST_CHAIN) {
      String chain =
          start + fields("\n    ", "") + "\n    .build(" + factory().replace("\n", "\n    ") + ")";
      record.addField(Constants.field(codecType, "CODEC", CODEC_DOC, chain));
      return;
    }
    record.addField(Constants.field(codecType, "CODEC", CODEC_DOC, "codec(" + start + ")"));
    record.addMethod(
        MethodSpec.methodBuilder("codec")
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .returns(codecType)
            .addParameter(
                ParameterizedTypeName.get(
                    types.of(Api.ABI_TUPLE).nestedClass("Builder"), types.nested(model.name())),
                "fields")
            .addCode("$Lreturn fields.build($L);\n", fields("fields", ";\n"), factory())
            .build());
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
        record.addField(
            Constants.field(
                types.generic(Api.INDEXED_FIELD, model.name(), types.boxed(field.type())),
                field.filterConstant(),
                Javadoc.of("Filters a query by " + Javadoc.code(field.name()) + "."),
                types.name(Api.INDEXED_FIELD) + ".of(CODEC, " + i + ")"));
      }
    }
  }
}
