package dev.operationsgen.runtime.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.InvalidFileException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;

/** File operations whose result survives a crash. */
public final class DurableFiles {
  /** Work on files that can be done again from its start. */
  interface Access<T> {
    T run() throws IOException;
  }

  private DurableFiles() {}

  /** Creates an empty file, and its folders, unless it exists. */
  public static void createIfAbsent(Path file) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(folderOf(file));
      FileChannel.open(file, CREATE, WRITE).close();
    }
  }

  /** Replaces a file so that a reader, or a crash, meets the old content or the new. */
  public static void replace(Path path, ByteBuffer content) throws IOException {
    Path file = Files.exists(path) ? path.toRealPath() : path;
    Path temporary =
        file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID() + ".tmp");
    try {
      createIfAbsent(temporary);
      append(temporary, 0, content, true);
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
    syncFoldersAbove(file);
  }

  /** Cuts off what a file has beyond a length, and appends to it. */
  public static void append(Path file, long length, ByteBuffer bytes, boolean force)
      throws IOException {
    uninterrupted(
        () -> {
          if (Files.size(file) > length) {
            try (FileChannel channel = FileChannel.open(file, WRITE)) {
              channel.truncate(length);
            }
          }
          // Writing at an offset would leave a hole in a file that has just been made shorter.
          try (FileChannel channel = FileChannel.open(file, APPEND)) {
            for (ByteBuffer rest = bytes.duplicate(); rest.hasRemaining(); ) {
              channel.write(rest);
            }
            if (force) {
              channel.force(true);
            }
          }
          return file;
        });
  }

  /** Returns a file's bytes once they are on disk, where a killed writer may not have put them. */
  public static byte[] readDurably(Path file) throws IOException {
    return uninterrupted(
        () -> {
          byte[] content = Files.readAllBytes(file);
          try (FileChannel channel =
              FileChannel.open(file, Files.isWritable(file) ? WRITE : READ)) {
            channel.force(true);
          }
          syncFoldersAbove(file);
          return content;
        });
  }

  /** Interrupting a thread closes its channel, but must not keep a record from the disk. */
  static <T> T uninterrupted(Access<T> access) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      while (true) {
        try {
          return access.run();
        } catch (ClosedByInterruptException e) {
          interrupted |= Thread.interrupted();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Like {@link #replace}, for a user's file, whose failure is an {@link InvalidFileException}. */
  public static void save(Path file, String content) {
    try {
      replace(file, ByteBuffer.wrap(content.getBytes(UTF_8)));
    } catch (IOException e) {
      throw new InvalidFileException(file + ": cannot write it: " + cause(e));
    }
  }

  /** A new file is lost with any new folder above it. */
  private static void syncFoldersAbove(Path file) {
    for (Path folder = folderOf(file); folder != null; folder = folder.getParent()) {
      syncFolder(folder);
    }
  }

  /** Returns whether a folder's entries were forced to disk, which Windows cannot do. */
  public static boolean syncFolder(Path folder) {
    try {
      return uninterrupted(
          () -> {
            try (FileChannel channel = FileChannel.open(folder)) {
              channel.force(true);
              return true;
            }
          });
    } catch (IOException e) {
      return false;
    }
  }

  /** Deletes a folder with all in it, without following links. */
  public static void deleteTree(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  public static Path folderOf(Path file) {
    return requireNonNull(file.toAbsolutePath().getParent());
  }

  /** Returns the cause of a failed file access in plain words. */
  public static String cause(IOException e) {
    if (e instanceof FileSystemException failure) {
      String kind =
          e.getClass().getSimpleName().replace("Exception", "").replaceAll("(?<=.)(?=[A-Z])", " ");
      return Objects.requireNonNullElse(failure.getReason(), kind.toLowerCase(Locale.ROOT));
    }
    return String.valueOf(e.getMessage());
  }
}
