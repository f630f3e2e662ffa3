package dev.operationsgen.core.internal;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Changes files so that a failure leaves them as they were: all new content is first written beside
 * its target, and only then renamed over it.
 */
public final class FileChanges {
  private final Map<Path, byte[]> writes = new LinkedHashMap<>();
  private final Map<Path, byte[]> lastWrites = new LinkedHashMap<>();
  private final Map<Path, Path> removals = new LinkedHashMap<>();
  private final Map<Path, Path> staged = new HashMap<>();
  private final Deque<Path> createdFolders = new ArrayDeque<>();

  public void write(Path file, byte[] content) {
    writes.put(file, content);
  }

  /** Writes after everything else, so that a crash never leaves a manifest ahead of its files. */
  void writeLast(Path file, byte[] content) {
    lastWrites.put(file, content);
  }

  /** Removes a file, and the folders below {@code root} that this leaves empty. */
  void remove(Path file, Path root) {
    removals.put(file, root);
  }

  public void apply(Diagnostics diagnostics) {
    Map<Path, byte[]> all = new LinkedHashMap<>(writes);
    all.putAll(lastWrites);
    Path current = Path.of("");
    try {
      for (Map.Entry<Path, byte[]> write : all.entrySet()) {
        current = write.getKey();
        stage(current, write.getValue());
      }
      for (Path file : writes.keySet()) {
        current = file;
        commit(file);
      }
      for (Map.Entry<Path, Path> removal : removals.entrySet()) {
        current = removal.getKey();
        delete(current, removal.getValue());
      }
      for (Path file : lastWrites.keySet()) {
        current = file;
        commit(file);
      }
    } catch (IOException e) {
      diagnostics.error(Location.of(current), "cannot write: " + PathText.cause(e));
      staged.values().forEach(FileChanges::tryDelete);
      createdFolders.forEach(FileChanges::tryDelete);
    }
  }

  private void stage(Path file, byte[] content) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("a folder is in the way");
    }
    createFolder(PathText.folderOf(file));
    Path temporary =
        file.resolveSibling(
            ".operations-gen-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    staged.put(file, temporary);
    Files.write(temporary, content, StandardOpenOption.CREATE_NEW);
  }

  private void createFolder(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      return;
    }
    if (folder.getParent() != null) {
      createFolder(folder.getParent());
    }
    try {
      createdFolders.push(Files.createDirectory(folder));
    } catch (FileAlreadyExistsException e) {
      // Another run may just have made it.
      if (!Files.isDirectory(folder)) {
        throw e;
      }
    }
  }

  private void commit(Path file) throws IOException {
    Files.move(requireNonNull(staged.get(file)), file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void delete(Path file, Path root) throws IOException {
    Files.deleteIfExists(file);
    Path folder = PathText.folderOf(file);
    while (!folder.equals(root) && !Files.isSymbolicLink(folder) && tryDelete(folder)) {
      folder = PathText.folderOf(folder);
    }
  }

  private static boolean tryDelete(Path path) {
    try {
      return Files.deleteIfExists(path);
    } catch (IOException e) {
      return false;
    }
  }
}
