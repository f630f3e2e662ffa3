package dev.operationsgen.simulation.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * A disk that promises no more than POSIX does. Bytes outlive a loss of power only if their file
 * was forced, and a name only if its folder was.
 */
public final class ModelDisk {
  private final ModelFileSystem system = new ModelFileSystem(this);
  private final Runnable boundary;
  private final Map<String, Inode> names = new TreeMap<>(Map.of("/", new Inode(true)));
  private final Map<String, Inode> forcedNames = new TreeMap<>(names);
  private boolean full;

  /** Calls {@code boundary} before each change, so that a fault may come first. */
  public ModelDisk(Runnable boundary) {
    this.boundary = boundary;
  }

  public Path path(String name) {
    return system.getPath(name);
  }

  public synchronized boolean has(String name) {
    return names.containsKey(name);
  }

  public synchronized String text(String name) {
    return new String(names.get(name).data, UTF_8);
  }

  public synchronized List<String> list(String folder) {
    return names.keySet().stream().filter(name -> folder.equals(folderOf(name))).toList();
  }

  /** Puts a new file under a name for good, as git does, or with null deletes it. */
  public synchronized void replace(String name, String text) {
    names.remove(name);
    forcedNames.remove(name);
    if (text != null) {
      for (String folder = folderOf(name); folder != null; folder = folderOf(folder)) {
        forcedNames.put(folder, names.computeIfAbsent(folder, unused -> new Inode(true)));
      }
      names.put(name, new Inode(false));
      forcedNames.put(name, names.get(name));
      overwrite(name, text);
    }
  }

  /** Changes the file that is there, as cp does. */
  public synchronized void overwrite(String name, String text) {
    Inode file = names.get(name);
    file.set(text.getBytes(UTF_8));
    file.forced = file.data;
  }

  public synchronized void setFull(boolean isFull) {
    full = isFull;
  }

  /** Keeps what was forced. Of an append that was not, a part may be left, perhaps with zeros. */
  public synchronized void losePower(Random random) {
    names.clear();
    forcedNames.forEach(
        (name, file) -> {
          if (name.equals("/") || names.containsKey(folderOf(name))) {
            names.put(name, file);
          }
        });
    forcedNames.keySet().retainAll(names.keySet());
    for (Inode file : names.values()) {
      int safe = file.forced.length;
      int unforced = file.data.length - safe;
      if (unforced > 0
          && Arrays.equals(file.forced, 0, safe, file.data, 0, safe)
          && random.nextInt(3) == 0) {
        byte[] kept = Arrays.copyOf(file.data, safe + random.nextInt(unforced));
        file.forced = random.nextBoolean() ? kept : Arrays.copyOf(kept, file.data.length);
      }
      file.set(file.forced);
    }
  }

  synchronized Inode find(Path path) throws IOException {
    Inode file = names.get(path.toString());
    if (file == null) {
      throw new NoSuchFileException(path.toString());
    }
    return file;
  }

  synchronized void create(Path path, boolean isFolder) throws IOException {
    if (has(path.toString())) {
      throw new FileAlreadyExistsException(path.toString());
    }
    boundary.run();
    find(path.getParent());
    names.put(path.toString(), new Inode(isFolder));
  }

  synchronized void move(Path source, Path target) throws IOException {
    boundary.run();
    Inode file = find(source);
    names.remove(source.toString());
    if (target != null) {
      names.put(target.toString(), file);
    }
  }

  synchronized int write(Inode file, int offset, ByteBuffer source) throws IOException {
    boundary.run();
    int position = Math.min(offset, file.data.length);
    int count = full ? source.remaining() / 2 : source.remaining();
    byte[] data = Arrays.copyOf(file.data, Math.max(file.data.length, position + count));
    source.get(data, position, count);
    file.set(data);
    if (source.hasRemaining()) {
      throw new IOException("No space left on device");
    }
    return count;
  }

  synchronized void truncate(Inode file, int size) {
    if (size < file.data.length) {
      boundary.run();
      file.set(Arrays.copyOf(file.data, size));
    }
  }

  synchronized void force(String name, Inode file) {
    boundary.run();
    file.forced = file.data;
    if (file.isFolder) {
      forcedNames.keySet().removeIf(entry -> name.equals(folderOf(entry)));
      list(name).forEach(entry -> forcedNames.put(entry, names.get(entry)));
    }
  }

  private static String folderOf(String name) {
    return name.equals("/") ? null : name.substring(0, Math.max(1, name.lastIndexOf('/')));
  }
}
