package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;

/** Converts between paths and the text that users write and read. */
public final class PathText {
  private static final Path WORKING_FOLDER = Path.of("").toAbsolutePath();

  private PathText() {}

  /** Returns a path relative to the working folder if it lies inside, else as it is. */
  public static String display(Path path) {
    boolean inside = path.startsWith(WORKING_FOLDER) && !path.equals(WORKING_FOLDER);
    return Printable.of((inside ? WORKING_FOLDER.relativize(path) : path).toString());
  }

  /** Returns the way from a folder to a path, with {@code /} on every system. */
  public static String relative(Path folder, Path path) {
    if (!Objects.equals(folder.getRoot(), path.getRoot())) {
      return String.valueOf(path.getFileName());
    }
    return folder.relativize(path).toString().replace(File.separatorChar, '/');
  }

  static Path folderOf(Path file) {
    return Objects.requireNonNullElse(file.getParent(), file);
  }

  /** Resolves text against a folder, also where the JVM's locale cannot spell it. */
  static Path resolve(Path folder, String text) {
    try {
      return folder.resolve(text).normalize();
    } catch (InvalidPathException e) {
      if (File.separatorChar != '/' || text.indexOf('\0') >= 0) {
        throw e;
      }
      // Under the C locale only a URI can name the bytes of a UTF-8 file name.
      StringBuilder uri =
          new StringBuilder(text.startsWith("/") ? "file://" : folder.toUri() + "/");
      for (byte b : text.getBytes(UTF_8)) {
        uri.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
      }
      return Path.of(URI.create(uri.toString().replaceAll("(?<=[^:/])/{2,}", "/"))).normalize();
    }
  }

  /** Returns the cause of a failed file access in plain words. */
  public static String cause(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is in the way and is not a folder";
    } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return String.valueOf(e.getMessage());
  }
}
