package dev.operationsgen.java.internal.source;

import java.util.List;

/** Builds a Javadoc comment in which text from an input stays text. */
public final class Javadoc {
  private static final int WIDTH = 92;
  private static final int LONGEST_CODE = 300;

  private final StringBuilder text = new StringBuilder();
  private boolean inTags;

  /** Adds a paragraph of our own, which may hold markup. */
  public Javadoc markup(String paragraph) {
    wrap(text.isEmpty() ? paragraph : "\n<p>" + paragraph, "");
    return this;
  }

  public Javadoc prose(List<String> paragraphs) {
    for (String paragraph : paragraphs) {
      markup(escape(paragraph));
    }
    return this;
  }

  public Javadoc parameter(String name, String prose) {
    return tag("@param " + name, prose);
  }

  public Javadoc tag(String tag, String prose) {
    if (!prose.isBlank()) {
      wrap((inTags ? "" : "\n") + tag + " " + escape(prose), "    ");
      inTags = true;
    }
    return this;
  }

  public String build() {
    return text.toString();
  }

  public static String of(String markup) {
    return new Javadoc().markup(markup).build();
  }

  public static String code(String text) {
    String shown = text.length() > LONGEST_CODE ? text.substring(0, LONGEST_CODE) + "..." : text;
    return escape(shown).equals(shown)
        ? "{@code " + shown + "}"
        : "<code>" + escape(shown) + "</code>";
  }

  private void wrap(String line, String indent) {
    int start = 0;
    for (int space = breakAt(line, start); space > 0; space = breakAt(line, start)) {
      text.append(line, start, space).append('\n').append(indent);
      start = space + 1;
    }
    text.append(line, start, line.length()).append('\n');
  }

  private static int breakAt(String line, int start) {
    if (line.length() - start <= WIDTH) {
      return -1;
    }
    int space = line.lastIndexOf(' ', start + WIDTH);
    return space > start ? space : line.indexOf(' ', start + WIDTH);
  }

  /** Escapes all that could end the comment or act as a tag, HTML or a Unicode escape. */
  private static String escape(String prose) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < prose.length(); i += Character.charCount(prose.codePointAt(i))) {
      int c = prose.codePointAt(i);
      if (Character.isWhitespace(c) || Character.isISOControl(c)) {
        out.append(out.isEmpty() || out.charAt(out.length() - 1) == ' ' ? "" : " ");
      } else if (c == '<' || c == '>' || c == '&') {
        out.append(c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;");
      } else if (c > '~' || "@\\*{}".indexOf(c) >= 0) {
        out.append("&#")
            .append(Character.getType(c) == Character.SURROGATE ? 0xFFFD : c)
            .append(';');
      } else {
        out.append((char) c);
      }
    }
    return out.toString().stripTrailing();
  }
}
