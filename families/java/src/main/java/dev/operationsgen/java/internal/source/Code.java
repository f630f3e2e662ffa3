package dev.operationsgen.java.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/**
 * A field, method or type of Java source, which indents its members and wraps its parameters.
 * JavaPoet takes a third of a run to do that.
 */
public final class Code {
  private static final int WIDTH = 100;
  private static final String SPACES = " ".repeat(WIDTH);

  private final String head;
  private final List<Code> fields = new ArrayList<>(0);
  private final List<Code> members = new ArrayList<>(0);
  private String javadoc = "";
  private String annotation = "";
  private @Nullable List<String> parameters;
  private String tail = "";
  private String body = "";
  private boolean isField;

  private Code(String head) {
    this.head = head;
  }

  /** Starts a type, a method or a constructor, with all that stands before its parameters. */
  public static Code of(String head) {
    return new Code(head);
  }

  /** Returns a field, or the constants of an enum. The end is written as it is, unindented. */
  public static Code field(String declaration, String end) {
    Code field = new Code(declaration);
    field.isField = true;
    field.tail = end + ";\n";
    return field;
  }

  public Code javadoc(String lines) {
    javadoc = lines;
    return this;
  }

  public Code annotation(String type) {
    annotation = type;
    return this;
  }

  public Code parameters(List<String> declarations) {
    parameters = declarations;
    return this;
  }

  public Code parameters(String... declarations) {
    return parameters(List.of(declarations));
  }

  public Code implementing(String type) {
    tail = " implements " + type;
    return this;
  }

  public Code body(String lines) {
    body = lines;
    return this;
  }

  /** Fields come before all other members, whenever they are added. */
  public Code add(Code member) {
    (member.isField ? fields : members).add(member);
    return this;
  }

  private void writeTo(StringBuilder out, int indent) {
    if (!javadoc.isEmpty()) {
      String margin = SPACES.substring(0, indent) + " *";
      out.append(SPACES, 0, indent).append("/**\n");
      addLines(out, javadoc, margin + " ", margin);
      out.append(margin).append("/\n");
    }
    if (!annotation.isEmpty()) {
      out.append(SPACES, 0, indent).append('@').append(annotation).append('\n');
    }
    addLines(out, head, SPACES.substring(0, indent), "");
    if (isField) {
      out.append(tail);
      return;
    }
    addSignature(out, indent);
    addLines(out, body, SPACES.substring(0, indent + 2), "");
    int start = out.length();
    for (List<Code> group : List.of(fields, members)) {
      for (Code member : group) {
        member.writeTo(out.length() > start ? out.append('\n') : out, indent + 2);
      }
    }
    out.append(SPACES, 0, indent).append("}\n");
  }

  private void addSignature(StringBuilder out, int indent) {
    String end = tail + " {";
    if (parameters == null || parameters.isEmpty()) {
      out.append(parameters == null ? "" : "()").append(end).append('\n');
      return;
    }
    int lineStart = out.length() - head.length() - indent;
    for (int i = 0; i < parameters.size(); i++) {
      String piece = parameters.get(i) + (i == parameters.size() - 1 ? ")" + end : ",");
      String space = i == 0 ? "" : " ";
      out.append(i == 0 ? "(" : "");
      if (out.length() - lineStart + space.length() + piece.length() > WIDTH) {
        lineStart = out.append('\n').length();
        out.append(SPACES, 0, indent + 4);
      } else {
        out.append(space);
      }
      out.append(piece);
    }
    out.append('\n');
  }

  private static void addLines(StringBuilder out, String text, String margin, String ofEmptyLine) {
    for (int start = 0; start < text.length(); ) {
      int end = text.indexOf('\n', start) + 1;
      String line = text.substring(start, end == 0 ? text.length() : end);
      out.append(line.equals("\n") ? ofEmptyLine : margin).append(line);
      start += line.length();
    }
  }

  /** Returns this type as a file. */
  public String toFile(String javaPackage, SortedSet<String> imports, int expectedLength) {
    StringBuilder source = new StringBuilder(expectedLength);
    source.append("package ").append(javaPackage).append(";\n\n");
    for (String name : imports) {
      source.append("import ").append(name).append(";\n");
    }
    writeTo(source.append('\n'), 0);
    return source.toString();
  }

  /** Returns a call with an argument to a line. */
  public static String call(String method, String... arguments) {
    return method
        + (arguments.length == 0 ? "(" : "(\n    ")
        + String.join(",\n    ", arguments)
        + ")";
  }
}
