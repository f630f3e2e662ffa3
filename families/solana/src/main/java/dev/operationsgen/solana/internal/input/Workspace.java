package dev.operationsgen.solana.internal.input;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.core.Inputs;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.Namespace;
import dev.operationsgen.java.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs of a project, as the keys of a first config. */
public record Workspace(Map<String, String> input, List<Map<String, String>> contracts) {
  private static final List<String> USUAL = List.of("target/idl", "idl", "idls", ".");

  /** Looks at a file, or in the usual folders below one. Its paths are relative to the project. */
  public static Optional<Workspace> find(Path project, Path start, Inputs inputs)
      throws IOException {
    if (inputs.isFile(start)) {
      return of(project, List.of(start), inputs);
    }
    for (String usual : USUAL) {
      Optional<Workspace> found =
          of(project, IdlFiles.in(start.resolve(usual).normalize(), inputs), inputs);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<Workspace> of(Path project, List<Path> files, Inputs inputs) {
    List<Path> idls = files.stream().filter(file -> isIdl(file, inputs)).toList();
    if (idls.isEmpty()) {
      return Optional.empty();
    }
    Path folder = requireNonNull(idls.get(0).getParent());
    Map<String, String> input =
        new LinkedHashMap<>(Map.of("idl_base_path", relative(project, folder)));
    Optional<Path> binaries =
        Stream.of(folder.resolveSibling("deploy"), folder.resolveSibling("lib"), folder)
            .filter(each -> idls.stream().anyMatch(idl -> hasBinary(each, idl, inputs)))
            .findFirst();
    binaries.ifPresent(found -> input.put("program_base_path", relative(project, found)));
    Namespace names = new Namespace(List.of(), true);
    List<Map<String, String>> contracts = new ArrayList<>();
    for (Path idl : idls) {
      String name = names.allot(IdlFiles.nameOf(idl));
      Map<String, String> keys = new LinkedHashMap<>(Map.of("contract_name", name));
      keys.put("version", "1.0.0");
      if (!idl.endsWith(Words.snake(name) + ".json")) {
        keys.put("idl_file", String.valueOf(idl.getFileName()));
      }
      if (binaries.isPresent() && !hasBinary(binaries.get(), idl, inputs)) {
        keys.put("omit_deploy", "true");
      }
      contracts.add(keys);
    }
    return Optional.of(new Workspace(input, contracts));
  }

  private static boolean hasBinary(Path folder, Path idl, Inputs inputs) {
    return inputs.isFile(folder.resolve(IdlFiles.stemOf(idl) + ".so"));
  }

  /** A damaged file in a folder of IDLs is listed, so that generating reports it. */
  private static boolean isIdl(Path file, Inputs inputs) {
    try {
      return IdlFiles.isIdl(file, inputs);
    } catch (BadInput e) {
      return file.toString().matches(".*[/\\\\]idls?[/\\\\][^/\\\\]*\\.json");
    }
  }

  private static String relative(Path project, Path folder) {
    return project.equals(folder) ? "." : project.relativize(folder).toString().replace('\\', '/');
  }
}
