package dev.operationsgen.core.internal;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.core.PlannedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** One run: load the config, plan, generate in memory, and only then write. */
public final class Generator {
  private final Request request;
  private final Diagnostics diagnostics = new Diagnostics();
  private final DiskInputs inputs = new DiskInputs();
  private final Map<Path, OutputFolder> folders = new LinkedHashMap<>();
  private final Map<String, PlannedFile> claimed = new HashMap<>();
  private final List<FileJob> jobs = new ArrayList<>();
  private final List<Path> configs = new ArrayList<>();

  private Generator(Request request) {
    this.request = request;
  }

  public static Outcome run(Request request) {
    return new Generator(request).run();
  }

  /** Returns where a config's files go, as far as that can be told despite any errors in it. */
  public static List<Path> outputFolders(Request request) {
    return new Generator(request)
        .load().stream()
            .map(config -> request.outputFolder().choose(request.config(), config.outputFolder()))
            .distinct()
            .toList();
  }

  private List<ConfigFile> load() {
    return new ConfigLoader(
            new Families(), inputs, new Variables(request.variables(), inputs), diagnostics)
        .load(request.config());
  }

  private Outcome run() {
    List<ConfigFile> files = load();
    for (ConfigFile config : files) {
      plan(config, files.get(0));
    }
    checkOnly();
    if (!jobs.isEmpty()) {
      OutputFolder ofRoot = folders.values().iterator().next();
      List<FileJob> due = new ArrayList<>();
      for (FileJob job : jobs) {
        if (request.force()
            || request.mode() == Request.Mode.CHECK
            || !job.acceptIfRecorded(ofRoot)) {
          due.add(job);
        }
      }
      if (!due.isEmpty()) {
        Workers.generate(due, request.progress());
      }
      addSharedFiles(ofRoot);
    }
    return finish();
  }

  private void addSharedFiles(OutputFolder folder) {
    Map<String, SharedFile> needed = new TreeMap<>();
    for (FileJob job : jobs) {
      for (Map.Entry<String, String> each : job.shared.entrySet()) {
        SharedFile earlier = needed.get(each.getKey());
        if (earlier == null || earlier.source().isEmpty()) {
          needed.put(
              each.getKey(),
              new SharedFile(each.getKey(), job.planned.location(), each.getValue()));
        } else if (!each.getValue().isEmpty() && !each.getValue().equals(earlier.source())) {
          diagnostics.error(
              job.planned.location(),
              job.planned.name()
                  + " needs "
                  + each.getKey()
                  + " with other content than the contract at "
                  + earlier.location());
        }
      }
    }
    for (SharedFile shared : needed.values()) {
      Optional<Path> file = claim(folder, shared);
      if (file.isPresent()) {
        FileJob job = new FileJob(shared, file.get(), folder, "", inputs);
        if (!shared.source().isEmpty()) {
          job.generate();
        } else if (!job.acceptIfRecorded(folder)) {
          diagnostics.error(Location.of(file.get()), "it has changed during the run; run again");
        }
        jobs.add(job);
      }
    }
  }

  private void plan(ConfigFile config, ConfigFile root) {
    configs.add(config.path());
    Path path = request.outputFolder().choose(request.config(), config.outputFolder());
    OutputFolder folder = folders.get(path);
    if (folder == null) {
      folder = new OutputFolder(path, request.config(), diagnostics);
      folders.put(path, folder);
    }
    if (config.family().isEmpty()) {
      return;
    }
    ChainFamily family = config.family().get();
    for (PlannedFile planned :
        family.plan(config.sections(), root.sections(), inputs, diagnostics)) {
      Optional<Path> file = claim(folder, planned);
      if (file.isPresent() && request.selects(planned)) {
        jobs.add(new FileJob(planned, file.get(), folder, BuildDigest.of(family), inputs));
      }
    }
  }

  private Optional<Path> claim(OutputFolder folder, PlannedFile planned) {
    Optional<Path> file = folder.resolve(planned.path());
    if (file.isEmpty()) {
      diagnostics.error(
          planned.location(), "'" + planned.path() + "' is not a path inside the output folder");
    } else {
      claim(file.get(), planned);
    }
    return file;
  }

  /** Case is ignored, as the file systems of macOS and Windows ignore it. */
  private void claim(Path file, PlannedFile planned) {
    PlannedFile earlier = claimed.putIfAbsent(file.toString().toLowerCase(Locale.ROOT), planned);
    if (earlier != null) {
      diagnostics.error(
          planned.location(),
          planned.name()
              + " "
              + planned.version()
              + " would be written to "
              + PathText.display(file)
              + ", as would "
              + earlier.name()
              + " "
              + earlier.version()
              + " ("
              + earlier.location()
              + "); remove one, or give it another package_name or version_path");
    }
  }

  private void checkOnly() {
    for (NamePattern pattern : request.only()) {
      List<String> names = claimed.values().stream().map(PlannedFile::name).toList();
      if (names.stream().noneMatch(pattern::matches) && !diagnostics.hasErrors()) {
        diagnostics.error(
            Location.of(request.config()),
            "--only '"
                + pattern.text()
                + "' matches no contract"
                + Diagnostics.suggestion(pattern.text(), names));
      }
    }
  }

  private void addDroppedFolders() {
    for (OutputFolder folder : List.copyOf(folders.values())) {
      for (Path earlier : folder.earlierNeighbours()) {
        if (!folders.containsKey(earlier) && !isAliasOfAFolder(earlier)) {
          folders.put(earlier, new OutputFolder(earlier, request.config(), diagnostics));
        }
      }
    }
  }

  private boolean isAliasOfAFolder(Path path) {
    try {
      for (Path folder : folders.keySet()) {
        if (Files.exists(folder) && Files.isSameFile(folder, path)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      return false;
    }
  }

  private Outcome finish() {
    List<Target> targets = new ArrayList<>();
    List<Path> leftOver = new ArrayList<>();
    List<Path> manifests = new ArrayList<>();
    FileChanges changes = new FileChanges();
    for (FileJob job : jobs) {
      Optional<Target> target = job.finish(request, changes, diagnostics);
      if (target.isPresent()) {
        targets.add(target.get());
      }
    }
    if (!diagnostics.hasErrors()) {
      List<Path> current = List.copyOf(folders.keySet());
      addDroppedFolders();
      for (OutputFolder folder : folders.values()) {
        boolean complete = request.only().isEmpty();
        leftOver.addAll(
            folder.finish(
                configs, complete ? current : List.copyOf(folders.keySet()), complete, changes));
        manifests.add(folder.manifestFile());
      }
      if (request.mode() == Request.Mode.WRITE) {
        changes.apply(diagnostics);
      }
    }
    if (diagnostics.hasErrors()) {
      targets.clear();
      leftOver.clear();
    }
    return new Outcome(
        targets,
        leftOver,
        List.copyOf(folders.keySet()),
        manifests,
        configs,
        diagnostics.all(),
        inputs);
  }
}
