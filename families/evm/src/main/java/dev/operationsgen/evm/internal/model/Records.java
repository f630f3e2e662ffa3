package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.java.internal.Namespace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Makes the records of a class's arguments, results, events and errors. */
final class Records {
  private final Names names;
  private final SortedMap<String, RecordModel> parameterLists = new TreeMap<>();

  Records(Names names) {
    this.names = names;
  }

  /** Returns the structs and enums, and then the records of arguments and results. */
  List<DeclarationModel> all() {
    List<DeclarationModel> all = new ArrayList<>(names.values.nested());
    all.addAll(parameterLists.values());
    return all;
  }

  /**
   * Returns a function's inputs.
   *
   * @param locals the names that its method's body uses
   */
  Parameters inputs(
      List<Parameter> inputs,
      String signature,
      String recordName,
      Set<String> locals,
      NatSpec.Doc doc) {
    List<Field> fields =
        names.values.fields(
            inputs, "arg", new Namespace(List.of(locals, names.types.inScope())), doc);
    return new Parameters(
        fields, parameterList(inputs, "arg", recordName, "The arguments of %s.", signature, doc));
  }

  Parameters outputs(Entry function) {
    List<Field> fields =
        names.values.fields(function.outputs(), "ret", new Namespace(List.of()), ValueTypes.NO_DOC);
    return new Parameters(
        fields,
        parameterList(
            function.outputs(),
            "ret",
            names.of(function).outputs(),
            "The result of %s.",
            function.signature(),
            ValueTypes.NO_DOC));
  }

  RecordModel signal(Entry entry, NatSpec.Doc doc) {
    boolean isEvent = entry.kind() == Entry.Kind.EVENT;
    String summary =
        isEvent
            ? (entry.anonymous() ? "The anonymous event %s." : "The event %s.")
            : "The error %s.";
    String supertype = isEvent ? names.eventInterface : names.errorInterface;
    return names.values.record(
        names.of(entry).inputs(),
        summary,
        entry.signature(),
        entry.inputs(),
        "arg",
        supertype,
        doc);
  }

  private Optional<RecordModel> parameterList(
      List<Parameter> parameters,
      String unnamed,
      String name,
      String summary,
      String signature,
      NatSpec.Doc doc) {
    if (parameters.size() < 2) {
      return Optional.empty();
    }
    RecordModel record =
        names.values.record(
            name,
            summary,
            signature,
            parameters,
            unnamed,
            "",
            new NatSpec.Doc(List.of(), doc.parameters(), List.of()));
    parameterLists.put(name, record);
    return Optional.of(record);
  }
}
