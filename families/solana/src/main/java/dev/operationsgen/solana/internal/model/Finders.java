package dev.operationsgen.solana.internal.model;

import dev.operationsgen.solana.internal.idl.Idl;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The methods that derive a program's addresses. */
final class Finders {
  /** One way to derive an account, and the first instruction that has it. */
  private record Use(String instruction, String account, Origin.Derived derivation) {}

  private Finders() {}

  /** A name that has other seeds in another instruction gets a method for each kind. */
  static List<ProgramModel.Finder> of(
      List<InstructionDraft> instructions, Names names, Shapes shapes) {
    Map<String, Map<List<Object>, Use>> byName = new LinkedHashMap<>();
    for (InstructionDraft instruction : instructions) {
      for (Idl.Account account : instruction.idl().accounts()) {
        instruction
            .plan()
            .derivation(account)
            .ifPresent(
                derivation ->
                    byName
                        .computeIfAbsent(
                            Names.pascal(account.ownName()), name -> new LinkedHashMap<>())
                        .putIfAbsent(
                            formOf(derivation),
                            new Use(instruction.idl().name(), account.ownName(), derivation)));
      }
    }
    List<ProgramModel.Finder> finders = new ArrayList<>();
    byName.forEach(
        (name, uses) -> {
          for (Use use : uses.values()) {
            List<Declaration.Field> parameters =
                use.derivation().all().stream()
                    .filter(seed -> seed.hex().isEmpty())
                    .map(seed -> new Declaration.Field(seed.name(), seed.name(), seed.shape(), ""))
                    .toList();
            String method =
                names.methods.allot(
                    "find"
                        + name
                        + (uses.size() > 1 ? "For" + Names.pascal(use.instruction()) : ""));
            finders.add(
                new ProgramModel.Finder(
                    method, use.account(), use.derivation(), shapes.renamed(parameters, Set.of())));
          }
        });
    return finders;
  }

  private static List<Object> formOf(Origin.Derived derivation) {
    return List.of(
        derivation.seeds().size(),
        derivation.all().stream().map(seed -> List.of(seed.hex(), seed.shape())).toList());
  }
}
