package dev.operationsgen.runtime.deployment.internal.run;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.Pipeline;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Ledger;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.anvil.Fork;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A throwaway copy of an environment: its folder, and a fork of each chain that is asked for. */
final class Sandbox implements AutoCloseable {
  private static final List<String> COPIED = List.of("journals", "datastore", "addresses.json");

  private final Site site;
  private final Path folder;
  private final Map<ChainEntry, Fork> forks = new LinkedHashMap<>();
  private final Thread onExit = new Thread(this::delete, "operations-sandbox");

  Sandbox(Site site) {
    this.site = site;
    try {
      folder = Files.createTempDirectory("operations-plan");
    } catch (IOException e) {
      throw new OperationException(
          "cannot make a folder for the plan: " + DurableFiles.cause(e), e);
    }
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /**
   * Copies what steps read and write. Links are followed, so that nothing is written through one.
   */
  Ledger copyFolder() {
    Path real = site.file().folder();
    for (String name : COPIED) {
      Path part = real.resolve(name);
      try (Stream<Path> files =
          Files.exists(part) ? Files.walk(part, FileVisitOption.FOLLOW_LINKS) : Stream.empty()) {
        for (Path file :
            files
                .filter(Files::isRegularFile)
                .filter(it -> !it.toString().endsWith(".lock"))
                .toList()) {
          Path copy = folder.resolve(real.relativize(file).toString());
          Files.createDirectories(requireNonNull(copy.getParent()));
          Files.write(copy, Files.readAllBytes(file));
        }
      } catch (IOException e) {
        throw new InvalidFileException(
            part + ": cannot copy it for the plan: " + DurableFiles.cause(e));
      }
    }
    return new Ledger(folder);
  }

  EvmChain chain(ChainEntry chain) {
    return forks.computeIfAbsent(chain, this::fork).chain();
  }

  private Fork fork(ChainEntry chain) {
    EvmChain real = site.reader(chain);
    Address deployer = deployerOf(chain);
    try {
      return new Fork(real, deployer);
    } catch (IllegalStateException | RpcException | UncheckedIOException e) {
      throw new OperationException(
          "cannot fork chain "
              + chain
              + ": "
              + e.getMessage()
              + "\nWhere no fork can be had, apply with --no-plan.",
          e);
    }
  }

  private @Nullable Address deployerOf(ChainEntry chain) {
    try {
      return site.deployer(chain).orElse(null);
    } catch (InvalidFileException e) {
      throw new OperationException(
          e.getMessage() + "\nA plan needs no key if the chain has 'deployer', the key's address.",
          e);
    }
  }

  private void delete() {
    try {
      DurableFiles.deleteTree(folder);
    } catch (IOException e) {
      Warnings.warn(
          LoggerFactory.getLogger(Pipeline.class),
          "cannot delete " + folder + ": " + DurableFiles.cause(e));
    }
  }

  @Override
  public void close() {
    forks.values().forEach(Fork::close);
    delete();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException e) {
      // The JVM is ending already.
    }
  }
}
