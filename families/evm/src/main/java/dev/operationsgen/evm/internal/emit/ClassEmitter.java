package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.model.ContractModel;
import dev.operationsgen.evm.internal.model.DeclarationModel;
import dev.operationsgen.evm.internal.model.FunctionModel;
import dev.operationsgen.evm.internal.model.SignalModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Emits the class of one contract. */
public final class ClassEmitter {
  private final ContractModel model;
  private final Types types;
  private final Code type;
  private final Constants constants;

  private ClassEmitter(ContractModel model) {
    this.model = model;
    this.types = new Types(model.className());
    this.type = Code.of("public final class " + model.className());
    this.constants = new Constants(type, model.holders());
  }

  public static String source(ContractModel model) {
    return new ClassEmitter(model).source();
  }

  private String source() {
    type.javadoc(
        new Javadoc()
            .markup("Operations on " + Javadoc.code(model.type()) + " " + model.version() + ".")
            .prose(model.notes())
            .build());
    addConstants();
    addMethods();
    for (DeclarationModel nested : model.nested()) {
      type.add(DeclarationEmitter.emit(nested, types));
    }
    SignalEmitter.addTypes(model.events(), "event", type, types);
    SignalEmitter.addTypes(model.errors(), "custom error", type, types);
    constants.addHolders();
    return types.source(model.javaPackage(), type, 6 * model.abi().length());
  }

  private void addConstants() {
    constants.add(
        types.name(Api.TYPE_AND_VERSION),
        "TYPE_AND_VERSION",
        Javadoc.of("The contract's name and version."),
        DeployEmitter.typeAndVersion(model.type(), model.version(), types));
    addText("ABI", "The whole ABI, as JSON.", model.abi(), Literals.json(model.abi()));
    List<String> operations = new ArrayList<>();
    if (model.deploy().isPresent()) {
      String hex = model.deploy().get().bytecode().hex();
      addText("BYTECODE", "The creation code, in hex.", hex, Literals.hex(hex));
      DeployEmitter.addConstants(model.deploy().get(), model.version(), constants, types);
      operations.add("DEPLOY");
    }
    for (FunctionModel function : model.functions()) {
      FunctionEmitter.addConstant(function, constants, types);
      operations.add(function.constant());
    }
    SignalEmitter.addConstants(model.events(), constants, types);
    SignalEmitter.addConstants(model.errors(), constants, types);
    constants.add(
        types.generic(Api.LIST, types.name(Api.CONTRACT_OPERATION)),
        "OPERATIONS",
        Javadoc.of("Every operation of this class."),
        types.call(Api.LIST, "of", operations.toArray(new String[0])));

    constants.add(
        types.name(Api.CONTRACT_TYPE),
        "CONTRACT",
        Javadoc.of("Decodes any calldata or revert data of this contract."),
        types.name(Api.CONTRACT_TYPE)
            + ".of(TYPE_AND_VERSION, OPERATIONS)"
            + signals("withEvents", model.events())
            + signals("withErrors", model.errors()));
  }

  private void addText(String name, String doc, String text, String literals) {
    String string = types.name(Api.STRING);
    type.add(
        Code.field(
                "public static final " + string + " " + name + " = ",
                Literals.isLong(text) ? string + ".join(\"\", " + literals + ")" : literals)
            .javadoc(Javadoc.of(doc)));
  }

  private static String signals(String method, ContractModel.Signals signals) {
    StringJoiner call =
        new StringJoiner(",\n        ", "\n    ." + method + "(\n        ", ")").setEmptyValue("");
    for (SignalModel signal : signals.all()) {
      call.add(signal.constant());
    }
    return call.toString();
  }

  private void addMethods() {
    String contract = types.name(Api.BOUND_CONTRACT) + " contract";
    type.add(Code.field("private final " + contract, ""));
    type.add(
        Code.of("private " + types.outer).parameters(contract).body("this.contract = contract;\n"));
    if (model.deploy().isPresent()) {
      type.add(DeployEmitter.method(model.deploy().get(), types));
    }
    type.add(at(Api.ADDRESS, "address", "Returns the contract at an address."));
    type.add(
        at(
            Api.ADDRESS_REF,
            "ref",
            "Returns the contract that a reference names, which must be on this chain."));
    type.add(
        Code.of("public " + types.name(Api.ADDRESS) + " address")
            .javadoc("Returns the contract's address.\n")
            .parameters()
            .body("return contract.address();\n"));
    for (FunctionModel function : model.functions()) {
      type.add(FunctionEmitter.method(function, types));
    }
    if (!model.events().all().isEmpty()) {
      type.add(SignalEmitter.queryMethod(model.events(), types));
    }
    type.add(
        Code.of("public " + types.name(Api.STRING) + " toString")
            .annotation(types.name(Api.OVERRIDE))
            .parameters()
            .body("return contract.toString();\n"));
  }

  private Code at(Api where, String name, String doc) {
    return Code.of("public static " + types.outer + " at")
        .javadoc(Javadoc.of(doc))
        .parameters(types.name(Api.EVM_CHAIN) + " chain", types.name(where) + " " + name)
        .body("return new " + types.outer + "(CONTRACT.at(chain, " + name + "));\n");
  }
}
