package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What one config last wrote to one output folder. Each config has a manifest file of its own, so
 * configs that share a folder need no lock.
 *
 * @param configs the config, then its includes, relative to the output folder
 * @param otherFolders the config's other output folders, so that one which it drops is cleared
 * @param outputs by path below the output folder
 */
record Manifest(
    List<Digested> configs, List<String> otherFolders, SortedMap<String, Output> outputs) {
  private static final String TITLE = "operations-gen manifest ";
  private static final int VERSION = 1;
  private static final String PREFIX = ".operations-gen-";
  private static final String SUFFIX = ".manifest";
  private static final int MAX_BYTES = 64 << 20;

  record Digested(String digest, String name) {}

  /**
   * One generated file.
   *
   * @param sources the lines that give what it was generated from; empty if it must be generated
   *     again
   */
  record Output(String digest, String sources) {}

  static Manifest empty() {
    return new Manifest(List.of(), List.of(), new TreeMap<>());
  }

  static Path fileFor(Path config, Path folder) {
    return folder.resolve(
        PREFIX + Digest.of(PathText.relative(folder, config)).substring(0, 8) + SUFFIX);
  }

  static boolean isManifest(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.startsWith(PREFIX) && name.endsWith(SUFFIX);
  }

  static String sources(String generator, String settings, List<Digested> inputs) {
    StringBuilder lines = new StringBuilder();
    lines
        .append("  generator ")
        .append(generator)
        .append("\n  settings ")
        .append(settings)
        .append('\n');
    for (Digested input : inputs) {
      line(lines, "  input", input.digest(), input.name());
    }
    return lines.toString();
  }

  /** Reads what can be read: a lost or damaged manifest costs one regeneration and nothing else. */
  static Manifest read(Path file, Diagnostics diagnostics) {
    String[] lines;
    try {
      lines = new DiskInputs().read(file, MAX_BYTES).replace("\r", "").split("\n", -1);
    } catch (IOException e) {
      return empty();
    }
    if (!lines[0].equals(TITLE + VERSION) && lines[0].matches(TITLE + "[1-9][0-9]*")) {
      diagnostics.error(
          new Location(file, 1, 1),
          "a later release of operations-gen wrote this manifest; upgrade, or delete the file");
      return empty();
    }
    List<Digested> configs = new ArrayList<>();
    List<String> otherFolders = new ArrayList<>();
    SortedMap<String, Output> outputs = new TreeMap<>();
    for (int i = 0; i < lines.length; i++) {
      String[] words = lines[i].split(" ", 3);
      if (words.length == 3 && words[0].equals("config")) {
        configs.add(new Digested(words[1], words[2]));
      } else if (lines[i].startsWith("folder ") && lines[i].indexOf('\0') < 0) {
        otherFolders.add(lines[i].substring("folder ".length()));
      } else if (words.length == 3 && words[0].equals("output")) {
        StringBuilder sources = new StringBuilder();
        for (int next = i + 1; next < lines.length && lines[next].startsWith("  "); next++) {
          sources.append(lines[next]).append('\n');
        }
        outputs.put(words[2], new Output(words[1], sources.toString()));
      }
    }
    return new Manifest(configs, otherFolders, outputs);
  }

  byte[] toBytes() {
    StringBuilder text = new StringBuilder(TITLE + VERSION + "\n");
    for (Digested config : configs) {
      line(text, "config", config.digest(), config.name());
    }
    for (String folder : otherFolders) {
      text.append("folder ").append(Printable.of(folder)).append('\n');
    }
    for (Map.Entry<String, Output> output : outputs.entrySet()) {
      line(text, "output", output.getValue().digest(), output.getKey());
      text.append(output.getValue().sources());
    }
    return text.toString().getBytes(UTF_8);
  }

  private static void line(StringBuilder out, String kind, String digest, String name) {
    out.append(kind).append(' ').append(digest).append(' ').append(Printable.of(name)).append('\n');
  }
}
