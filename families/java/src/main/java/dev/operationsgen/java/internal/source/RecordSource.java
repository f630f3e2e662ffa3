package dev.operationsgen.java.internal.source;

import java.util.ArrayList;
import java.util.List;

/** Emits a record with its codec and its builder, which are alike in every family's runtime. */
public final class RecordSource {
  private static final String CODEC_DOC = Javadoc.of("Encodes and decodes this record.");

  /** javac recurses through a chain of calls, and overflows its stack on a few hundred. */
  private static final int LONGEST_CHAIN = 64;

  /** The names of a runtime's types, each of which is imported once it is asked for. */
  public interface Library {
    String annotation();

    String values();

    String codec();

    String draft();
  }

  private final String name;
  private final List<Component> components;
  private final boolean isWide;
  private final Library library;
  private final Code record;

  /**
   * Starts it with its components.
   *
   * @param isWide whether Java's limit on parameters forbids a component for each field
   */
  public RecordSource(
      String name, Javadoc doc, List<Component> components, boolean isWide, Library library) {
    this.name = name;
    this.components = components;
    this.isWide = isWide;
    this.library = library;
    this.record = Code.of("public record " + name).annotation(library.annotation());
    if (isWide) {
      doc.markup(
          "It has more fields than a record can have components, so make one with {@link #builder()}.");
      addAccessors();
    } else {
      addComponents(doc);
    }
    record.javadoc(doc.build());
  }

  public Code code() {
    return record;
  }

  private void addComponents(Javadoc doc) {
    List<String> declarations = new ArrayList<>();
    StringBuilder copies = new StringBuilder();
    for (Component component : components) {
      doc.parameter(component.name(), component.doc());
      declarations.add(component.declaration());
      if (component.holdsList()) {
        copies.append(
            component.name()
                + " = "
                + library.values()
                + ".immutable("
                + component.name()
                + ");\n");
      }
    }
    record.parameters(declarations);
    if (!copies.isEmpty()) {
      record.add(Code.of("public " + name).body(copies.toString()));
    }
  }

  private void addAccessors() {
    record.parameters(library.values() + " values");
    for (int i = 0; i < components.size(); i++) {
      record.add(
          Code.of("public " + components.get(i).declaration())
              .parameters()
              .body("return values.get(" + i + ");\n"));
    }
  }

  /** Adds {@code CODEC}, whose builder first gets some settings of the family's own. */
  public RecordSource withCodec(String settings) {
    String codecType = library.codec() + "<" + name + ">";
    String start = library.codec() + ".of(" + name + ".class)" + settings;
    if (components.size() <= LONGEST_CHAIN) {
      String chain =
          start + fields("\n    ", "") + "\n    .build(" + factory().replace("\n", "\n    ") + ")";
      record.add(Constants.field(codecType, "CODEC", CODEC_DOC, chain));
      return this;
    }
    record.add(Constants.field(codecType, "CODEC", CODEC_DOC, "codec(" + start + ")"));
    record.add(
        Code.of("private static " + codecType + " codec")
            .parameters(library.codec() + ".Builder<" + name + "> fields")
            .body(fields("fields", ";\n") + "return fields.build(" + factory() + ");\n"));
    return this;
  }

  private String fields(String before, String after) {
    StringBuilder calls = new StringBuilder();
    for (Component component : components) {
      calls.append(
          before + "." + component.adder() + ", " + name + "::" + component.name() + ")" + after);
    }
    return calls.toString();
  }

  private String factory() {
    if (isWide) {
      return name + "::new";
    }
    StringBuilder factory = new StringBuilder("values -> new ").append(name).append('(');
    for (int i = 0; i < components.size(); i++) {
      boolean breaks = components.size() > 3 && i % 5 == 0;
      factory
          .append(i == 0 ? "" : ",")
          .append(breaks ? "\n    " : i == 0 ? "" : " ")
          .append("values.get(")
          .append(i)
          .append(')');
    }
    return factory.append(')').toString();
  }

  public void addBuilder() {
    String draft = library.draft() + "<" + name + "> draft";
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
    for (int i = 0; i < components.size(); i++) {
      Component component = components.get(i);
      String set =
          (component.name().equals("draft") ? "this." : "")
              + "draft.set("
              + i
              + ", "
              + component.name()
              + ");\n";
      builder.add(
          Code.of("public Builder " + component.name())
              .parameters(component.declaration())
              .body(set + "return this;\n"));
    }
    record.add(
        builder.add(
            Code.of("public " + name + " build")
                .javadoc("Returns the record, or throws with the list of what is unset.\n")
                .parameters()
                .body("return draft.build();\n")));
  }
}
