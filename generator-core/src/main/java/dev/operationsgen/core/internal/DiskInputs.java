package dev.operationsgen.core.internal;

import dev.operationsgen.core.Inputs;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads inputs, and remembers how each path looked so that a later change can be noticed. */
public final class DiskInputs implements Inputs {
  private static final String ABSENT = "";
  private static final int READ_AT_ONCE = 128 << 10;

  private final Map<Path, String> stamps = new ConcurrentHashMap<>();
  private final Set<Path> listed = ConcurrentHashMap.newKeySet();

  private final Map<Path, String> digests = new ConcurrentHashMap<>();
  private final Map<String, String> variables = new ConcurrentHashMap<>();

  /** Returns the digest that a file, or a folder's list of names, had when first asked for. */
  String digestOf(Path path) {
    String known = digests.get(path);
    if (known == null) {
      String digest =
          isFile(path) ? Digest.of(path) : isFolder(path) ? digestOfNames(path) : Digest.UNREADABLE;
      known = Objects.requireNonNullElse(digests.putIfAbsent(path, digest), digest);
    }
    return known;
  }

  private String digestOfNames(Path folder) {
    try {
      return Digest.of(list(folder).stream().map(Path::getFileName).toList().toString());
    } catch (IOException e) {
      return Digest.UNREADABLE;
    }
  }

  /** Returns a variable of the process's environment, or an empty text. */
  String variable(String name) {
    String value = Objects.requireNonNullElse(System.getenv(name), "");
    variables.put(name, value);
    return value;
  }

  /** Returns the variables of the environment that the run asked for. */
  public Map<String, String> variables() {
    return Map.copyOf(variables);
  }

  /** Returns whether a path is no longer as it was when first asked about. */
  public boolean hasChanged(Path path) {
    return !stamp(attributes(path)).equals(stamps.get(path));
  }

  /** Returns whether a path that the run asked about has changed since. */
  public boolean haveChanged() {
    for (Path path : stamps.keySet()) {
      if (hasChanged(path)) {
        return true;
      }
    }
    return false;
  }

  /** Returns every path that the run asked about. */
  public Set<Path> paths() {
    return Set.copyOf(stamps.keySet());
  }

  /** Returns the paths on whose content a generated file depends. */
  public Set<Path> sources() {
    return Set.copyOf(digests.keySet());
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
    if (sizeOf(file, maxBytes) <= READ_AT_ONCE) {
      return new StringReader(read(file, maxBytes));
    }
    try {
      return TextDecoding.open(file);
    } catch (IOException e) {
      throw new IOException(PathText.cause(e), e);
    }
  }

  @Override
  public String read(Path file, long maxBytes) throws IOException {
    sizeOf(file, maxBytes);
    try {
      return TextDecoding.read(file);
    } catch (IOException e) {
      throw new IOException(PathText.cause(e), e);
    }
  }

  /** Refuses what is not a file of at most this size. */
  private long sizeOf(Path file, long maxBytes) throws IOException {
    BasicFileAttributes attributes = note(file);
    if (attributes != null && !attributes.isRegularFile()) {
      throw new IOException(
          attributes.isDirectory() ? "it is a folder" : "it is not a regular file");
    }
    if (attributes != null && attributes.size() > maxBytes) {
      throw new IOException("it is larger than the limit of " + (maxBytes >> 20) + " MiB");
    }
    return attributes == null ? 0 : attributes.size();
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
