package dev.operationsgen.core.internal;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import dev.operationsgen.core.PlannedFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Compares two contracts, each of which is a file or the {@code Name@version} of a config. */
public final class Comparison {
  /** What a comparison found. The changes count only if no diagnostic is an error. */
  public record Result(List<ChainFamily.Change> changes, List<Diagnostic> diagnostics) {
    public boolean failed() {
      return diagnostics.stream().anyMatch(Diagnostic::isError);
    }
  }

  private record Side(ChainFamily family, ChainFamily.Origin origin) {}

  private final Request request;
  private final Families families = new Families();
  private final DiskInputs inputs = new DiskInputs();
  private final Diagnostics diagnostics = new Diagnostics();

  private Comparison(Request request) {
    this.request = request;
  }

  public static Result of(Request request, String older, String newer) {
    Comparison comparison = new Comparison(request);
    return new Result(comparison.compare(older, newer), comparison.diagnostics.all());
  }

  private List<ChainFamily.Change> compare(String older, String newer) {
    Optional<Side> before = find(older);
    Optional<Side> after = find(newer);
    if (before.isEmpty() || after.isEmpty()) {
      return List.of();
    }
    // A file has the default family, so the other side may know better.
    ChainFamily family =
        (before.get().family().name().equals(Families.DEFAULT) ? after : before)
            .orElseThrow()
            .family();
    return family.compare(before.get().origin(), after.get().origin(), inputs, diagnostics);
  }

  private Optional<Side> find(String word) {
    // What follows a colon names a contract in the file, and may have a source file before it.
    for (int end = word.length(); end > 0; end = word.lastIndexOf(':', end - 1)) {
      Path file = Path.of(word.substring(0, end)).toAbsolutePath().normalize();
      if (inputs.isFile(file)) {
        String contract = word.substring(Math.min(word.length(), end + 1));
        return Optional.of(new Side(families.byDefault(), new ChainFamily.Origin(file, contract)));
      }
    }
    if (word.matches("[\\w$]+@[^/]+")) {
      return inConfig(word);
    }
    diagnostics.error(
        Location.of(Path.of(word)),
        "no such file; give an ABI, an artifact, or a contract of the config such as Vault@1.0.0");
    return Optional.empty();
  }

  private Optional<Side> inConfig(String word) {
    Diagnostics found = new Diagnostics();
    List<ConfigFile> configs =
        new ConfigLoader(families, inputs, new Variables(request.variables(), inputs), found)
            .load(request.config());
    Set<String> known = new TreeSet<>();
    Set<Side> sides = new HashSet<>();
    for (ConfigFile config : configs) {
      for (ChainFamily family : config.family().stream().toList()) {
        for (PlannedFile file :
            family.plan(config.sections(), configs.get(0).sections(), inputs, found)) {
          known.add(file.name() + "@" + file.version());
          if (word.equals(file.name() + "@" + file.version())) {
            file.origin().ifPresent(origin -> sides.add(new Side(family, origin)));
          }
        }
      }
    }
    found.all().stream().filter(Diagnostic::isError).forEach(diagnostics::add);
    if (found.hasErrors()) {
      return Optional.empty();
    } else if (sides.size() != 1) {
      String name = word.substring(0, word.indexOf('@') + 1);
      List<String> versions = known.stream().filter(each -> each.startsWith(name)).toList();
      diagnostics.error(
          Location.of(request.config()),
          sides.size() > 1
              ? sides.size() + " contracts are " + word + "; name the file of one"
              : "it has no "
                  + word
                  + (versions.isEmpty()
                      ? Diagnostics.suggestion(word, known)
                      : "; it has " + String.join(", ", versions)));
      return Optional.empty();
    }
    return sides.stream().findAny();
  }
}
