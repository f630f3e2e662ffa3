package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Inputs;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.EvmConfig;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** The {@code abi/} and {@code bytecode/} layout: a folder per version, a file per contract. */
final class AbiFolders {
  private final EvmConfig.InputFolders folders;
  private final Inputs inputs;

  AbiFolders(EvmConfig.InputFolders folders, Inputs inputs) {
    this.folders = folders;
    this.inputs = inputs;
  }

  Source locate(ContractConfig entry) throws BadInput {
    if (folders.abi().isEmpty()) {
      throw new BadInput(
          entry.location(),
          "nothing says where the ABI of "
              + entry.name()
              + " is; set input.abi_base_path or input.artifacts_path");
    }
    boolean explicit = entry.abiFile().isPresent();
    Optional<String> given = entry.abiFile().pathText();
    if (explicit && given.isEmpty()) {
      return Source.missing(entry.name());
    }
    String name = given.orElse(entry.packageNameFor(entry.name()) + ".json");
    Location location = explicit ? entry.abiFile().location() : entry.location();
    List<Path> wanted = places(folders.abi(), entry.versionPath() + "/" + name, location);
    Optional<Path> abi = find(wanted, !explicit, location);
    if (abi.isEmpty()) {
      throw new BadInput(
          location,
          "ABI file of "
              + entry.name()
              + " not found: "
              + show(wanted)
              + suggestionFor(wanted.get(0)));
    }
    if (entry.omitDeploy()) {
      return new Source(entry.name(), abi, "", Optional.empty(), "");
    }
    String binName = stem(explicit ? name : String.valueOf(abi.get().getFileName())) + ".bin";
    List<Path> bins = places(folders.bytecode(), entry.versionPath() + "/" + binName, location);
    Optional<Path> bytecode = find(bins, true, location);
    String lookedFor = "";
    if (bytecode.isEmpty()) {
      lookedFor =
          bins.isEmpty()
              ? "input.bytecode_base_path is not set"
              : "bytecode file not found: " + show(bins);
    }
    return new Source(entry.name(), abi, "", bytecode, lookedFor);
  }

  private Optional<Path> find(List<Path> wanted, boolean loosely, Location location)
      throws BadInput {
    for (Path file : wanted) {
      if (inputs.isFile(file)) {
        return Optional.of(file);
      }
    }
    for (Path file : loosely ? wanted : List.<Path>of()) {
      List<Path> near = new ArrayList<>();
      for (Path sibling : siblings(file)) {
        if (Words.loose(String.valueOf(sibling.getFileName()))
            .equals(Words.loose(String.valueOf(file.getFileName())))) {
          near.add(sibling);
        }
      }
      if (near.size() > 1) {
        throw new BadInput(
            location,
            show(List.of(file))
                + " is missing, and several files are like it: "
                + show(near)
                + "; choose one with abi_file");
      }
      if (near.size() == 1) {
        return Optional.of(near.get(0));
      }
    }
    return Optional.empty();
  }

  /** Suggests a file beside a missing one, or a folder beside a missing folder. */
  String suggestionFor(Path missing) {
    Path folder = missing.getParent();
    Path wrong = folder == null || inputs.isFolder(folder) ? missing : folder;
    List<String> names =
        siblings(wrong).stream().map(path -> String.valueOf(path.getFileName())).toList();
    return (wrong.equals(missing) ? "" : " (there is no folder " + wrong.getFileName() + ")")
        + Diagnostics.suggestion(String.valueOf(wrong.getFileName()), names);
  }

  private List<Path> siblings(Path file) {
    try {
      return file.getParent() == null ? List.of() : inputs.list(file.getParent());
    } catch (IOException e) {
      return List.of();
    }
  }

  private static List<Path> places(List<Path> bases, String relative, Location location)
      throws BadInput {
    List<Path> places = new ArrayList<>();
    for (Path base : bases) {
      places.add(below(base, relative, location));
    }
    return places;
  }

  static Path below(Path folder, String relative, Location location) throws BadInput {
    try {
      return folder.resolve(relative).normalize();
    } catch (InvalidPathException e) {
      throw new BadInput(location, "'" + relative + "' is not a valid path here: " + e.getReason());
    }
  }

  static String stem(String fileName) {
    int dot = fileName.lastIndexOf('.');
    return dot > fileName.lastIndexOf('/') ? fileName.substring(0, dot) : fileName;
  }

  static String show(List<Path> paths) {
    StringJoiner shown = new StringJoiner(", ");
    for (Path path : paths) {
      shown.add(Location.of(path).toString());
    }
    return shown.toString();
  }
}
