package dev.operationsgen.runtime.evm.internal.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a node's error may mean, by the table {@code node-words.tsv}. A meaning chooses how long to
 * wait and what to tell the user. None shows that a transaction is dead.
 */
public enum Meaning {
  /** The node has these bytes already. */
  KNOWN,
  /** The nonce is used or held, by these bytes or by others. */
  NONCE_TAKEN,
  /** It may take the bytes once earlier transactions are mined. */
  NOT_YET,
  /** It will not take the bytes as they are. */
  REFUSED,
  /** In place of a receipt: it took the bytes, and the network turned them down. */
  REJECTED,
  /** A request of its own broke off, so another node may have acted. */
  CUT_OFF,
  /** The EVM stopped. */
  STOPPED,
  /** It asks for patience. */
  BUSY,
  /** It has yet to see a block. */
  BEHIND,
  /** It no longer has a block. */
  PRUNED,
  /** It cannot look transactions up yet. */
  INDEXING,
  WRONG_PARAMETERS;

  private record Row(Meaning meaning, Pattern words) {}

  /** Bounds the time that a long message can take. */
  private static final int LONGEST_TEXT = 2_000;

  private static final List<Row> TABLE = readTable();

  static Set<Meaning> of(int code, String message) {
    String start = message.substring(0, Math.min(message.length(), LONGEST_TEXT));
    String text = "[" + code + "] " + start.toLowerCase(Locale.ROOT);
    return TABLE.stream()
        .filter(row -> row.words().matcher(text).find())
        .map(Row::meaning)
        .collect(Collectors.toUnmodifiableSet());
  }

  private static List<Row> readTable() {
    try (InputStream in = requireNonNull(Meaning.class.getResourceAsStream("node-words.tsv"))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.split("\t", 3))
          .map(cells -> new Row(valueOf(cells[0]), Pattern.compile(cells[1])))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
