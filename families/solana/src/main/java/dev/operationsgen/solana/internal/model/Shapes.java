package dev.operationsgen.solana.internal.model;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.JsonLimits;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.RecordForm;
import dev.operationsgen.solana.internal.Limits;
import dev.operationsgen.solana.internal.idl.Idl;
import dev.operationsgen.solana.internal.idl.IdlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns an IDL's types into declarations. A generic type gets one for each list of arguments that
 * it is used with.
 */
final class Shapes {
  static final Idl.Memory PLAIN = new Idl.Memory(false, false, true, false, 1);

  /** Rust's own names, which an IDL may use without defining them. */
  private static final Map<String, String> OF_RUST =
      Map.of(
          "usize", "u64", "isize", "i64", "Pubkey", "pubkey", "&str", "string", "&[u8]", "bytes");

  private final Idl idl;
  private final Names names;
  private final Map<String, String> javaNames = new HashMap<>();
  private final Map<String, Shape> resolved = new HashMap<>();
  private final Map<String, Integer> depths = new HashMap<>();
  private final Map<String, Declaration> declarations = new LinkedHashMap<>();
  private final Layouts layouts = new Layouts(declarations);
  private int nesting;

  /** Names every definition, whichever instructions are selected. */
  Shapes(Idl idl, Names names) {
    this.idl = idl;
    this.names = names;
    List<String> declared =
        idl.types().entrySet().stream()
            .filter(
                type ->
                    type.getValue().generics().isEmpty()
                        && !(type.getValue().body() instanceof Idl.Alias))
            .map(Map.Entry::getKey)
            .toList();
    Map<String, Long> uses =
        declared.stream().collect(Collectors.groupingBy(Shapes::lastPart, Collectors.counting()));
    Function<String, String> wanted =
        name -> Names.pascal(uses.getOrDefault(lastPart(name), 0L) > 1 ? name : lastPart(name));
    declared.forEach(
        name -> names.ownType(wanted.apply(name)).ifPresent(own -> javaNames.put(name, own)));
    for (String name : declared) {
      javaNames.computeIfAbsent(
          name,
          same ->
              names.type(
                  wanted.apply(name),
                  "",
                  idl.accounts().stream().anyMatch(account -> account.type().equals(name))
                      ? "Account"
                      : "Type"));
    }
  }

  /** Anchor gives a type its module's path where two have one name. */
  static String lastPart(String name) {
    return name.substring(name.lastIndexOf(':') + 1);
  }

  Layouts layouts() {
    return layouts;
  }

  Collection<Declaration> declarations() {
    return declarations.values();
  }

  Shape named(String name, Location at) throws BadInput {
    return of(new IdlType.Defined(name, List.of()), at);
  }

  Shape of(IdlType type, Location at) throws BadInput {
    return of(type, Map.of(), at);
  }

  private Shape of(IdlType type, Map<String, Shape> generics, Location at) throws BadInput {
    Shape shape = resolve(type, generics, at);
    if (depthOf(shape) > JsonLimits.TYPE_DEPTH) {
      throw tooDeep(at);
    }
    return shape instanceof Shape.Length length
        ? new Shape.Missing(length.value() + " is no type")
        : layouts.bounded(shape);
  }

  private static BadInput tooDeep(Location at) {
    return new BadInput(
        at, "its types are nested deeper than the limit of " + JsonLimits.TYPE_DEPTH + " levels");
  }

  private int depthOf(Shape shape) {
    if (shape instanceof Shape.Named named) {
      return depths.getOrDefault(named.name(), 0);
    }
    return shape instanceof Shape.Items items
        ? 1 + depthOf(items.element())
        : shape instanceof Shape.Maybe maybe ? 1 + depthOf(maybe.inner()) : 0;
  }

  private Shape resolve(IdlType type, Map<String, Shape> generics, Location at) throws BadInput {
    if (type instanceof IdlType.Word word) {
      return generics.getOrDefault(word.text(), word(word.text()));
    } else if (type instanceof IdlType.Generic generic) {
      return generics.getOrDefault(
          generic.name(), new Shape.Missing("the generic " + generic.name() + " has no value"));
    } else if (type instanceof IdlType.Array array) {
      Shape element = of(array.element(), generics, at);
      return resolve(array.length(), generics, at) instanceof Shape.Length length
          ? list(element, length.value())
          : new Shape.Missing("an array's length is no number of up to " + Limits.BYTES);
    } else if (type instanceof IdlType.Wrapped wrapped) {
      Shape inner = of(wrapped.inner(), generics, at);
      return wrapped.kind().equals("vec")
          ? list(inner, -1)
          : new Shape.Maybe(inner, wrapped.kind().equals("coption"));
    }
    return defined((IdlType.Defined) type, generics, at);
  }

  private static Shape word(String text) {
    if (text.matches("\\d{1,8}") && Integer.parseInt(text) <= Limits.BYTES) {
      return new Shape.Length(Integer.parseInt(text));
    }
    return text.equals("bytes")
        ? new Shape.Raw(-1)
        : Shape.Scalar.named(text)
            .<Shape>map(scalar -> scalar)
            .orElse(new Shape.Missing(text + " is no type of Anchor's"));
  }

  private static Shape list(Shape element, int length) {
    return element instanceof Shape.Scalar scalar && scalar.name().equals("u8")
        ? new Shape.Raw(length)
        : new Shape.Items(element, length);
  }

  private Shape defined(IdlType.Defined type, Map<String, Shape> outer, Location at)
      throws BadInput {
    Idl.Definition definition = idl.types().get(type.name());
    if (definition == null) {
      String own = OF_RUST.get(type.name().replace(" ", "").replace("'static", ""));
      return outer.getOrDefault(
          type.name(),
          own == null
              ? new Shape.Missing("the IDL does not define the type " + type.name())
              : word(own));
    } else if (definition.body() instanceof Idl.Unusable unusable) {
      return new Shape.Missing("the type " + type.name() + " " + unusable.why());
    } else if (definition.generics().size() != type.arguments().size()) {
      return new Shape.Missing(
          "the type "
              + type.name()
              + " takes "
              + definition.generics().size()
              + " generic arguments, not "
              + type.arguments().size());
    }
    Map<String, Shape> generics = new LinkedHashMap<>();
    for (int i = 0; i < type.arguments().size(); i++) {
      Shape argument = resolve(type.arguments().get(i), outer, at);
      if (argument.core() instanceof Shape.Missing missing) {
        return missing;
      }
      generics.put(definition.generics().get(i), argument);
    }
    String key = type.name() + generics.values().toString().replace("isLazy=true", "isLazy=false");
    Shape known = resolved.get(key);
    if (known != null) {
      return known;
    }
    if (++nesting > JsonLimits.TYPE_DEPTH) {
      throw tooDeep(definition.location());
    }
    if (resolved.size() >= Limits.TYPES) {
      throw new BadInput(definition.location(), "its types pass the limit of " + Limits.TYPES);
    }
    Shape shape =
        definition.body() instanceof Idl.Alias alias
            ? of(alias.type(), generics, definition.location())
            : declare(key, type.name(), definition, generics);
    nesting--;
    resolved.put(key, shape);
    return shape;
  }

  private Shape declare(
      String key, String idlName, Idl.Definition definition, Map<String, Shape> generics)
      throws BadInput {
    String name =
        generics.isEmpty()
            ? requireNonNull(javaNames.get(idlName))
            : names.type(
                Names.pascal(lastPart(idlName))
                    + generics.values().stream()
                        .map(Shape::words)
                        .collect(joining("And", "Of", "")),
                "",
                "Type");
    resolved.put(key, new Shape.Named(name, true));
    String summary = "The type " + Javadoc.code(idlName) + ".";
    Declaration declaration =
        definition.body() instanceof Idl.Struct struct
            ? struct(
                name,
                summary,
                definition.docs(),
                fields(struct.fields(), generics, definition.location()),
                definition.memory())
            : choice(name, summary, definition, generics);
    depths.put(
        name,
        1
            + declaration.structs().stream()
                .flatMap(each -> each.fields().stream())
                .mapToInt(field -> depthOf(field.shape()))
                .max()
                .orElse(0));
    declarations.put(name, declaration);
    return new Shape.Named(name, false);
  }

  private Declaration choice(
      String name, String summary, Idl.Definition definition, Map<String, Shape> generics)
      throws BadInput {
    List<Idl.Variant> variants = ((Idl.Choice) definition.body()).variants();
    List<String> idlNames = variants.stream().map(Idl.Variant::name).toList();
    if (variants.stream().allMatch(variant -> variant.fields().isEmpty())) {
      return new Declaration.Plain(
          name,
          summary,
          definition.docs(),
          idlNames,
          names.enumConstants(idlNames),
          definition.memory().isC());
    }
    List<String> records = names.variants(name, idlNames);
    List<Declaration.Struct> structs = new ArrayList<>();
    for (int i = 0; i < variants.size(); i++) {
      structs.add(
          struct(
              records.get(i),
              "The variant " + Javadoc.code(idlNames.get(i)) + ".",
              List.of(),
              fields(variants.get(i).fields(), generics, definition.location()),
              PLAIN));
    }
    return new Declaration.Sealed(name, summary, definition.docs(), idlNames, structs);
  }

  /** Returns fields that have their names from the IDL alone. */
  List<Declaration.Field> fields(List<Idl.Field> fields, Map<String, Shape> generics, Location at)
      throws BadInput {
    List<Declaration.Field> all = new ArrayList<>();
    for (Idl.Field field : fields) {
      all.add(
          new Declaration.Field(
              field.name(),
              field.name(),
              of(field.type(), generics, at),
              String.join(" ", field.docs())));
    }
    return all;
  }

  /** Gives the fields their names in Java. */
  Declaration.Struct struct(
      String name,
      String summary,
      List<String> docs,
      List<Declaration.Field> fields,
      Idl.Memory memory) {
    RecordForm form = RecordForm.of(slotsOf(fields), fields.size(), true);
    return new Declaration.Struct(
        name, summary, docs, renamed(fields, form.members()), memory, form);
  }

  List<Declaration.Field> renamed(List<Declaration.Field> fields, Set<String> reserved) {
    List<String> own =
        names.variables(fields.stream().map(Declaration.Field::name).toList(), reserved);
    return IntStream.range(0, fields.size())
        .mapToObj(
            i ->
                new Declaration.Field(
                    fields.get(i).idlName(),
                    own.get(i),
                    fields.get(i).shape(),
                    fields.get(i).doc()))
        .toList();
  }

  static int slotsOf(List<Declaration.Field> fields) {
    return fields.stream()
        .mapToInt(
            field ->
                field.shape() instanceof Shape.Scalar scalar
                        && (scalar.kind() == Shape.Kind.LONG_INTEGER
                            || scalar.kind() == Shape.Kind.DOUBLE)
                    ? 2
                    : 1)
        .sum();
  }
}
