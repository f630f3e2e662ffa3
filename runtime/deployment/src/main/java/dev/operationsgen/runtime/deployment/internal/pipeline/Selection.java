package dev.operationsgen.runtime.deployment.internal.pipeline;

import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which steps a command is for. With no name and no tag, it is for all. */
public record Selection(List<String> names, List<String> tags, List<String> skippedTags) {
  /**
   * Returns the ids of the chosen instances and of all that they depend on, less those with a
   * skipped tag.
   *
   * @throws IllegalArgumentException if a name or a tag is no step's
   */
  public Set<String> in(Outline outline) {
    List<PipelineStep> steps = outline.steps();
    requireKnown(names, "step", idsOf(outline));
    requireKnown(
        Stream.concat(tags.stream(), skippedTags.stream()).toList(),
        "tag",
        steps.stream().flatMap(step -> step.tags().stream()).distinct().toList());
    Set<String> needed = new HashSet<>();
    Set<String> chosen = new HashSet<>();
    for (int i = steps.size() - 1; i >= 0; i--) {
      PipelineStep step = steps.get(i);
      boolean isWhole =
          (names.isEmpty() && tags.isEmpty())
              || needed.contains(step.id())
              || names.contains(step.id())
              || !Collections.disjoint(tags, step.tags());
      List<String> own =
          step.instances().stream()
              .filter(each -> isWhole || names.contains(each.id()) || names.contains(each.stem()))
              .map(Instance::id)
              .toList();
      if (isWhole || !own.isEmpty()) {
        needed.addAll(step.dependsOn());
      }
      if (Collections.disjoint(skippedTags, step.tags())) {
        chosen.addAll(own);
      }
    }
    return chosen;
  }

  public static List<String> idsOf(Outline outline) {
    return Stream.concat(
            outline.steps().stream().map(PipelineStep::id),
            outline.instances().stream().flatMap(each -> Stream.of(each.stem(), each.id())))
        .distinct()
        .toList();
  }

  public static void requireKnown(Collection<String> words, String kind, List<String> known) {
    for (String word : words) {
      if (!known.contains(word)) {
        throw new IllegalArgumentException(
            "the pipeline has no "
                + kind
                + " '"
                + word
                + "'"
                + Spelling.hint(word, known, kind + "s"));
      }
    }
  }
}
