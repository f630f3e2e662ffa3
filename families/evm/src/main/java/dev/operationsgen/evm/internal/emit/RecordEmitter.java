package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.model.Field;
import dev.operationsgen.evm.internal.model.RecordModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.RecordSource;

/** Emits a record with its codec, and where it has them its builder and its filter constants. */
final class RecordEmitter {
  private RecordEmitter() {}

  static Code emit(RecordModel model, Types types) {
    Javadoc doc =
        new Javadoc()
            .markup(model.summary().replace("%s", Javadoc.code(model.subject())))
            .prose(model.notes());
    RecordSource record =
        new RecordSource(model.name(), doc, types.components(model.fields()), model.isWide(), types)
            .withCodec("");
    if (!model.supertype().isEmpty()) {
      record.code().implementing(model.supertype());
    }
    addFilters(record.code(), model, types);
    if (model.hasBuilder()) {
      record.addBuilder();
    }
    return record.code();
  }

  private static void addFilters(Code record, RecordModel model, Types types) {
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
