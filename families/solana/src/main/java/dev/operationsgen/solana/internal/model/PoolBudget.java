package dev.operationsgen.solana.internal.model;

import dev.operationsgen.solana.internal.idl.Idl;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps a class within the JVM's limit on its constant pool. The weights are upper bounds for
 * javac.
 */
final class PoolBudget {
  private static final int MOST = 64_000;

  private PoolBudget() {}

  static boolean fits(ProgramModel model) {
    Set<String> texts = new HashSet<>();
    Set<String> parameters = new HashSet<>();
    long entries =
        1_000
            + 9L * model.errors().size()
            + 16L * (model.accounts().size() + model.events().size())
            + 3L * model.finders().size();
    for (ProgramModel.Instruction instruction : model.instructions()) {
      entries +=
          30 + instruction.accountRecord().map(record -> 6 + 3 * record.fields().size()).orElse(0);
      instruction.parameters().forEach(parameter -> parameters.add(parameter.name()));
      for (Idl.Account account : instruction.idl().accounts()) {
        texts.addAll(List.of(account.name(), account.address().orElse("")));
      }
      instruction.origins().stream()
          .flatMap(
              origin ->
                  origin instanceof Origin.Derived derived ? Stream.of(derived) : Stream.empty())
          .forEach(derived -> addSeeds(derived, texts));
    }
    model.finders().forEach(finder -> addSeeds(finder.derivation(), texts));
    entries +=
        model.constants().stream().mapToLong(constant -> 6 + 2L * constant.values().size()).sum();
    entries +=
        model.declarations().stream()
            .mapToLong(declaration -> 6 + 6L * declaration.structs().size())
            .sum();
    // The initialiser has 64 KiB, and a list's item may take 20 bytes of it.
    long items =
        model.constants().stream().mapToLong(constant -> constant.values().size() - 1L).sum();
    long members =
        (long) model.instructions().size()
            + model.accounts().size()
            + model.events().size()
            + model.errors().size()
            + model.constants().size();
    return entries + 2L * texts.size() + parameters.size() <= MOST
        && 20 * items + 31 * members <= MOST;
  }

  private static void addSeeds(Origin.Derived derived, Set<String> texts) {
    derived
        .all()
        .forEach(
            seed -> {
              texts.add(seed.hex().orElse(""));
              texts.addAll(seed.path());
            });
  }
}
