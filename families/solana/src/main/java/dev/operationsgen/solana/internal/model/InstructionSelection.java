package dev.operationsgen.solana.internal.model;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.java.internal.Selection;
import dev.operationsgen.java.internal.Words;
import dev.operationsgen.solana.internal.config.InstructionRule;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds an IDL's instructions by name or pattern, in Rust's spelling or in Java's. */
final class InstructionSelection extends Selection<InstructionDraft, InstructionRule> {
  private final String program;
  private final Layouts layouts;

  InstructionSelection(
      String program,
      List<InstructionDraft> all,
      boolean catchAllLast,
      Layouts layouts,
      Diagnostics diagnostics) {
    super(program, all, catchAllLast, diagnostics);
    this.program = program;
    this.layouts = layouts;
  }

  @Override
  protected List<InstructionDraft> matching(String name, boolean isPattern) {
    List<InstructionDraft> exact =
        functions().stream().filter(each -> signatureOf(each).equals(name)).toList();
    NamePattern pattern = new NamePattern(name);
    return exact.isEmpty() || isPattern
        ? functions().stream()
            .filter(
                each ->
                    Stream.of(
                                signatureOf(each),
                                Names.camel(signatureOf(each)),
                                Words.snake(signatureOf(each)))
                            .anyMatch(pattern::matches)
                        || (!isPattern && Words.loose(signatureOf(each)).equals(Words.loose(name))))
            .toList()
        : exact;
  }

  @Override
  protected String signatureOf(InstructionDraft instruction) {
    return instruction.idl().name();
  }

  @Override
  protected Optional<String> problemOf(InstructionDraft instruction) {
    return instruction.shapes().flatMap(shape -> layouts.problemOf(shape).stream()).findFirst();
  }

  @Override
  protected String lacks(String name) {
    return "instruction '"
        + name
        + "' is not in the IDL of "
        + program
        + Diagnostics.suggestion(name, functions().stream().map(this::signatureOf).toList());
  }
}
