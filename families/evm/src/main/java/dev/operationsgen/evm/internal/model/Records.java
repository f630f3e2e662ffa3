package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.abi.Parameter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Maps ABI types to Java types, and gathers the records that these need. */
final class Records {
  private static final int MOST_WITHOUT_BUILDER = 4;

  /**
   * A constructor has 254 slots, but the JDK's own {@code toString} of a record needs two of them.
   */
  private static final int MOST_SLOTS = 252;

  private static final NatSpec.Doc NO_DOC = new NatSpec.Doc(List.of(), Map.of(), List.of());

  private final Names names;
  private final SortedMap<String, RecordModel> structs = new TreeMap<>();
  private final SortedMap<String, RecordModel> parameterLists = new TreeMap<>();

  Records(Names names) {
    this.names = names;
  }

  /** Returns the structs, and then the records of arguments and results. */
  List<RecordModel> all() {
    List<RecordModel> all = new ArrayList<>(structs.values());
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
        fields(inputs, "arg", new Namespace(List.of(locals, names.types.inScope())), doc);
    return new Parameters(
        fields, parameterList(inputs, "arg", recordName, "The arguments of %s.", signature, doc));
  }

  Parameters outputs(Entry function) {
    List<Field> fields = fields(function.outputs(), "ret", new Namespace(List.of()), NO_DOC);
    return new Parameters(
        fields,
        parameterList(
            function.outputs(),
            "ret",
            names.of(function).outputs(),
            "The result of %s.",
            function.signature(),
            NO_DOC));
  }

  RecordModel signal(Entry entry, NatSpec.Doc doc) {
    boolean isEvent = entry.kind() == Entry.Kind.EVENT;
    String summary =
        isEvent
            ? (entry.anonymous() ? "The anonymous event %s." : "The event %s.")
            : "The error %s.";
    String supertype = isEvent ? names.eventInterface : names.errorInterface;
    return record(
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
        record(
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

  private RecordModel record(
      String name,
      String summary,
      String subject,
      List<Parameter> parameters,
      String unnamed,
      String supertype,
      NatSpec.Doc doc) {
    int slots = 0;
    for (Parameter parameter : parameters) {
      slots +=
          parameter.type() instanceof AbiType.Elementary plain
                  && plain.kind() == AbiType.Kind.LONG_INTEGER
              ? 2
              : 1;
    }
    boolean isWide = slots > MOST_SLOTS;
    boolean hasBuilder =
        isWide || (supertype.isEmpty() && parameters.size() > MOST_WITHOUT_BUILDER);
    Set<String> members =
        isWide
            ? Set.of("CODEC", "builder", "toBuilder", "values")
            : hasBuilder ? Set.of("CODEC", "builder", "toBuilder") : Set.of("CODEC");
    Namespace components =
        new Namespace(List.of(JavaNames.NOT_FOR_COMPONENTS, members, names.types.inScope()));
    return new RecordModel(
        name,
        summary,
        subject,
        doc.paragraphs(),
        fields(parameters, unnamed, components, doc),
        supertype,
        hasBuilder,
        isWide);
  }

  private List<Field> fields(
      List<Parameter> parameters, String unnamed, Namespace namespace, NatSpec.Doc doc) {
    List<String> javaNames = namespace.allot(parameters, unnamed);
    List<String> jsonNames = jsonNames(parameters, javaNames);
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = parameters.get(i);
      String text = doc.parameters().getOrDefault(parameter.name(), "");
      JavaType type;
      if (parameter.isHashed()) {
        type = new JavaType.Plain(AbiType.Kind.BYTES, "bytes32");
        text =
            "the Keccak-256 hash of the indexed "
                + parameter.type().canonical()
                + (text.isEmpty() ? "" : ": " + text);
      } else {
        type = typeOf(parameter.type());
      }
      String filter =
          parameter.indexed() ? namespace.allot(JavaNames.constant(javaNames.get(i))) : "";
      fields.add(new Field(javaNames.get(i), jsonNames.get(i), type, filter, text));
    }
    return fields;
  }

  private static List<String> jsonNames(List<Parameter> parameters, List<String> javaNames) {
    Set<String> taken = new HashSet<>(Set.of(""));
    List<String> jsonNames = new ArrayList<>();
    for (Parameter parameter : parameters) {
      jsonNames.add(taken.add(parameter.name()) ? parameter.name() : "");
    }
    for (int i = 0; i < jsonNames.size(); i++) {
      for (String name = javaNames.get(i); jsonNames.get(i).isEmpty(); name += "_") {
        jsonNames.set(i, taken.add(name) ? name : "");
      }
    }
    return jsonNames;
  }

  private JavaType typeOf(AbiType type) {
    if (type instanceof AbiType.ArrayOf array) {
      return new JavaType.ListOf(typeOf(array.element()), array.length());
    }
    if (type instanceof AbiType.Tuple tuple) {
      String name = names.structs.nameOf(tuple);
      if (!structs.containsKey(name)) {
        boolean named = !tuple.structName().isEmpty();
        String subject = named ? tuple.structName() : tuple.canonical();
        structs.put(
            name,
            record(
                name,
                named ? "The struct %s." : "The tuple %s.",
                subject,
                tuple.components(),
                "field",
                "",
                NO_DOC));
      }
      return new JavaType.Nested(name);
    }
    return new JavaType.Plain(((AbiType.Elementary) type).kind(), type.canonical());
  }
}
