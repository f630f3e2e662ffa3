package dev.operationsgen.runtime.deployment.internal.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.Document;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One contract of a compiler's output.
 *
 * @param file where it was found
 * @param source its source file, as the compiler knew it
 * @param metadata the compiler's, or missing
 * @param buildInfo the file that has the compiler's input, if any has
 */
record Artifact(
    Path file,
    String source,
    String name,
    Template creation,
    Template runtime,
    JsonNode metadata,
    Optional<Path> buildInfo) {
  /** What a service needs to compile it again. */
  record Input(ObjectNode standardJson, String compilerVersion) {}

  /**
   * Returns its compiler's input.
   *
   * @param isWhole whether the build's other sources go in too, on which the optimizer can depend
   */
  Input input(boolean isWhole) {
    JsonNode info =
        buildInfo
            .map(path -> Document.readJson(path).root().json())
            .orElse(MissingNode.getInstance());
    String version =
        metadata.at("/compiler/version").asText(info.path("solcLongVersion").asText(""));
    String language = metadata.path("language").asText(info.at("/input/language").asText(""));
    if (!language.equals("Solidity")
        || !version.matches("\\d+\\.\\d+\\.\\d+[\\w.-]*\\+commit\\.\\p{XDigit}+.*")) {
      throw new OperationException(file + " is not the output of solc with its full version");
    }
    ObjectNode input = JsonNodeFactory.instance.objectNode().put("language", language);
    ObjectNode sources = input.putObject("sources");
    if (buildInfo.isPresent()) {
      info.at("/input/sources").properties().stream()
          .filter(
              each ->
                  isWhole
                      || metadata.isMissingNode()
                      || metadata.path("sources").has(each.getKey()))
          .forEach(
              each ->
                  sources.putObject(each.getKey()).set("content", each.getValue().path("content")));
      input
          .withObjectProperty("settings")
          .setAll(info.path("input").withObjectProperty("settings"));
    } else {
      metadata
          .path("sources")
          .properties()
          .forEach(
              each ->
                  sources
                      .putObject(each.getKey())
                      .put("content", text(each.getKey(), each.getValue())));
      input.set("settings", settingsInMetadata());
    }
    return new Input(input, version.replaceFirst("(\\+commit\\.\\p{XDigit}+).*", "$1"));
  }

  private JsonNode settingsInMetadata() {
    ObjectNode settings = JsonNodeFactory.instance.objectNode();
    metadata
        .path("settings")
        .properties()
        .forEach(each -> settings.set(each.getKey(), each.getValue()));
    settings.remove(List.of("compilationTarget", "libraries"));
    for (Map.Entry<String, JsonNode> library : metadata.at("/settings/libraries").properties()) {
      int colon = library.getKey().lastIndexOf(':');
      settings
          .withObjectProperty("libraries")
          .withObjectProperty(library.getKey().substring(0, Math.max(0, colon)))
          .set(library.getKey().substring(colon + 1), library.getValue());
    }
    settings
        .putObject("outputSelection")
        .putObject("*")
        .putArray("*")
        .add("abi")
        .add("evm.bytecode")
        .add("evm.deployedBytecode")
        .add("metadata");
    return settings;
  }

  /** Only a file with the hash that the compiler has noted is ever published. */
  private String text(String path, JsonNode noted) {
    List<String> found = new ArrayList<>();
    Optional.of(noted.path("content"))
        .filter(JsonNode::isTextual)
        .ifPresent(content -> found.add(content.asText()));
    for (Path folder = DurableFiles.folderOf(file); folder != null; folder = folder.getParent()) {
      read(folder, path).or(readIn(folder, path)).ifPresent(found::add);
    }
    return found.stream()
        // Foundry compiles a file with its line ends changed.
        .flatMap(text -> Stream.of(text, text.replace("\r\n", "\n")))
        .filter(
            text ->
                Bytes.utf8(text)
                    .keccak256()
                    .toHex()
                    .equalsIgnoreCase(noted.path("keccak256").asText()))
        .findFirst()
        .orElseThrow(
            () ->
                new OperationException(
                    Printable.of(path)
                        + (found.isEmpty()
                            ? " is in no folder above " + file
                            : " has been edited since " + file + " was built")
                        + "; check out the sources that were deployed"));
  }

  private static Supplier<Optional<String>> readIn(Path folder, String path) {
    return () -> read(folder.resolve("node_modules"), path);
  }

  private static Optional<String> read(Path folder, String path) {
    try {
      Path source = folder.resolve(path);
      return Files.isRegularFile(source)
          ? Optional.of(new String(Files.readAllBytes(source), UTF_8))
          : Optional.empty();
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }
}
