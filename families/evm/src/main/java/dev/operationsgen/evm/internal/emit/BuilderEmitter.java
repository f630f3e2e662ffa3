package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.RecordModel;
import javax.lang.model.element.Modifier;

/** Emits the builder of a record with many components. */
final class BuilderEmitter {
  private BuilderEmitter() {}

  static void addTo(TypeSpec.Builder record, RecordModel model, Types types) {
    ClassName self = types.nested(model.name());
    ClassName builder = types.nested("Builder");
    TypeName draft = types.generic(Api.ABI_DRAFT, model.name());
    record.addMethod(
        method("builder", builder, "return new Builder(CODEC.draft());\n")
            .addModifiers(Modifier.STATIC)
            .addJavadoc("Returns a builder with nothing set.\n")
            .build());
    record.addMethod(
        method("toBuilder", builder, "return new Builder(CODEC.draft(this));\n")
            .addJavadoc("Returns a builder with the values of this record.\n")
            .build());
    TypeSpec.Builder type =
        TypeSpec.classBuilder("Builder")
            .addJavadoc("Sets the components by name. None has a default.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
            .addField(draft, "draft", Modifier.PRIVATE, Modifier.FINAL)
            .addMethod(
                MethodSpec.constructorBuilder()
                    .addModifiers(Modifier.PRIVATE)
                    .addParameter(draft, "draft")
                    .addCode("this.draft = draft;\n")
                    .build());
    for (int i = 0; i < model.fields().size(); i++) {
      Field field = model.fields().get(i);
      String body =
          (field.name().equals("draft") ? "this." : "")
              + "draft.set("
              + i
              + ", "
              + field.name()
              + ");\nreturn this;\n";
      type.addMethod(
          method(field.name(), builder, body)
              .addParameter(types.of(field.type()), field.name())
              .build());
    }
    type.addMethod(
        method("build", self, "return draft.build();\n")
            .addJavadoc("Returns the record, or throws with the list of what is unset.\n")
            .build());
    record.addType(type.build());
  }

  private static MethodSpec.Builder method(String name, TypeName returns, String body) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(Modifier.PUBLIC)
        .returns(returns)
        .addCode("$L", body);
  }
}
