package dev.operationsgen.solana.internal.emit;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import dev.operationsgen.solana.internal.idl.Idl;
import dev.operationsgen.solana.internal.model.Declaration;
import dev.operationsgen.solana.internal.model.Origin;
import dev.operationsgen.solana.internal.model.ProgramModel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Emits the methods of an instruction, and those that derive an address. */
record InstructionEmitter(Spelling types) {
  String typeOf(ProgramModel.Instruction instruction) {
    return types.generic("ProgramInstruction", instruction.arguments().name());
  }

  /** A method of its own keeps the initialiser of the class small. */
  Code factory(ProgramModel.Instruction instruction) {
    Idl.Instruction idl = instruction.idl();
    List<String> arguments =
        new ArrayList<>(
            List.of(
                Literals.string(instruction.id()),
                Literals.string(idl.name()),
                Literals.string(idl.discriminator()),
                instruction.arguments().name() + ".CODEC"));
    for (int i = 0; i < idl.accounts().size(); i++) {
      Idl.Account account = idl.accounts().get(i);
      arguments.add(
          types.name("AccountRule")
              + rule(account, instruction.origins().get(i))
              + (account.isSigner() ? ".signer()" : "")
              + (account.isWritable() ? ".writable()" : ""));
    }
    return Code.of("private static " + typeOf(instruction) + " " + instruction.factory())
        .parameters()
        .body(
            "return "
                + Code.call(
                    types.name("ProgramInstruction") + ".of", arguments.toArray(String[]::new))
                + (instruction.isPrivate() ? "\n    .forMultisig()" : "")
                + ";\n");
  }

  private String rule(Idl.Account account, Origin origin) {
    String name = "(" + Literals.string(account.name());
    if (origin instanceof Origin.Fixed fixed) {
      return ".fixed" + name + ", " + Literals.string(fixed.address()) + ")";
    } else if (origin instanceof Origin.Related related) {
      return ".related" + name + ", " + Literals.string(related.holder()) + ")";
    } else if (origin instanceof Origin.Derived derived) {
      return (derived.program().isPresent() ? ".derivedBy" : ".derived")
          + name
          + Stream.concat(derived.program().stream(), derived.seeds().stream())
              .map(seed -> ",\n        " + types.name("Seed") + seed(seed))
              .collect(joining())
          + ")";
    }
    return (origin instanceof Origin.Own
            ? ".program"
            : account.isOptional() ? ".optional" : ".given")
        + name
        + ")";
  }

  private static String seed(Origin.SeedModel seed) {
    String path = seed.path().stream().map(Literals::string).collect(joining(", "));
    if (seed.hex().isPresent()) {
      return ".constant(" + Literals.string(seed.hex().get()) + ")";
    } else if (seed.account().isEmpty()) {
      return ".argument(" + path + ")";
    }
    return path.isEmpty()
        ? ".account(" + Literals.string(seed.account()) + ")"
        : ".field("
            + Literals.string(seed.account())
            + ", "
            + seed.accountType()
            + ", "
            + path
            + ")";
  }

  Code method(ProgramModel.Instruction instruction) {
    List<String> names = instruction.parameters().stream().map(Declaration.Field::name).toList();
    int count = instruction.takesArgumentsAsRecord() ? 1 : instruction.arguments().fields().size();
    String values = String.join(", ", names.subList(0, count));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                instruction.constant(),
                instruction.takesArgumentsAsRecord()
                    ? values
                    : "new " + instruction.arguments().name() + "(" + values + ")"));
    arguments.addAll(
        instruction
            .accountRecord()
            .map(
                record ->
                    record.fields().stream()
                        .map(field -> names.get(count) + "." + field.name() + "()")
                        .toList())
            .orElse(names.subList(count, names.size())));
    Javadoc doc =
        new Javadoc()
            .markup(
                "Calls "
                    + Javadoc.code(instruction.idl().name())
                    + "."
                    + (instruction.isPrivate()
                        ? " A bundle always prepares it for a multisig."
                        : ""))
            .prose(instruction.idl().docs());
    instruction.parameters().forEach(parameter -> doc.parameter(parameter.name(), parameter.doc()));
    return Code.of(
            "public "
                + types.generic(
                    "InstructionCall",
                    instruction.returns().map(types::boxed).orElseGet(() -> types.name("Void")))
                + " "
                + instruction.method())
        .javadoc(doc.build())
        .parameters(types.parameters(instruction.parameters()))
        .body(
            "return "
                + Code.call("this.program.call", arguments.toArray(String[]::new))
                + instruction
                    .returns()
                    .map(shape -> "\n    .returning(" + types.codec(shape) + ")")
                    .orElse("")
                + ";\n");
  }

  Code finder(ProgramModel.Finder finder) {
    Iterator<Declaration.Field> parameters = finder.parameters().iterator();
    List<String> seeds = new ArrayList<>();
    for (Origin.SeedModel seed : finder.derivation().all()) {
      seeds.add(
          seed.hex().isPresent()
              ? types.literal(seed.shape(), seed.hex().get())
              : types.codec(seed.shape()) + ".toSeed(" + parameters.next().name() + ")");
    }
    String program =
        finder.derivation().program().isPresent()
            ? types.name("PublicKey") + ".of(" + seeds.remove(seeds.size() - 1) + ")"
            : "address()";
    return Code.of("public " + types.name("PublicKey") + " " + finder.method())
        .javadoc(
            Javadoc.of("Returns the derived address of " + Javadoc.code(finder.account()) + "."))
        .parameters(types.parameters(finder.parameters()))
        .body(
            "return "
                + Code.call(program + ".derive", seeds.toArray(String[]::new))
                + ".address();\n");
  }
}
