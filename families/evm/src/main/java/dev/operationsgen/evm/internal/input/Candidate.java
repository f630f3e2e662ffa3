package dev.operationsgen.evm.internal.input;

import dev.operationsgen.core.NamePattern;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A contract that compiler output holds.
 *
 * @param sourceFile such as {@code src/A.sol}; empty while it is not known
 * @param key its key in a file of several contracts; else empty
 */
record Candidate(String name, String sourceFile, Path file, String key) {
  /**
   * Takes the name from {@code Token.json}, Foundry's {@code Token.0.8.20.json} or solcjs's {@code
   * A_sol_Token.abi}.
   */
  static Candidate namedAfter(Path file) {
    String fileName = String.valueOf(file.getFileName());
    String name =
        fileName.indexOf('.') < 0 ? fileName : fileName.substring(0, fileName.indexOf('.'));
    int split = fileName.endsWith(".abi") ? name.lastIndexOf("_sol_") : -1;
    return new Candidate(split < 0 ? name : name.substring(split + "_sol_".length()), "", file, "");
  }

  /** A source file matches by its whole path or by the end of it. */
  boolean matches(String sourcePattern, String namePattern) {
    return new NamePattern(namePattern).matches(name)
        && (sourcePattern.isEmpty()
            || new NamePattern(sourcePattern).matches(sourceFile)
            || (!sourcePattern.contains("*") && sourceFile.endsWith("/" + sourcePattern)));
  }

  /**
   * Returns where the bytecode of a bare ABI may be: beside a {@code .abi} file, or in a bytecode
   * folder.
   */
  List<Path> bytecodeFiles(List<Path> bytecodeFolders) {
    String fileName = String.valueOf(file.getFileName());
    String bin = AbiFolders.stem(fileName) + ".bin";
    List<Path> files =
        new ArrayList<>(fileName.endsWith(".abi") ? List.of(file.resolveSibling(bin)) : List.of());
    for (Path folder : bytecodeFolders) {
      files.add(folder.resolve(bin));
    }
    return files;
  }

  /** Returns the {@code Token.bin} of {@code Token.json} or {@code Token.abi.json}. */
  static Path binBeside(Path file) {
    return file.resolveSibling(
        String.valueOf(file.getFileName()).replaceFirst("(\\.abi)?(\\.\\w+)?$", ".bin"));
  }

  String qualifiedName() {
    return sourceFile.isEmpty() ? name : sourceFile + ":" + name;
  }
}
