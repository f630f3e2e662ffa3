package dev.operationsgen.solana.internal.model;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.JavaNames;
import dev.operationsgen.solana.internal.config.InstructionRule;
import dev.operationsgen.solana.internal.config.ProgramEntry;
import dev.operationsgen.solana.internal.idl.Idl;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Joins an IDL and its config into the model of a class. Names come from the whole IDL, whichever
 * instructions are selected.
 */
public final class ProgramBuilder {
  private final Idl idl;
  private final String name;
  private final ProgramEntry entry;
  private final Diagnostics diagnostics;
  private final Names names;
  private final Shapes shapes;
  private final String idPrefix;

  public ProgramBuilder(Idl idl, String name, ProgramEntry entry, Diagnostics diagnostics) {
    this.idl = idl;
    this.name = name;
    this.entry = entry;
    this.diagnostics = diagnostics;
    this.names = new Names(JavaNames.className(name));
    this.shapes = new Shapes(idl, names);
    this.idPrefix = ConfigKeys.idPrefix(entry.packageNameFor(name));
  }

  public ProgramModel build(boolean catchAllLast, Optional<String> binary) throws BadInput {
    resolveTypes();
    List<String> methods =
        names.methods.allot(
            idl.instructions().stream().map(each -> Names.camel(each.name())).toList(), "call");
    List<String> constants =
        idl.instructions().stream().map(each -> names.constant(each.name(), "")).toList();
    List<String> ids =
        idl.instructions().stream().map(each -> idPrefix + names.id(each.name())).toList();
    List<ProgramModel.Tagged> accounts = tagged(idl.accounts(), true);
    List<ProgramModel.Tagged> events = tagged(idl.events(), false);
    List<InstructionDraft> drafts = new ArrayList<>();
    for (Idl.Instruction instruction : idl.instructions()) {
      drafts.add(
          draft(
              instruction,
              ids.get(drafts.size()),
              methods.get(drafts.size()),
              constants.get(drafts.size()),
              accounts));
    }
    List<ProgramModel.Finder> finders = Finders.of(drafts, names, shapes);
    List<ProgramModel.Failure> errors =
        idl.errors().stream()
            .map(error -> new ProgramModel.Failure(names.constant(error.name(), "_ERROR"), error))
            .toList();
    List<ProgramModel.Constant> values = constants();
    List<ProgramModel.Instruction> instructions = selected(drafts, catchAllLast);
    ProgramModel model =
        new ProgramModel(
            JavaNames.className(name),
            name,
            entry.version(),
            idPrefix,
            idl.docs(),
            idl.address(),
            !entry.omitDeploy(),
            binary,
            instructions,
            accounts,
            events,
            errors,
            values,
            finders,
            shapes.declarations().stream()
                .filter(
                    each ->
                        shapes.layouts().problemOf(new Shape.Named(each.name(), false)).isEmpty())
                .toList(),
            new ProgramModel.Helpers(
                names.type("Binary", "", "File"), names.methods.allot("error")));
    if (!PoolBudget.fits(model)) {
      diagnostics.error(
          entry.location(),
          name
              + " has more members than one Java class can hold; select fewer instructions, or split them over two entries");
    }
    return model;
  }

  /**
   * A type that cannot be generated is reported with each instruction, account and event that needs
   * it.
   */
  private void resolveTypes() throws BadInput {
    for (Map.Entry<String, Idl.Definition> type : idl.types().entrySet()) {
      if (type.getValue().generics().isEmpty()) {
        shapes.named(type.getKey(), type.getValue().location());
      }
    }
  }

  private void leaveOut(Location at, String what, String why) {
    diagnostics.warning(at, "the " + what + " of " + name + " is left out: " + why);
  }

  private List<ProgramModel.Tagged> tagged(List<Idl.Tagged> all, boolean areAccounts)
      throws BadInput {
    List<ProgramModel.Tagged> models = new ArrayList<>();
    for (Idl.Tagged each : all) {
      Shape shape = shapes.named(each.type(), each.location());
      boolean isZeroCopy =
          areAccounts
              && Optional.ofNullable(idl.types().get(each.type()))
                  .filter(type -> type.memory().isZeroCopy())
                  .isPresent();
      Optional<String> problem =
          shapes
              .layouts()
              .problemOf(shape)
              .or(() -> isZeroCopy ? shapes.layouts().problemInMemory(shape) : Optional.empty());
      String stem =
          all.stream()
                      .filter(
                          other ->
                              Shapes.lastPart(other.name()).equals(Shapes.lastPart(each.name())))
                      .count()
                  > 1
              ? Names.pascal(each.name())
              : Shapes.lastPart(each.name());
      if (problem.isPresent()) {
        leaveOut(
            each.location(), (areAccounts ? "account " : "event ") + each.name(), problem.get());
      } else if (areAccounts) {
        models.add(
            new ProgramModel.Tagged(
                each.name(),
                each.discriminator(),
                shape,
                isZeroCopy,
                names.constant(stem, "_ACCOUNT"),
                names.methods.allot("read" + Names.pascal(stem)),
                idPrefix + names.id("read_" + stem)));
      } else {
        models.add(
            new ProgramModel.Tagged(
                each.name(),
                each.discriminator(),
                shape,
                false,
                names.constant(stem, "_EVENT"),
                "",
                ""));
      }
    }
    return models;
  }

  private InstructionDraft draft(
      Idl.Instruction instruction,
      String id,
      String method,
      String constant,
      List<ProgramModel.Tagged> accounts)
      throws BadInput {
    List<Declaration.Field> arguments =
        shapes.fields(instruction.arguments(), Map.of(), instruction.location());
    Optional<Shape> returns =
        instruction.returns().isPresent()
            ? Optional.of(shapes.of(instruction.returns().get(), instruction.location()))
            : Optional.empty();
    AccountPlan plan =
        new AccountPlan(instruction, arguments, accounts, idl.address(), shapes.layouts());
    String stem = Names.pascal(instruction.name());
    // Programs often have a type of their own with the usual name.
    String argumentsType =
        names.ownType(stem + "Args").orElseGet(() -> names.type(stem, "InstructionArgs", "Type"));
    return new InstructionDraft(
        instruction,
        id,
        method,
        constant,
        argumentsType,
        InstructionDraft.needsAccountRecord(instruction, plan)
            ? names.type(stem, "Accounts", "Type")
            : "",
        arguments,
        returns,
        plan);
  }

  private List<ProgramModel.Constant> constants() throws BadInput {
    ConstantValues values = new ConstantValues();
    List<ProgramModel.Constant> all = new ArrayList<>();
    for (Idl.Constant constant : idl.constants()) {
      Shape shape = shapes.of(constant.type(), constant.location());
      values
          .of(constant, shape)
          .ifPresentOrElse(
              found ->
                  all.add(
                      new ProgramModel.Constant(
                          names.constant(constant.name(), ""), constant, shape, found)),
              () ->
                  leaveOut(
                      constant.location(),
                      "constant " + constant.name(),
                      shapes
                          .layouts()
                          .problemOf(shape)
                          .orElse("its value is not a plain one of its type")));
    }
    return all;
  }

  private List<ProgramModel.Instruction> selected(
      List<InstructionDraft> drafts, boolean catchAllLast) {
    List<Map.Entry<InstructionDraft, InstructionRule>> chosen =
        new InstructionSelection(name, drafts, catchAllLast, shapes.layouts(), diagnostics)
            .supported(entry.rules(), entry.isPattern());
    List<InstructionDraft> aliased =
        chosen.stream().map(each -> aliased(each.getKey(), each.getValue())).toList();
    return IntStream.range(0, chosen.size())
        .mapToObj(
            i ->
                aliased
                    .get(i)
                    .finish(
                        shapes,
                        names.methods.allot("define" + Names.pascal(aliased.get(i).method())),
                        chosen.get(i).getValue().isPrivate()))
        .toList();
  }

  private InstructionDraft aliased(InstructionDraft draft, InstructionRule rule) {
    String alias = rule.alias().orElse(draft.method());
    if (alias.equals(draft.method())) {
      return draft;
    }
    if (!names.methods.take(alias)) {
      diagnostics.error(
          rule.location(), "alias '" + alias + "' is the name of another method of " + name);
    }
    return draft.withNames(
        alias,
        JavaNames.constant(alias).equals(draft.constant())
            ? draft.constant()
            : names.constant(alias, ""));
  }
}
