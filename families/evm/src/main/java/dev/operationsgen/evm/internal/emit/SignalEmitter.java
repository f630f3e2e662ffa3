package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.model.ContractModel;
import dev.operationsgen.evm.internal.model.SignalModel;
import javax.lang.model.element.Modifier;

/** Emits events and errors: a constant and a record each, and a sealed interface per kind. */
final class SignalEmitter {
  private SignalEmitter() {}

  static void addConstants(ContractModel.Signals signals, Constants constants, Types types) {
    for (SignalModel signal : signals.all()) {
      Entry entry = signal.entry();
      String name = signal.record().name();
      String signature = Literals.string(entry.signature());
      boolean isEvent = entry.kind() == Entry.Kind.EVENT;
      constants.add(
          types.generic(isEvent ? Api.CONTRACT_EVENT : Api.CONTRACT_ERROR, name),
          signal.constant(),
          Javadoc.of("Decodes each {@link " + name + "}."),
          isEvent
              ? types.call(
                  Api.CONTRACT_EVENT,
                  entry.anonymous() ? "anonymous" : "of",
                  "TYPE_AND_VERSION, " + signature + ", " + name + ".CODEC")
              : types.call(Api.CONTRACT_ERROR, "of", signature + ", " + name + ".CODEC"));
    }
  }

  static void addTypes(
      ContractModel.Signals signals, String kind, TypeSpec.Builder type, Types types) {
    if (!signals.all().isEmpty()) {
      type.addType(
          TypeSpec.interfaceBuilder(signals.supertype())
              .addJavadoc("Any $L of this contract.\n", kind)
              .addModifiers(Modifier.PUBLIC, Modifier.SEALED)
              .build());
    }
    for (SignalModel signal : signals.all()) {
      type.addType(RecordEmitter.emit(signal.record(), types));
    }
  }

  static MethodSpec queryMethod(ContractModel.Signals events, Types types) {
    TypeVariableName event =
        TypeVariableName.get(
            types.outer().simpleName().equals("E") ? "T" : "E", types.nested(events.supertype()));
    return MethodSpec.methodBuilder("events")
        .addJavadoc("Starts a search for this contract's past events of one kind.\n")
        .addModifiers(Modifier.PUBLIC)
        .addTypeVariable(event)
        .returns(types.generic(Api.EVENT_QUERY, event.name()))
        .addParameter(types.generic(Api.CONTRACT_EVENT, event.name()), "event")
        .addCode("return contract.events(event);\n")
        .build();
  }
}
