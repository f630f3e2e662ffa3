package dev.operationsgen.solana.internal.emit;

import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Imports;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import dev.operationsgen.solana.internal.model.Declaration;
import dev.operationsgen.solana.internal.model.ProgramModel;
import dev.operationsgen.solana.internal.model.Shape;
import java.util.Set;
import java.util.stream.Stream;

/** Emits the class of one program. */
public final class ProgramEmitter {
  private static final int USUAL_LENGTH = 1 << 16;

  private final ProgramModel model;
  private final Spelling types;
  private final InstructionEmitter instructions;
  private final Code type;

  private ProgramEmitter(ProgramModel model) {
    this.model = model;
    this.types = new Spelling(model.className(), new Imports(model.className()), Set.of());
    this.instructions = new InstructionEmitter(types);
    this.type = Code.of("public final class " + model.className());
  }

  public static String source(ProgramModel model, String javaPackage) {
    ProgramEmitter emitter = new ProgramEmitter(model);
    emitter.type.javadoc(
        new Javadoc()
            .markup("Operations on " + Javadoc.code(model.type()) + " " + model.version() + ".")
            .prose(model.docs())
            .build());
    emitter.addConstants();
    emitter.addFactories();
    emitter.addMethods();
    emitter.addTypes();
    return emitter.types.imports().source(javaPackage, emitter.type, USUAL_LENGTH);
  }

  private void constant(String fieldType, String name, String doc, String value) {
    type.add(Constants.field(fieldType, name, Javadoc.of(doc), value));
  }

  /** An instruction's seeds may name a type of account, so those come first. */
  private void addConstants() {
    constant(
        types.name("TypeAndVersion"),
        "TYPE_AND_VERSION",
        "The program's name and version.",
        "new "
            + types.name("TypeAndVersion")
            + "("
            + Literals.string(model.type())
            + ", "
            + Literals.string(model.version())
            + ")");
    model
        .address()
        .ifPresent(
            address ->
                constant(
                    types.name("PublicKey"),
                    "PROGRAM_ID",
                    "The address that the IDL declares.",
                    types.name("PublicKey") + ".of(" + Literals.string(address) + ")"));
    model.constants().forEach(this::addValue);
    model
        .accounts()
        .forEach(
            account ->
                addTagged(
                    "ProgramAccount",
                    "The account ",
                    Literals.string(account.id()) + ", ",
                    account));
    model.events().forEach(event -> addTagged("ProgramEvent", "The event ", "", event));
    for (ProgramModel.Failure error : model.errors()) {
      constant(
          types.name("ProgramError"),
          error.constant(),
          "The error " + Javadoc.code(error.idl().name()) + ".",
          Code.call(
              model.helpers().error(),
              error.idl().code() + "L",
              Literals.string(error.idl().name()),
              Literals.string(error.idl().message())));
    }
    for (ProgramModel.Instruction instruction : model.instructions()) {
      constant(
          instructions.typeOf(instruction),
          instruction.constant(),
          "The instruction " + Javadoc.code(instruction.idl().name()) + ".",
          instruction.factory() + "()");
    }
    constant(
        types.generic("List", types.generic("ProgramInstruction", "?")),
        "OPERATIONS",
        "Every instruction of this class.",
        list(
            types.generic("ProgramInstruction", "?"),
            model.instructions().stream().map(ProgramModel.Instruction::constant)));
    constant(
        types.name("ProgramType"),
        "PROGRAM",
        "All that is known of this program.",
        types.name("ProgramType")
            + ".of(TYPE_AND_VERSION, "
            + Literals.string(model.idPrefix())
            + ", OPERATIONS)"
            + "\n    .withAccounts("
            + list(
                    types.generic("ProgramAccount", "?"),
                    model.accounts().stream().map(ProgramModel.Tagged::constant))
                .replace("\n", "\n    ")
            + ")"
            + "\n    .withErrors("
            + list(
                    types.name("ProgramError"),
                    model.errors().stream().map(ProgramModel.Failure::constant))
                .replace("\n", "\n    ")
            + ")"
            + (model.address().isPresent() ? "\n    .withAddress(PROGRAM_ID)" : "")
            + (model.binary().isPresent()
                ? "\n    .withBinary(" + model.helpers().binary() + "::parts)"
                : ""));
  }

  /** With its type spelt out, javac has nothing to infer from hundreds of items. */
  private String list(String element, Stream<String> items) {
    return Code.call(types.name("List") + ".<" + element + ">of", items.toArray(String[]::new));
  }

  private void addValue(ProgramModel.Constant constant) {
    String value =
        constant.shape() instanceof Shape.Items items
            ? list(
                types.boxed(items.element()),
                constant.values().stream().map(item -> types.literal(items.element(), item)))
            : types.literal(constant.shape(), constant.values().get(0));
    type.add(
        Constants.field(
            types.of(constant.shape()),
            constant.name(),
            new Javadoc()
                .markup("The constant " + Javadoc.code(constant.idl().name()) + ".")
                .prose(constant.idl().docs())
                .build(),
            value));
  }

  private void addTagged(String kind, String doc, String id, ProgramModel.Tagged tagged) {
    constant(
        types.generic(kind, types.boxed(tagged.shape())),
        tagged.constant(),
        doc + Javadoc.code(tagged.idlName()) + ".",
        Code.call(
            types.name(kind) + ".of",
            id + Literals.string(tagged.idlName()),
            Literals.string(tagged.discriminator()),
            types.codec(tagged.shape()) + (tagged.isZeroCopy() ? ".zeroCopy()" : "")));
  }

  private void addFactories() {
    String program = types.name("BoundProgram") + " program";
    String chain = types.name("SolanaChain") + " chain";
    type.add(Code.field("private final " + program, ""));
    type.add(
        Code.of("private " + model.className())
            .parameters(program)
            .body("this.program = program;\n"));
    if (model.hasDeploy()) {
      String deploy =
          "public static " + types.generic("ProgramDeployment", model.className()) + " deploy";
      String keypair = types.name("Keypair") + " keypair";
      String wrapper = model.className() + "::new);\n";
      if (model.binary().isPresent()) {
        type.add(
            Code.of(deploy)
                .javadoc(
                    Javadoc.of(
                        "Returns the deployment at the keypair's address, to send or to execute in a bundle."))
                .parameters(chain, keypair)
                .body("return PROGRAM.deploy(chain, keypair, " + wrapper));
      }
      type.add(
          Code.of(deploy)
              .javadoc(
                  Javadoc.of(
                      "Returns the deployment of a {@code .so} file's bytes at the keypair's address."))
              .parameters(chain, keypair, types.name("ByteString") + " binary")
              .body("return PROGRAM.deploy(chain, keypair, binary, " + wrapper));
    }
    addAt(
        "Returns the program at an address.",
        "address",
        chain,
        types.name("PublicKey") + " address");
    addAt(
        "Returns the program that a reference names, which must be on this chain.",
        "ref",
        chain,
        types.name("AddressRef") + " ref");
  }

  private void addAt(String doc, String where, String... parameters) {
    type.add(
        Code.of("public static " + model.className() + " at")
            .javadoc(Javadoc.of(doc))
            .parameters(parameters)
            .body("return new " + model.className() + "(PROGRAM.at(chain, " + where + "));\n"));
  }

  private void addMethods() {
    type.add(
        Code.of("public " + types.name("PublicKey") + " address")
            .javadoc("Returns the program's address.\n")
            .parameters()
            .body("return program.address();\n"));
    type.add(
        Code.of("public " + types.name("BoundProgram") + " program")
            .javadoc(
                "Returns the program as its loader sees it, to upgrade it or to hand it over.\n")
            .parameters()
            .body("return program;\n"));
    model.instructions().forEach(instruction -> type.add(instructions.method(instruction)));
    for (ProgramModel.Tagged account : model.accounts()) {
      type.add(
          Code.of(
                  "public "
                      + types.generic("AccountRead", types.boxed(account.shape()))
                      + " "
                      + account.reader())
              .javadoc(
                  Javadoc.of(
                      "Reads an account of the type " + Javadoc.code(account.idlName()) + "."))
              .parameters(types.name("PublicKey") + " address")
              .body("return program.read(" + account.constant() + ", address);\n"));
    }
    model.finders().forEach(finder -> type.add(instructions.finder(finder)));
    String string = types.name("String");
    type.add(
        Code.of("public " + string + " toString")
            .annotation(types.name("Override"))
            .parameters()
            .body("return program.toString();\n"));
    model.instructions().forEach(instruction -> type.add(instructions.factory(instruction)));
    if (!model.errors().isEmpty()) {
      type.add(
          Code.of("private static " + types.name("ProgramError") + " " + model.helpers().error())
              .parameters("long code", string + " name", string + " message")
              .body(
                  "return new "
                      + types.name("ProgramError")
                      + "(TYPE_AND_VERSION.type(), code, name, message);\n"));
    }
  }

  private void addTypes() {
    for (ProgramModel.Instruction instruction : model.instructions()) {
      Stream.concat(Stream.of(instruction.arguments()), instruction.accountRecord().stream())
          .forEach(record -> type.add(DeclarationEmitter.emit(record, types)));
    }
    model
        .declarations()
        .forEach(declaration -> type.add(DeclarationEmitter.emit(declaration, types)));
    // Variants have the names that they have in Rust, which Error Prone would find fault with.
    if (model.declarations().stream().anyMatch(Declaration.Sealed.class::isInstance)) {
      type.annotation(types.name("SuppressWarnings") + "(\"SameNameButDifferent\")");
    }
    model
        .binary()
        .ifPresent(
            binary ->
                type.add(
                    Code.of("private static final class " + model.helpers().binary())
                        .javadoc("The program in base 64, which is loaded only to be deployed.\n")
                        .add(
                            Code.of(
                                    "static "
                                        + types.generic("List", types.name("String"))
                                        + " parts")
                                .parameters()
                                .body(
                                    "return "
                                        + types.name("List")
                                        + ".of("
                                        + Literals.hex(binary)
                                        + ");\n"))));
  }
}
