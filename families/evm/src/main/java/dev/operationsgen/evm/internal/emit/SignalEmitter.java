package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.model.ContractModel;
import dev.operationsgen.evm.internal.model.SignalModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;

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

  static void addTypes(ContractModel.Signals signals, String kind, Code type, Types types) {
    if (!signals.all().isEmpty()) {
      type.add(
          Code.of("public sealed interface " + signals.supertype())
              .javadoc("Any " + kind + " of this contract.\n"));
    }
    for (SignalModel signal : signals.all()) {
      type.add(RecordEmitter.emit(signal.record(), types));
    }
  }

  static Code queryMethod(ContractModel.Signals events, Types types) {
    String event = types.outer.equals("E") ? "T" : "E";
    String query = types.generic(Api.EVENT_QUERY, event);
    return Code.of("public <" + event + " extends " + events.supertype() + "> " + query + " events")
        .javadoc("Starts a search for this contract's past events of one kind.\n")
        .parameters(types.generic(Api.CONTRACT_EVENT, event) + " event")
        .body("return contract.events(event);\n");
  }
}
