package dev.operationsgen.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/**
 * A journal's bytes: a title line, then one line per record, each with a checksum that also covers
 * the line before it. All of them stay in memory, so that a lost file can be put back.
 */
final class JournalText {
  private static final String TITLE = "operations-gen journal ";
  private static final Pattern ANY_TITLE = Pattern.compile(TITLE + "([1-9]\\d{0,8})");
  private static final String LATER = "a later release wrote this journal; upgrade operations-gen";
  private static final int CHECKSUM_LENGTH = 8;

  private final String name;
  private byte[] bytes;
  private int length;
  private String checksum = "";

  /** Applies each record to a state. A torn last line is left out. */
  JournalText(String name, byte[] content, JournalState state) {
    this.name = name;
    this.bytes = content;
    for (int number = 1; content.length > 0; number++) {
      int end = length;
      while (end < content.length && content[end] != '\n') {
        end++;
      }
      int next = Math.min(end + 1, content.length);
      boolean isLast = next == content.length;
      boolean lacksEnd = end == content.length;
      while (lacksEnd && end > length && content[end - 1] == 0) {
        next = --end;
      }
      String line = new String(content, length, end - length, UTF_8).stripTrailing();
      // A crash leaves a line without its end, or with blocks that never reached the disk.
      boolean mayBeTorn = isLast && (lacksEnd || line.indexOf('\0') >= 0);
      if (!(number == 1 ? readTitle(line, mayBeTorn) : read(line, end, number, mayBeTorn, state))) {
        return;
      }
      length = next;
      if (isLast) {
        return;
      }
    }
  }

  private boolean readTitle(String line, boolean mayBeTorn) {
    String title = line.replace("\uFEFF", "");
    Matcher version = ANY_TITLE.matcher(title);
    if (version.matches()) {
      requireKnown(Integer.parseInt(version.group(1)), 1);
      return true;
    }
    if (mayBeTorn && TITLE.startsWith(title.replace("\0", ""))) {
      return false;
    }
    throw damage(1, "this is not a journal");
  }

  private boolean read(String line, int end, int number, boolean mayBeTorn, JournalState state) {
    if (line.isEmpty()) {
      return true;
    }
    String json = line.substring(Math.min(line.length(), CHECKSUM_LENGTH + 1));
    String expected = checksum(json.getBytes(UTF_8));
    if (!line.startsWith(expected + " ")) {
      if (mayBeTorn && !startsWithWholeRecord(json)) {
        return false;
      }
      throw damage(
          number,
          "the checksum does not match: this record was changed, or the one before it is missing");
    }
    checksum = expected;
    Supplier<JournalRecord> stored = recordBetween(length, end, number);
    JournalRecord record = stored.get();
    if (record instanceof JournalRecord.Run run && run.version() != null) {
      requireKnown(run.version(), number);
    }
    state.apply(record, stored);
    return true;
  }

  private void requireKnown(int version, int line) {
    if (version > JournalRecord.VERSION) {
      throw damage(line, LATER);
    }
  }

  /** A record whose newline was damaged runs into the next one; it may have been acted on. */
  private static boolean startsWithWholeRecord(String json) {
    try (JsonParser parser = StoredValues.MAPPER.createParser(json)) {
      return parser.nextToken() == JsonToken.START_OBJECT
          && parser.skipChildren().currentToken() == JsonToken.END_OBJECT;
    } catch (IOException e) {
      return false;
    }
  }

  /** Adds a record's line, and returns a way to read it again. */
  Supplier<JournalRecord> add(JournalRecord record) {
    byte[] json;
    try {
      // As bytes, so that half a surrogate pair is escaped and not lost.
      json = StoredValues.MAPPER.writeValueAsBytes(record);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    if (length == 0) {
      put(TITLE + JournalRecord.VERSION);
    }
    if (bytes[length - 1] != '\n') {
      put("\n");
    }
    int start = length;
    checksum = checksum(json);
    put(checksum + " ");
    put(json);
    put("\n");
    return recordBetween(start, length, 0);
  }

  private void put(String text) {
    put(text.getBytes(US_ASCII));
  }

  private void put(byte[] more) {
    if (length + more.length > bytes.length) {
      bytes = Arrays.copyOf(bytes, length + more.length + length / 2);
    }
    System.arraycopy(more, 0, bytes, length, more.length);
    length += more.length;
  }

  int length() {
    return length;
  }

  ByteBuffer from(int offset) {
    return ByteBuffer.wrap(bytes, offset, length - offset).slice();
  }

  private Supplier<JournalRecord> recordBetween(int start, int end, int line) {
    int json = start + CHECKSUM_LENGTH + 1;
    return () -> {
      try {
        return StoredValues.MAPPER.readValue(bytes, json, end - json, JournalRecord.class);
      } catch (IOException e) {
        throw damage(line, "the record cannot be read: " + StoredValues.cause(e));
      }
    };
  }

  private String checksum(byte[] json) {
    CRC32C crc = new CRC32C();
    crc.update(checksum.getBytes(US_ASCII));
    crc.update(json);
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  private JournalException damage(int line, String cause) {
    return new JournalException(
        name + ":" + line + ": " + cause + ". The file was left as it is.", null);
  }
}
