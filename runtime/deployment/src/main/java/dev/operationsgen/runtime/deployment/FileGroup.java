package dev.operationsgen.runtime.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Files that change together. A save first puts all new texts into one pending file, whose
 * appearance is the moment of the change; until it is gone again, readers take the texts from it.
 */
final class FileGroup {
  private static final String PENDING = ".pending-save.json";
  private static final int VERSION = 1;

  /** The pending file; {@code replaces} has the hash of each text that was there. */
  private record Pending(int version, Map<String, String> texts, Map<String, Bytes> replaces) {}

  private final Path folder;
  private final List<String> names;

  FileGroup(Path folder, List<String> names) {
    this.folder = folder;
    this.names = names;
  }

  /**
   * Returns the texts of the files that exist. Two equal readings prove that no save came between.
   */
  Map<String, String> read() {
    Map<String, String> texts = readOnce();
    for (Map<String, String> again = readOnce(); !again.equals(texts); again = readOnce()) {
      texts = again;
    }
    if (!texts.containsKey(PENDING)) {
      return texts;
    }
    Pending pending = parse(texts.get(PENDING));
    for (String name : names) {
      String text = texts.get(name);
      if (text != null
          && !text.equals(pending.texts().get(name))
          && !hash(text).equals(pending.replaces().get(name))) {
        throw new InvalidFileException(
            folder.resolve(name)
                + ": it was changed after a save was cut off; take what you need from "
                + PENDING
                + " beside it, and then delete "
                + PENDING);
      }
    }
    return pending.texts();
  }

  /** Replaces the files. The caller holds the lock, and has called {@link #read()} under it. */
  void write(Map<String, String> texts) {
    Map<String, String> old = readOnce();
    if (old.containsKey(PENDING)) {
      finish(parse(old.get(PENDING)).texts());
      old = readOnce();
    }
    if (!old.equals(texts)) {
      Map<String, Bytes> replaces = new TreeMap<>();
      old.forEach((name, text) -> replaces.put(name, hash(text)));
      DurableFiles.save(
          folder.resolve(PENDING),
          GoJson.write(StoredValues.store(new Pending(VERSION, texts, replaces))));
      finish(texts);
    }
  }

  private void finish(Map<String, String> texts) {
    for (String name : names) {
      String text = requireNonNull(texts.get(name));
      if (!text(name).equals(Optional.of(text))) {
        DurableFiles.save(folder.resolve(name), text);
      }
    }
    try {
      Files.delete(folder.resolve(PENDING));
      DurableFiles.syncFolder(folder);
    } catch (IOException e) {
      throw new InvalidFileException(
          folder.resolve(PENDING) + ": cannot delete it: " + DurableFiles.cause(e));
    }
  }

  private Pending parse(String text) {
    Document.Value root = Document.parseJson(folder.resolve(PENDING).toString(), text).root();
    if (root.get("version").unsigned(31).intValueExact() != VERSION) {
      throw root.error("a later release wrote this file; upgrade operations-gen");
    }
    names.forEach(name -> root.get("texts").get(name).text());
    root.get("replaces").fields();
    return root.as(Pending.class);
  }

  private Map<String, String> readOnce() {
    Map<String, String> texts = new TreeMap<>();
    Stream.concat(Stream.of(PENDING), names.stream())
        .forEach(name -> text(name).ifPresent(text -> texts.put(name, text)));
    return texts;
  }

  private Optional<String> text(String name) {
    try {
      return Optional.of(TextFiles.read(folder.resolve(name)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new InvalidFileException(
          folder.resolve(name) + ": cannot read it: " + DurableFiles.cause(e));
    }
  }

  private static Bytes hash(String text) {
    return Bytes.of(text.getBytes(UTF_8)).keccak256();
  }
}
