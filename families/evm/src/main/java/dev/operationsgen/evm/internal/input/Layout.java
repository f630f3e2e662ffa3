package dev.operationsgen.evm.internal.input;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a project's folder holds, as config keys.
 *
 * @param input the keys of {@code input}
 * @param contracts the keys of each entry of {@code contracts}, but for its functions
 * @param leftOut the names of those that get no entry, by the reason
 */
public record Layout(
    Map<String, String> input,
    List<Map<String, String>> contracts,
    Map<String, Set<String>> leftOut) {}
