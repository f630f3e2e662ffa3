package dev.operationsgen.solana.internal.config;

import dev.operationsgen.core.ChainFamily;
import dev.operationsgen.core.ConfigNode;
import dev.operationsgen.java.internal.ConfigKeys;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One config file, as this family reads it.
 *
 * @param javaPackage the prefix of every package; may be empty
 */
public record SolanaConfig(
    List<Path> idlFolders,
    List<Path> programFolders,
    String javaPackage,
    boolean catchAllLast,
    List<ProgramEntry> entries) {
  /** After an error in a path it has no entries, since a failed search would be no news. */
  public static SolanaConfig read(ChainFamily.Sections sections) {
    ConfigNode input = sections.input();
    ConfigNode output = sections.output();
    input.allowKeys(List.of("idl_base_path", "program_base_path"));
    // An included file gets the keys of an EVM config that includes it.
    output.allowKeys(
        List.of("base_path", "java_package", "catch_all_last", "shared_types", "enums"));
    List<Path> idls = new ArrayList<>();
    List<Path> programs = new ArrayList<>();
    boolean isValid = ConfigKeys.addPaths(input.get("idl_base_path"), idls);
    isValid &= ConfigKeys.addPaths(input.get("program_base_path"), programs);
    List<ProgramEntry> entries =
        sections.contracts().items().stream()
            .flatMap(entry -> ProgramEntry.read(entry).stream())
            .toList();
    return new SolanaConfig(
        idls,
        programs,
        ConfigKeys.javaPackage(output),
        output.get("catch_all_last").flag().orElse(false),
        isValid ? entries : List.of());
  }
}
