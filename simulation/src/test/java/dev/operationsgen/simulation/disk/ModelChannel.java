package dev.operationsgen.simulation.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/** An open file of a {@link ModelDisk}. It stays with its file when the name goes to another. */
final class ModelChannel extends FileChannel {
  private final ModelDisk disk;
  private final String name;
  private final Inode file;
  private final boolean appends;
  private int position;

  ModelChannel(ModelDisk disk, String name, Inode file, boolean appends) {
    this.appends = appends;
    this.disk = disk;
    this.name = name;
    this.file = file;
  }

  @Override
  public int read(ByteBuffer target) {
    int count = Math.min(target.remaining(), file.data.length - position);
    if (count <= 0) {
      return -1;
    }
    target.put(file.data, position, count);
    position += count;
    return count;
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    int count = disk.write(file, appends ? Integer.MAX_VALUE : position, source);
    position += count;
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public FileChannel position(long next) {
    position = Math.toIntExact(next);
    return this;
  }

  @Override
  public long size() {
    return file.data.length;
  }

  @Override
  public FileChannel truncate(long size) {
    disk.truncate(file, Math.toIntExact(size));
    return this;
  }

  @Override
  public void force(boolean metadata) {
    disk.force(name, file);
  }

  @Override
  public FileLock lock(long from, long size, boolean shared) {
    return tryLock(from, size, shared);
  }

  /** One process runs at a time, so every lock is free. */
  @Override
  public FileLock tryLock(long from, long size, boolean shared) {
    return new FileLock(this, from, size, shared) {
      @Override
      public boolean isValid() {
        return isOpen();
      }

      @Override
      public void release() {}
    };
  }

  @Override
  protected void implCloseChannel() {}

  @Override
  public long read(ByteBuffer[] targets, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public int read(ByteBuffer target, long at) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long write(ByteBuffer[] sources, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public int write(ByteBuffer source, long at) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long transferTo(long at, long count, WritableByteChannel target) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long at, long count) {
    throw new UnsupportedOperationException();
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long at, long size) {
    throw new UnsupportedOperationException();
  }
}
