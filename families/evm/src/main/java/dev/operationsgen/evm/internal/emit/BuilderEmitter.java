package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.RecordModel;

/** Emits the builder of a record with many components. */
final class BuilderEmitter {
  private BuilderEmitter() {}

  static void addTo(Code record, RecordModel model, Types types) {
    String draft = types.generic(Api.ABI_DRAFT, model.name()) + " draft";
    record.add(
        Code.of("public static Builder builder")
            .javadoc("Returns a builder with nothing set.\n")
            .parameters()
            .body("return new Builder(CODEC.draft());\n"));
    record.add(
        Code.of("public Builder toBuilder")
            .javadoc("Returns a builder with the values of this record.\n")
            .parameters()
            .body("return new Builder(CODEC.draft(this));\n"));
    Code builder =
        Code.of("public static final class Builder")
            .javadoc("Sets the components by name. None has a default.\n")
            .add(Code.field("private final " + draft, ""))
            .add(Code.of("private Builder").parameters(draft).body("this.draft = draft;\n"));
    for (int i = 0; i < model.fields().size(); i++) {
      Field field = model.fields().get(i);
      String set =
          (field.name().equals("draft") ? "this." : "")
              + "draft.set("
              + i
              + ", "
              + field.name()
              + ");\n";
      builder.add(
          Code.of("public Builder " + field.name())
              .parameters(types.declaration(field))
              .body(set + "return this;\n"));
    }
    record.add(
        builder.add(
            Code.of("public " + model.name() + " build")
                .javadoc("Returns the record, or throws with the list of what is unset.\n")
                .parameters()
                .body("return draft.build();\n")));
  }
}
