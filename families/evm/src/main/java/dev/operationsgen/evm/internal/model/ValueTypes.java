package dev.operationsgen.evm.internal.model;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.java.internal.Namespace;
import dev.operationsgen.java.internal.source.RecordForm;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Maps ABI types to the Java types of one file, and gathers the records and enums that it needs.
 */
final class ValueTypes {

  static final NatSpec.Doc NO_DOC = new NatSpec.Doc(List.of(), Map.of(), List.of());

  private final TypeNames scope;
  private final Function<AbiType.Declared, String> localNames;
  private final SharedTypes shared;
  private final SortedMap<String, DeclarationModel> nested = new TreeMap<>();
  private final Map<String, SharedModel> sharedByPackage = new TreeMap<>();
  private boolean isPackageHidden;

  /** Takes the named types that the file may use, and what it calls each of them. */
  ValueTypes(
      TypeNames scope,
      List<AbiType.Declared> used,
      Function<AbiType.Declared, String> localNames,
      SharedTypes shared) {
    this.scope = scope;
    this.localNames = localNames;
    this.shared = shared;
    this.isPackageHidden = !shared.keepVisible(used, localNames, scope);
  }

  Collection<DeclarationModel> nested() {
    return nested.values();
  }

  /** Returns the shared types that it needs, with those that they need. */
  List<SharedModel> shared() {
    return List.copyOf(sharedByPackage.values());
  }

  /** Returns whether a name in some file hides the package that this has to spell out. */
  boolean isPackageHidden() {
    return isPackageHidden;
  }

  RecordModel record(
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
    RecordForm form = RecordForm.of(slots, parameters.size(), supertype.isEmpty());
    Namespace components =
        new Namespace(List.of(JavaNames.NOT_FOR_COMPONENTS, form.members(), scope.inScope()));
    return new RecordModel(
        name,
        summary,
        subject,
        doc.paragraphs(),
        fields(parameters, unnamed, components, doc),
        supertype,
        form.hasBuilder(),
        form.isWide());
  }

  List<Field> fields(
      List<Parameter> parameters, String unnamed, Namespace namespace, NatSpec.Doc doc) {
    List<String> abiNames = new ArrayList<>();
    for (Parameter parameter : parameters) {
      abiNames.add(parameter.name());
    }
    List<String> javaNames = namespace.allot(abiNames, unnamed);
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
    if (!(type instanceof AbiType.Declared declared)) {
      return new JavaType.Plain(((AbiType.Elementary) type).kind(), type.canonical());
    }
    String name = localNames.apply(declared);
    if (shared.shares(declared)) {
      if (!sharedByPackage.containsKey(shared.packageOf(declared))) {
        share(declared);
      }
      return shared.reference(declared, name);
    }
    if (!nested.containsKey(name)) {
      nested.put(name, declaration(declared, name));
    }
    return new JavaType.Generated(name, "");
  }

  /** Its file has a scope of its own, so that it is the same whichever contract needs it. */
  private void share(AbiType.Declared type) {
    String name = shared.simpleName(type);
    TypeNames own = new TypeNames(name);
    List<AbiType.Declared> parts =
        type instanceof AbiType.Tuple tuple ? SharedTypes.partsOf(tuple) : List.of();
    Map<String, String> imported = new HashMap<>();
    for (AbiType.Declared part : parts) {
      imported.putIfAbsent(
          part.identity(), own.take(shared.simpleName(part)) ? shared.simpleName(part) : "");
    }
    ValueTypes file =
        new ValueTypes(own, parts, part -> requireNonNull(imported.get(part.identity())), shared);
    SharedModel model = new SharedModel(shared.packageOf(type), file.declaration(type, name));
    sharedByPackage.put(model.javaPackage(), model);
    sharedByPackage.putAll(file.sharedByPackage);
    isPackageHidden |= file.isPackageHidden;
  }

  private DeclarationModel declaration(AbiType.Declared type, String name) {
    if (type instanceof AbiType.Enumeration enumeration) {
      // Only these are named inside an enum, so a member keeps its name in any contract.
      Namespace constants = new Namespace(List.of(Set.of("CODEC", "AbiCodec", "dev")));
      return new EnumModel(name, enumeration, constants.allot(enumeration.members(), "MEMBER"));
    }
    boolean named = !type.qualifiedName().isEmpty();
    return record(
        name,
        named ? "The struct %s." : "The tuple %s.",
        named ? type.qualifiedName() : type.canonical(),
        ((AbiType.Tuple) type).components(),
        "field",
        "",
        NO_DOC);
  }
}
