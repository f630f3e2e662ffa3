package dev.operationsgen.runtime.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.InvalidFileException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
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
  private DurableFiles() {}

  /** Creates an empty file, and its folders, unless it exists. */
  public static void createIfAbsent(Path file) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(folderOf(file));
      try {
        Files.createFile(file);
      } catch (FileAlreadyExistsException e) {
        return;
      }
      syncFolder(folderOf(file));
    }
  }

  /** Replaces a file so that a reader, or a crash, meets the old content or the new. */
  public static void replace(Path path, String content) throws IOException {
    Path file = Files.exists(path) ? path.toRealPath() : path;
    Files.createDirectories(folderOf(file));
    Path temporary =
        file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID() + ".tmp");
    try {
      try (FileOutputStream out = new FileOutputStream(temporary.toFile())) {
        out.write(content.getBytes(UTF_8));
        out.getFD().sync();
      }
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
    syncFolder(folderOf(file));
  }

  /** Like {@link #replace}, for a user's file, whose failure is an {@link InvalidFileException}. */
  public static void save(Path file, String content) {
    try {
      replace(file, content);
    } catch (IOException e) {
      throw new InvalidFileException(file + ": cannot write it: " + cause(e));
    }
  }

  /** Returns whether a folder's entries were forced to disk, which Windows cannot do. */
  public static boolean syncFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
      return true;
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
