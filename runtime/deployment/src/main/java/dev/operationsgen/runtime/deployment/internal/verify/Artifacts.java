package dev.operationsgen.runtime.deployment.internal.verify;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The contracts in Foundry's, Hardhat's or solc's output that come with a way to their source. */
final class Artifacts {
  private final List<Artifact> all = new ArrayList<>();

  Artifacts(List<Path> places) {
    for (Path place : places) {
      try (Stream<Path> files = Files.walk(place, FileVisitOption.FOLLOW_LINKS)) {
        files
            .filter(file -> file.toString().endsWith(".json") && Files.isRegularFile(file))
            .sorted()
            .forEach(this::read);
      } catch (IOException e) {
        throw Fault.at(
            Position.of(place), "cannot read the compiler's output: " + DurableFiles.cause(e));
      } catch (UncheckedIOException e) {
        throw Fault.at(
            Position.of(place),
            "cannot read the compiler's output: "
                + DurableFiles.cause(requireNonNull(e.getCause())));
      }
    }
    // Build-info has the sources themselves, while those on disk may have changed.
    all.sort(Comparator.comparing(artifact -> artifact.buildInfo().isEmpty()));
  }

  private void read(Path file) {
    JsonNode json = Document.readJson(file).root().json();
    // Hardhat 3 keeps a build's input beside its output.
    Path input =
        file.resolveSibling(
            String.valueOf(file.getFileName()).replaceFirst("\\.output\\.json$", ".json"));
    if (json.has("output")
        && (json.path("input").isObject() || (!input.equals(file) && Files.exists(input)))) {
      addAll(
          file,
          json.at("/output/contracts"),
          Optional.of(input.equals(file) || json.has("input") ? file : input));
    } else if (json.path("contracts").isObject()) {
      addAll(file, json.path("contracts"), Optional.empty());
    } else {
      JsonNode metadata =
          metadataOf(
              file, json.has("rawMetadata") ? json.path("rawMetadata") : json.path("metadata"));
      for (Map.Entry<String, JsonNode> target :
          metadata.at("/settings/compilationTarget").properties()) {
        all.add(
            new Artifact(
                file,
                target.getKey(),
                target.getValue().asText(),
                Template.of(json.path("bytecode")),
                Template.of(json.path("deployedBytecode")),
                metadata,
                Optional.empty()));
      }
    }
  }

  private void addAll(Path file, JsonNode contracts, Optional<Path> buildInfo) {
    for (Map.Entry<String, JsonNode> source : contracts.properties()) {
      for (Map.Entry<String, JsonNode> contract : source.getValue().properties()) {
        JsonNode json = contract.getValue();
        JsonNode metadata = metadataOf(file, json.path("metadata"));
        if (buildInfo.isPresent() || metadata.isObject()) {
          all.add(
              new Artifact(
                  file,
                  source.getKey(),
                  contract.getKey(),
                  Template.of(json.at("/evm/bytecode")),
                  Template.of(json.at("/evm/deployedBytecode")),
                  metadata,
                  buildInfo));
        }
      }
    }
  }

  private static JsonNode metadataOf(Path file, JsonNode value) {
    JsonNode metadata =
        value.isTextual()
            ? Document.parseJson(file + "'s metadata", value.asText()).root().json()
            : value;
    return metadata instanceof ObjectNode object
        ? object.without("output")
        : MissingNode.getInstance();
  }

  /**
   * Returns one whose code, metadata hash included, is both what was sent and what the chain has.
   */
  Optional<Artifact> matching(Deployed deployed, Bytes code) {
    return all.stream()
        .filter(each -> deployed.initCode().map(each.creation()::begins).orElse(true))
        .filter(
            each ->
                each.runtime().isDeployedAs(code)
                    || (each.runtime().size() == 0 && deployed.initCode().isPresent()))
        .min(Comparator.comparing(each -> !each.name().equals(deployed.contract())));
  }

  Optional<Artifact> named(String name) {
    return all.stream().filter(each -> each.name().equals(name)).findFirst();
  }
}
