package dev.operationsgen.core.internal;

import dev.operationsgen.core.ChainFamily;
import java.nio.file.Path;
import java.util.Optional;

/**
 * One file of a config, with what it inherits from its includer filled in.
 *
 * @param outputFolder its {@code output.base_path}, if it names one
 */
record ConfigFile(
    Path path,
    Optional<ChainFamily> family,
    ChainFamily.Sections sections,
    Optional<Path> outputFolder) {}
