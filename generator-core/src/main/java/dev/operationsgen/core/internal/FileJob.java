package dev.operationsgen.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.PlannedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes one planned file from "is it up to date?" to the change that makes it so. */
final class FileJob {
  private final PlannedFile planned;
  private final Path file;
  private final OutputFolder folder;
  private final String generator;
  private final DiskInputs inputs;
  private final String sources;
  private final Diagnostics own = new Diagnostics();
  private @Nullable Target target;
  private Manifest.@Nullable Output output;

  FileJob(
      PlannedFile planned, Path file, OutputFolder folder, String generator, DiskInputs inputs) {
    this.planned = planned;
    this.file = file;
    this.folder = folder;
    this.generator = generator;
    this.inputs = inputs;
    this.sources = sources();
    // Noted so that watch restores an output which is edited or deleted.
    inputs.isFile(file);
  }

  /** Takes the file as it is if the manifest shows that nothing has changed. */
  boolean acceptIfRecorded() {
    Manifest.Output recorded = folder.recorded(planned.path());
    if (recorded == null
        || !recorded.sources().equals(sources)
        || !recorded.digest().equals(Digest.of(file))) {
      return false;
    }
    target = new Target(planned, file, Target.State.UP_TO_DATE, Optional.empty());
    output = recorded;
    return true;
  }

  void generate() {
    Optional<PlannedFile.Content> content = planned.generate(inputs, own);
    if (content.isEmpty()) {
      return;
    }
    String text = Target.textOf(content.get());
    target = new Target(planned, file, compare(text), content);
    // A file with warnings is generated each time, so that they keep showing. So is one whose
    // inputs changed under our hands.
    boolean reusable = own.all().isEmpty() && sources.equals(sources());
    output = new Manifest.Output(Digest.of(text), reusable ? sources : "");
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
      folder
          .whyNotOurs(planned.path(), file)
          .ifPresent(why -> diagnostics.error(planned.location(), why));
    }
    if (target.isChanged()) {
      changes.write(file, target.text().getBytes(UTF_8));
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

  private String sources() {
    List<Manifest.Digested> digests = new ArrayList<>();
    for (Path input : planned.inputs()) {
      String digest = inputs.isFile(input) ? Digest.of(input) : Digest.UNREADABLE;
      digests.add(new Manifest.Digested(digest, String.valueOf(input.getFileName())));
    }
    return Manifest.sources(generator, Digest.of(planned.settings()), digests);
  }
}
