package dev.operationsgen.runtime.deployment.internal.pipeline;

import dev.operationsgen.runtime.internal.json.Document;
import java.util.List;

/**
 * A step in one environment.
 *
 * @param dependsOn the ids of steps, the one above included where that is implied
 * @param instances none if it is for other environments, or for no chain or value
 */
public record PipelineStep(
    String id,
    Document.Value at,
    String description,
    List<String> dependsOn,
    List<String> tags,
    List<Instance> instances) {}
