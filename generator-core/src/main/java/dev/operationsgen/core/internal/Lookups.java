package dev.operationsgen.core.internal;

import dev.operationsgen.core.Inputs;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The disk as one file's generation sees it: notes how each path was before it was read. */
final class Lookups implements Inputs {
  private final DiskInputs disk;
  private final Map<Path, String> digests = Collections.synchronizedMap(new TreeMap<>());

  Lookups(DiskInputs disk) {
    this.disk = disk;
  }

  Map<Path, String> digests() {
    return digests;
  }

  private Path note(Path path) {
    digests.put(path, disk.digestOf(path));
    return path;
  }

  @Override
  public boolean isFile(Path path) {
    return disk.isFile(note(path));
  }

  @Override
  public boolean isFolder(Path path) {
    return disk.isFolder(note(path));
  }

  @Override
  public List<Path> list(Path folder) throws IOException {
    return disk.list(note(folder));
  }

  @Override
  public Reader open(Path file, long maxBytes) throws IOException {
    return disk.open(note(file), maxBytes);
  }

  @Override
  public String read(Path file, long maxBytes) throws IOException {
    return disk.read(note(file), maxBytes);
  }
}
