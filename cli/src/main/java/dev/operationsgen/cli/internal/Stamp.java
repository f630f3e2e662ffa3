package dev.operationsgen.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.internal.DiskInputs;
import dev.operationsgen.core.internal.FileChanges;
import dev.operationsgen.core.internal.Outcome;
import dev.operationsgen.core.internal.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Leaves the launcher what it needs to answer the same command without a JVM: how every path that
 * the run has looked at stands in the file system. A path's time of change cannot be set back, so a
 * later edit shows even if its size and its time of modification are restored.
 *
 * <p>{@code bin/unchanged.bash} reads the file, whose parts each end with a NUL.
 */
final class Stamp {
  static final String PROPERTY = "operationsgen.stamp";

  /** A file system's clock may stand still for this long, and two changes then get one time. */
  private static final Duration TICK = Duration.ofMillis(11);

  private static final Duration TICK_OF_WHOLE_SECONDS = Duration.ofSeconds(3);
  private static final Duration KEPT = Duration.ofDays(30);

  private final Instant start = Instant.now();
  private final StringBuilder absent = new StringBuilder();
  private final StringBuilder present = new StringBuilder();
  private final StringBuilder listing = new StringBuilder();

  /**
   * Saves it, if the launcher has named a file and the run has nothing to warn of.
   *
   * @param output what the command prints when nothing has changed
   * @param staged for the hook, the paths that must not differ from git's index
   */
  void save(Outcome outcome, String output, Collection<String> staged) {
    String file = System.getProperty(PROPERTY);
    if (file == null
        || !outcome.diagnostics().isEmpty()
        || !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))) {
      return;
    }
    try {
      StringBuilder variables = new StringBuilder();
      for (Map.Entry<String, String> each : outcome.inputs().variables().entrySet()) {
        if (!each.getKey().matches("\\w+")) {
          return;
        }
        addLine(variables, each.getKey() + "=" + each.getValue());
      }
      StringBuilder inGit = new StringBuilder();
      for (String path : staged) {
        addLine(inGit, path);
      }
      if (addPaths(outcome)) {
        write(
            Path.of(file),
            String.join(
                "\0",
                Path.of("").toAbsolutePath().toString(),
                variables,
                absent,
                present,
                listing,
                inGit,
                output,
                ""));
      }
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      // Without a stamp the next run is only slower.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether the listing is certain to show each path as the run has read or left it. */
  private boolean addPaths(Outcome outcome) throws IOException, InterruptedException {
    Set<Path> outputs = outputsOf(outcome);
    Instant settled = Instant.MIN;
    for (Path output : outputs) {
      Instant own = add(output);
      settled = own.isAfter(settled) ? own : settled;
    }
    for (Path input : outcome.inputs().paths()) {
      boolean isRead = !outputs.contains(input) || outcome.inputs().listedFolders().contains(input);
      if (isRead && (add(input).isAfter(start) || outcome.inputs().hasChanged(input))) {
        return false;
      }
    }
    if (add(Path.of(System.getProperty("java.class.path"))).isAfter(start)) {
      return false;
    }
    // Once the outputs' times have passed, an edit changes them. What came before is read here.
    Instant now = Instant.now();
    if (settled.isAfter(now.plus(TICK))) {
      return false;
    } else if (settled.isAfter(now)) {
      Thread.sleep(Duration.between(now, settled).toMillis() + 1);
    }
    for (Target target : outcome.targets()) {
      if (!target.isOnDisk()) {
        return false;
      }
    }
    return true;
  }

  /** Returns the generated files, the manifests, and the folders in which a file may be added. */
  private static Set<Path> outputsOf(Outcome outcome) {
    Set<Path> outputs = new HashSet<>(outcome.folders());
    outputs.addAll(outcome.manifests());
    for (Target target : outcome.targets()) {
      Path path = target.file();
      while (path != null && outputs.add(path)) {
        path = path.getParent();
      }
    }
    return outputs;
  }

  /** Lists a path as {@code stat} does, and returns the time from which a change would show. */
  private Instant add(Path path) throws IOException {
    if (!Files.exists(path)) {
      addLine(absent, path.toString());
      return Instant.MIN;
    }
    Map<String, Object> facts = Files.readAttributes(path, "unix:ino,size,lastModifiedTime,ctime");
    Instant modified = ((FileTime) requireNonNull(facts.get("lastModifiedTime"))).toInstant();
    Instant changed = ((FileTime) requireNonNull(facts.get("ctime"))).toInstant();
    addLine(present, path.toString());
    addLine(
        listing,
        facts.get("ino")
            + " "
            + facts.get("size")
            + " "
            + seconds(modified)
            + " "
            + seconds(changed));
    return changed.plus(
        changed.equals(changed.truncatedTo(ChronoUnit.SECONDS)) ? TICK_OF_WHOLE_SECONDS : TICK);
  }

  private static String seconds(Instant time) {
    return time.getEpochSecond()
        + "."
        + Integer.toString(1_000_000_000 + time.getNano()).substring(1);
  }

  private static void addLine(StringBuilder lines, String line) throws IOException {
    // A name that this locale cannot spell would be taken for another, which is absent.
    if (line.indexOf('\n') >= 0 || line.indexOf(0xFFFD) >= 0) {
      throw new IOException("the launcher cannot read it");
    }
    lines.append(line).append('\n');
  }

  private void write(Path file, String text) throws IOException {
    Path folder = requireNonNull(file.getParent());
    if (!Files.exists(file)) {
      Files.createDirectories(folder);
      for (Path other : new DiskInputs().list(folder)) {
        if (Files.getLastModifiedTime(other).toInstant().isBefore(start.minus(KEPT))) {
          Files.deleteIfExists(other);
        }
      }
    }
    FileChanges changes = new FileChanges();
    changes.write(file, text.getBytes(UTF_8));
    changes.apply(new Diagnostics());
  }
}
