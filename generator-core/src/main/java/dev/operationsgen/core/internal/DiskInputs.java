package dev.operationsgen.core.internal;

import dev.operationsgen.core.Inputs;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads inputs, and remembers how each path looked so that a later change can be noticed. */
public final class DiskInputs implements Inputs {
  private static final String ABSENT = "";

  private final Map<Path, String> stamps = new ConcurrentHashMap<>();
  private final Set<Path> listed = ConcurrentHashMap.newKeySet();

  /** Returns whether a path that the run asked about has changed since. */
  public boolean haveChanged() {
    for (Map.Entry<Path, String> seen : stamps.entrySet()) {
      if (!stamp(attributes(seen.getKey())).equals(seen.getValue())) {
        return true;
      }
    }
    return false;
  }

  /** Returns every path that the run asked about. */
  public Set<Path> paths() {
    return Set.copyOf(stamps.keySet());
  }

  /** Returns the folders whose entries the run asked for. */
  public Set<Path> listedFolders() {
    return Set.copyOf(listed);
  }

  @Override
  public boolean isFile(Path path) {
    BasicFileAttributes attributes = note(path);
    return attributes != null && attributes.isRegularFile();
  }

  @Override
  public boolean isFolder(Path path) {
    BasicFileAttributes attributes = note(path);
    return attributes != null && attributes.isDirectory();
  }

  @Override
  public List<Path> list(Path folder) throws IOException {
    List<Path> entries = new ArrayList<>();
    if (isFolder(folder)) {
      listed.add(folder);
      try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
        for (Path entry : stream) {
          entries.add(entry);
        }
      } catch (IOException e) {
        throw new IOException(PathText.cause(e), e);
      }
    }
    Collections.sort(entries);
    return entries;
  }

  @Override
  public Reader open(Path file, long maxBytes) throws IOException {
    BasicFileAttributes attributes = note(file);
    if (attributes != null && !attributes.isRegularFile()) {
      throw new IOException(
          attributes.isDirectory() ? "it is a folder" : "it is not a regular file");
    }
    if (attributes != null && attributes.size() > maxBytes) {
      throw new IOException("it is larger than the limit of " + (maxBytes >> 20) + " MiB");
    }
    try {
      return TextDecoding.open(file);
    } catch (IOException e) {
      throw new IOException(PathText.cause(e), e);
    }
  }

  private @Nullable BasicFileAttributes note(Path path) {
    BasicFileAttributes attributes = attributes(path);
    stamps.putIfAbsent(path, stamp(attributes));
    return attributes;
  }

  private static @Nullable BasicFileAttributes attributes(Path path) {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException e) {
      return null;
    }
  }

  private static String stamp(@Nullable BasicFileAttributes attributes) {
    return attributes == null
        ? ABSENT
        : attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS)
            + " "
            + attributes.size()
            + " "
            + attributes.fileKey();
  }
}
