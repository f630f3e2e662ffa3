package dev.operationsgen.simulation.disk;

import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;

/** A file or folder. Its arrays are replaced and never changed. */
final class Inode {
  private record Attributes(
      Object fileKey, boolean isDirectory, long size, FileTime lastModifiedTime)
      implements BasicFileAttributes {
    @Override
    public FileTime lastAccessTime() {
      return lastModifiedTime;
    }

    @Override
    public FileTime creationTime() {
      return lastModifiedTime;
    }

    @Override
    public boolean isRegularFile() {
      return !isDirectory;
    }

    @Override
    public boolean isSymbolicLink() {
      return false;
    }

    @Override
    public boolean isOther() {
      return false;
    }
  }

  final boolean isFolder;
  byte[] data = {};
  byte[] forced = {};
  private long changes;

  Inode(boolean isFolder) {
    this.isFolder = isFolder;
  }

  void set(byte[] content) {
    data = content;
    changes++;
  }

  BasicFileAttributes attributes() {
    return new Attributes(this, isFolder, data.length, FileTime.fromMillis(changes));
  }
}
