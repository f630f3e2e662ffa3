package dev.operationsgen.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.WriteLock;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The journal on disk: a title line, then one line per record, each with a checksum that also
 * covers the line before it. It is written through a {@link RandomAccessFile}, which unlike a
 * channel survives the interruption of a thread.
 */
public final class JournalFile implements AutoCloseable {
  private static final String TITLE = "operations-gen journal ";
  private static final String FIRST_LINE = TITLE + 1;
  private static final int CHECKSUM_LENGTH = 8;

  // Closing a second handle on a file would release this process's lock on it.
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Path identity;
  private final RandomAccessFile file;

  /** A file of its own, since a program that reads or copies its journal loses its lock on that. */
  private final RandomAccessFile lock;

  private String checksum = "";
  private long length;
  private long end;
  private boolean lacksNewline;
  private @Nullable IOException failure;

  private JournalFile(Path path, Path identity, RandomAccessFile file, RandomAccessFile lock) {
    this.lock = lock;
    this.path = path;
    this.identity = identity;
    this.file = file;
  }

  /**
   * Locks a journal, creating it if need be, and hands over each record with a way to read it
   * again.
   */
  public static JournalFile open(
      Path path, BiConsumer<JournalRecord, Supplier<JournalRecord>> reader) {
    JournalFile journal = lock(path);
    try {
      journal.read(reader);
      return journal;
    } catch (IOException e) {
      journal.close();
      throw new JournalException(path + ": cannot read the journal: " + DurableFiles.cause(e), e);
    } catch (RuntimeException e) {
      journal.close();
      throw e;
    }
  }

  private static JournalFile lock(Path path) {
    try {
      DurableFiles.createIfAbsent(path);
      Path identity = path.toRealPath();
      if (!OPEN.add(identity)) {
        throw new JournalException(
            path + ": the journal is in use by another bundle of this process", null);
      }
      RandomAccessFile lock = null;
      JournalFile journal = null;
      try {
        lock = new RandomAccessFile(WriteLock.fileFor(identity).toFile(), "rw");
        if (lock.getChannel().tryLock() == null) {
          throw new JournalException(path + ": the journal is in use by another process", null);
        }
        journal = new JournalFile(path, identity, new RandomAccessFile(path.toFile(), "rw"), lock);
        return journal;
      } finally {
        if (journal == null) {
          if (lock != null) {
            lock.close();
          }
          OPEN.remove(identity);
        }
      }
    } catch (IOException e) {
      throw new JournalException(path + ": cannot open the journal: " + DurableFiles.cause(e), e);
    }
  }

  private void read(BiConsumer<JournalRecord, Supplier<JournalRecord>> reader) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    int number = 1;
    length = file.length();
    for (int count = file.read(buffer); count >= 0; count = file.read(buffer)) {
      int from = 0;
      for (int i = 0; i < count; i++) {
        if (buffer[i] == '\n') {
          line.write(buffer, from, i - from);
          accept(line, number++, true, reader);
          line.reset();
          from = i + 1;
        }
      }
      line.write(buffer, from, count - from);
    }
    if (line.size() > 0) {
      accept(line, number, false, reader);
    }
  }

  private void accept(
      ByteArrayOutputStream bytes,
      int number,
      boolean complete,
      BiConsumer<JournalRecord, Supplier<JournalRecord>> reader) {
    String line = bytes.toString(UTF_8).stripTrailing();
    long lineEnd = end + bytes.size() + (complete ? 1 : 0);
    boolean last = lineEnd == length;
    // A crash leaves a line without its end, or with blocks that never reached the disk.
    boolean mayBeTorn = last && (!complete || line.indexOf('\0') >= 0);
    if (number == 1) {
      String title = line.replace("\uFEFF", "");
      if (!title.equals(FIRST_LINE)) {
        if (mayBeTorn && FIRST_LINE.startsWith(title.replace("\0", ""))) {
          return;
        }
        throw damage(
            1,
            title.matches(TITLE + "\\d+")
                ? "a later release wrote this journal; upgrade operations-gen"
                : "this is not a journal");
      }
    } else if (!line.isEmpty()) {
      String json = line.substring(Math.min(line.length(), CHECKSUM_LENGTH + 1));
      if (!line.startsWith(checksum(json) + " ")) {
        if (mayBeTorn && !holdsWholeRecord(line)) {
          return;
        }
        throw damage(
            number,
            "the checksum does not match: this record was changed, or the one before it is"
                + " missing");
      }
      checksum = line.substring(0, CHECKSUM_LENGTH);
      try {
        reader.accept(parse(json), recordAt(end, bytes.size()));
      } catch (IllegalArgumentException e) {
        throw damage(number, "the record cannot be read: " + e.getMessage());
      }
    }
    end = lineEnd;
    lacksNewline = !complete;
  }

  /**
   * A record whose newline was damaged runs into the next one; it was not torn, and may have left.
   */
  private boolean holdsWholeRecord(String line) {
    try (JsonParser parser =
        StoredValues.MAPPER.createParser(
            line.substring(Math.min(line.length(), CHECKSUM_LENGTH + 1)))) {
      return parser.nextToken() == JsonToken.START_OBJECT
          && parser.skipChildren().currentToken() == JsonToken.END_OBJECT;
    } catch (IOException e) {
      return false;
    }
  }

  /** Appends a record, and returns once it is on disk if {@code force} is set. */
  public Supplier<JournalRecord> append(String json, boolean force) {
    try {
      if (failure != null) {
        throw failure;
      }
      String next = checksum(json);
      String start = end == 0 ? FIRST_LINE + "\n" : lacksNewline ? "\n" : "";
      byte[] line = (start + next + " " + json + "\n").getBytes(UTF_8);
      if (file.length() != length) {
        throw new IOException("something else has changed it");
      }
      if (length > end) {
        file.setLength(end);
      }
      file.seek(end);
      file.write(line);
      if (force) {
        file.getFD().sync();
      }
      checksum = next;
      end += line.length;
      length = end;
      lacksNewline = false;
      return recordAt(end - line.length + start.length(), line.length - start.length());
    } catch (IOException e) {
      // After a failed write or sync nothing is known of what the disk holds, so this run ends
      // here.
      failure = e;
      throw new JournalException(
          path
              + ": cannot write the journal: "
              + DurableFiles.cause(e)
              + "; nothing more is sent until it is opened again",
          e);
    }
  }

  /**
   * Most records are never needed again, and keeping them all would slow the opening of a long
   * journal.
   */
  private Supplier<JournalRecord> recordAt(long offset, int size) {
    return () -> {
      byte[] line = new byte[size];
      try {
        file.seek(offset);
        file.readFully(line);
        return parse(new String(line, UTF_8).substring(CHECKSUM_LENGTH + 1));
      } catch (IOException | IllegalArgumentException e) {
        throw new JournalException(path + ": cannot read the journal again: " + e.getMessage(), e);
      }
    };
  }

  static JournalRecord parse(String json) {
    try {
      return StoredValues.MAPPER.readValue(json, JournalRecord.class);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(StoredValues.cause(e), e);
    }
  }

  private String checksum(String json) {
    CRC32C crc = new CRC32C();
    crc.update((checksum + json).getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  private JournalException damage(int line, String cause) {
    return new JournalException(
        path + ":" + line + ": " + cause + ". The file was left as it is.", null);
  }

  @Override
  public void close() {
    try (lock) {
      file.close();
    } catch (IOException e) {
      throw new JournalException(path + ": cannot close the journal: " + DurableFiles.cause(e), e);
    } finally {
      OPEN.remove(identity);
    }
  }
}
