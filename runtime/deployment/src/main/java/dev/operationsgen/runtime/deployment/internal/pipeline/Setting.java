package dev.operationsgen.runtime.deployment.internal.pipeline;

import dev.operationsgen.runtime.deployment.internal.calls.ClassPath;
import dev.operationsgen.runtime.deployment.internal.calls.Contracts;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import java.util.Map;
import java.util.function.Predicate;

/**
 * All that a pipeline is read against.
 *
 * @param vars those of the command line
 * @param isStored whether the datastore has a contract of a type
 */
public record Setting(
    EnvironmentFile environment,
    Map<String, String> vars,
    ClassPath classPath,
    Contracts contracts,
    Predicate<String> isStored) {}
