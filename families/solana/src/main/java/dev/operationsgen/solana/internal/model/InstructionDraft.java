package dev.operationsgen.solana.internal.model;

import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.RecordForm;
import dev.operationsgen.solana.internal.idl.Idl;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An instruction with the names that it has whether or not it is selected. */
record InstructionDraft(
    Idl.Instruction idl,
    String id,
    String method,
    String constant,
    String argumentsType,
    String accountsType,
    List<Declaration.Field> arguments,
    Optional<Shape> returns,
    AccountPlan plan) {
  /** Keys all look alike, so more than these are given by name. */
  private static final int MOST_BY_POSITION = 6;

  Stream<Shape> shapes() {
    return Stream.concat(arguments.stream().map(Declaration.Field::shape), returns.stream());
  }

  static List<Idl.Account> given(Idl.Instruction idl, AccountPlan plan) {
    return idl.accounts().stream()
        .filter(account -> plan.originOf(account) instanceof Origin.Given)
        .toList();
  }

  static boolean needsAccountRecord(Idl.Instruction idl, AccountPlan plan) {
    return given(idl, plan).size() > MOST_BY_POSITION;
  }

  /** Its id stays, so that a journal outlives the alias. */
  InstructionDraft withNames(String alias, String ownConstant) {
    return new InstructionDraft(
        idl, id, alias, ownConstant, argumentsType, accountsType, arguments, returns, plan);
  }

  ProgramModel.Instruction finish(Shapes shapes, String factory, boolean isPrivate) {
    String name = Javadoc.code(idl.name());
    List<Declaration.Field> given =
        given(idl, plan).stream()
            .map(
                account ->
                    new Declaration.Field(
                        account.name(),
                        account.name(),
                        account.isOptional()
                            ? new Shape.Maybe(Shape.Scalar.KEY, false)
                            : Shape.Scalar.KEY,
                        docOf(account)))
            .toList();
    Optional<Declaration.Struct> accountRecord =
        needsAccountRecord(idl, plan)
            ? Optional.of(
                shapes.struct(
                    accountsType,
                    "The accounts that a caller of " + name + " gives.",
                    List.of(),
                    given,
                    Shapes.PLAIN))
            : Optional.empty();
    boolean asRecord =
        RecordForm.of(Shapes.slotsOf(arguments) + MOST_BY_POSITION, 0, false).isWide();
    List<Declaration.Field> parameters =
        new ArrayList<>(asRecord ? List.of(whole("arguments", argumentsType)) : arguments);
    Set<String> taken =
        parameters.stream().map(field -> Names.camel(field.name())).collect(Collectors.toSet());
    for (Declaration.Field field :
        accountRecord.isPresent() ? List.of(whole("accounts", accountsType)) : given) {
      parameters.add(
          taken.contains(Names.camel(field.name()))
              ? new Declaration.Field(
                  field.idlName(), field.name() + "_account", field.shape(), field.doc())
              : field);
    }
    return new ProgramModel.Instruction(
        idl,
        id,
        method,
        constant,
        factory,
        isPrivate,
        shapes.struct(
            argumentsType, "The arguments of " + name + ".", List.of(), arguments, Shapes.PLAIN),
        asRecord,
        idl.accounts().stream().map(plan::originOf).toList(),
        accountRecord,
        shapes.renamed(parameters, Set.of()),
        returns);
  }

  private static Declaration.Field whole(String name, String type) {
    return new Declaration.Field(name, name, new Shape.Named(type, false), "");
  }

  private static String docOf(Idl.Account account) {
    return (account.isSigner() ? "signs. " : "") + String.join(" ", account.docs());
  }
}
