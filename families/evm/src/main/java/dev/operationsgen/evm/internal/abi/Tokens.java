package dev.operationsgen.evm.internal.abi;

import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Json;
import dev.operationsgen.java.internal.Words;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The words and signs of one line of a human-readable ABI. */
final class Tokens {
  private static final Pattern TOKEN = Pattern.compile("[\\w$.]+|[^\\s\\h]");

  final Location location;
  private final String line;
  private final List<String> tokens;
  private int next;

  Tokens(Json line) {
    this.location = line.location();
    this.line = line.textOr("");
    this.tokens = TOKEN.matcher(this.line).results().map(MatchResult::group).toList();
  }

  /** Returns the next one, or an empty text at the end. */
  String peek() {
    return next < tokens.size() ? tokens.get(next) : "";
  }

  boolean hasWord() {
    return !peek().isEmpty() && Words.isIdentifierPart(peek().charAt(0));
  }

  boolean take(String token) {
    boolean isThere = peek().equals(token);
    next += isThere ? 1 : 0;
    return isThere;
  }

  String word(String what) throws BadInput {
    if (!hasWord()) {
      throw needs(what);
    }
    return tokens.get(next++);
  }

  void expect(String token) throws BadInput {
    if (!take(token)) {
      throw needs("'" + token + "'");
    }
  }

  BadInput needs(String what) {
    return new BadInput(
        location,
        "cannot read '"
            + (line.length() > 120 ? line.substring(0, 120) + "..." : line)
            + "': it needs "
            + what
            + (peek().isEmpty() ? " at its end" : " where it has '" + peek() + "'"));
  }
}
