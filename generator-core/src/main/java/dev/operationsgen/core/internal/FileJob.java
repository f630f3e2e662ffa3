package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.PlannedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes one planned file from "is it up to date?" to the change that makes it so. */
final class FileJob {
  /** The manifest's lines for a path that generating looked at, and for a shared file. */
  private static final String LOOKED = "  looked ";

  private static final String SHARES = "  shares ";

  final PlannedFile planned;

  /** The shared files that it needs, with their texts if it was generated. */
  final Map<String, String> shared = new TreeMap<>();

  private final Path file;
  private final OutputFolder folder;
  private final DiskInputs inputs;
  private final String sources;
  private final Diagnostics own = new Diagnostics();
  private byte[] bytes = {};
  private @Nullable Target target;
  private Manifest.@Nullable Output output;

  FileJob(
      PlannedFile planned, Path file, OutputFolder folder, String generator, DiskInputs inputs) {
    this.planned = planned;
    this.file = file;
    this.folder = folder;
    this.inputs = inputs;
    List<Manifest.Digested> digests = new ArrayList<>();
    for (Path input : planned.inputs()) {
      digests.add(
          new Manifest.Digested(inputs.digestOf(input), String.valueOf(input.getFileName())));
    }
    this.sources =
        planned instanceof SharedFile
            ? ""
            : Manifest.sources(generator, Digest.of(planned.settings()), digests);
    // Noted so that watch restores an output which is edited or deleted.
    inputs.isFile(file);
  }

  /** Takes the file as it is if the manifest shows that nothing has changed. */
  boolean acceptIfRecorded(OutputFolder ofShared) {
    Manifest.Output recorded = folder.recorded(planned.path());
    if (recorded == null
        || !recorded.sources().startsWith(sources)
        || !folder.isAsRecorded(planned.path())) {
      return false;
    }
    Map<String, String> needed = new HashMap<>();
    for (String line : recorded.sources().substring(sources.length()).split("\n", -1)) {
      if (line.startsWith(SHARES) && ofShared.isAsRecorded(line.substring(SHARES.length()))) {
        needed.put(line.substring(SHARES.length()), "");
      } else if (!line.isEmpty() && !isStillSo(line)) {
        return false;
      }
    }
    shared.putAll(needed);
    target =
        new Target(planned, file, Target.State.UP_TO_DATE, Optional.empty(), recorded.digest());
    output = recorded;
    return true;
  }

  private boolean isStillSo(String line) {
    int space = line.indexOf(' ', LOOKED.length());
    return line.startsWith(LOOKED)
        && space > 0
        && line.indexOf('\0') < 0
        && inputs
            .digestOf(PathText.resolve(folder.path(), line.substring(space + 1)))
            .equals(line.substring(LOOKED.length(), space));
  }

  void generate() {
    Lookups lookups = new Lookups(inputs);
    Optional<PlannedFile.Content> content = planned.generate(lookups, own, shared::put);
    if (content.isEmpty()) {
      return;
    }
    String text = Target.textOf(content.get());
    bytes = text.getBytes(UTF_8);
    String digest = Digest.of(bytes);
    target = new Target(planned, file, compare(text), content, digest);
    // A file with warnings is generated each time, so that they keep showing. So is one whose
    // inputs changed under our hands.
    boolean reusable = own.all().isEmpty();
    StringBuilder lines = new StringBuilder(sources);
    for (Map.Entry<Path, String> seen : lookups.digests().entrySet()) {
      reusable &= !inputs.hasChanged(seen.getKey());
      if (!planned.inputs().contains(seen.getKey())) {
        String path = Printable.of(PathText.relative(folder.path(), seen.getKey()));
        lines.append(LOOKED).append(seen.getValue()).append(' ').append(path).append('\n');
      }
    }
    for (String path : shared.keySet()) {
      lines.append(SHARES).append(Printable.of(path)).append('\n');
    }
    output = new Manifest.Output(digest, reusable ? lines.toString() : "");
  }

  Optional<Target> finish(Request request, FileChanges changes, Diagnostics diagnostics) {
    for (Diagnostic diagnostic : own.all()) {
      diagnostics.add(diagnostic);
    }
    if (target == null || output == null) {
      if (!diagnostics.hasErrors()) {
        diagnostics.error(
            planned.location(),
            planned.name() + " was not generated, and its chain family gave no reason");
      }
      return Optional.empty();
    }
    if (target.state() == Target.State.STALE
        && !request.force()
        && request.mode() != Request.Mode.CHECK) {
      Optional<String> why = folder.whyNotOurs(planned.path(), file);
      Optional<Path> other = folder.otherOwner(planned.path());
      if (why.isPresent()) {
        diagnostics.error(planned.location(), why.get());
      } else if (other.isPresent()) {
        diagnostics.warning(
            planned.location(),
            PathText.display(file)
                + " is generated by "
                + PathText.display(other.get())
                + " too, and each replaces the other's");
      }
    }
    if (target.isChanged()) {
      changes.write(file, bytes);
    }
    folder.record(planned.path(), output);
    return Optional.of(target);
  }

  private Target.State compare(String text) {
    if (!Files.exists(file)) {
      return Target.State.MISSING;
    }
    try {
      // Git may have checked the file out with CRLF.
      boolean same =
          Files.size(file) <= 4L * text.length()
              && new String(Files.readAllBytes(file), UTF_8).replace("\r\n", "\n").equals(text);
      return same ? Target.State.UP_TO_DATE : Target.State.STALE;
    } catch (IOException e) {
      return Target.State.STALE;
    }
  }
}
