package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.operationsgen.evm.internal.model.ContractModel;
import dev.operationsgen.evm.internal.model.FunctionModel;
import dev.operationsgen.evm.internal.model.RecordModel;
import dev.operationsgen.evm.internal.model.SignalModel;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import javax.lang.model.element.Modifier;

/** Emits the class of one contract. */
public final class ClassEmitter {
  // JavaPoet runs a regular expression over its input, so the two long texts go in afterwards.
  // The marks hold a control character, which no other literal or comment can.
  private static final String ABI_MARK = "\1abi";
  private static final String BYTECODE_MARK = "\1bytecode";

  private final ContractModel model;
  private final Types types;
  private final TypeSpec.Builder type;
  private final Constants constants;

  private ClassEmitter(ContractModel model) {
    this.model = model;
    this.types = new Types(model.className());
    this.type =
        TypeSpec.classBuilder(model.className()).addModifiers(Modifier.PUBLIC, Modifier.FINAL);
    this.constants = new Constants(type, model.holders());
  }

  public static String source(ContractModel model) {
    return new ClassEmitter(model).source();
  }

  private String source() {
    type.addJavadoc(
        new Javadoc()
            .markup("Operations on " + Javadoc.code(model.type()) + " " + model.version() + ".")
            .prose(model.notes())
            .build());
    addConstants();
    addMethods();
    for (RecordModel record : model.records()) {
      type.addType(RecordEmitter.emit(record, types));
    }
    SignalEmitter.addTypes(model.events(), "event", type, types);
    SignalEmitter.addTypes(model.errors(), "custom error", type, types);
    constants.addHolders();
    String shown = type.build().toString();
    StringBuilder source = new StringBuilder(shown.length() + 2 * model.abi().length());
    source.append("package ").append(model.javaPackage()).append(";\n\n");
    for (String name : types.imports()) {
      source.append("import ").append(name).append(";\n");
    }
    int abi = shown.indexOf(ABI_MARK);
    source.append('\n').append(shown, 0, abi).append(Literals.json(model.abi()));
    int rest = abi + ABI_MARK.length();
    if (model.deploy().isPresent()) {
      int bytecode = shown.indexOf(BYTECODE_MARK, rest);
      source
          .append(shown, rest, bytecode)
          .append(Literals.hex(model.deploy().get().bytecode().hex()));
      rest = bytecode + BYTECODE_MARK.length();
    }
    return source.append(shown.substring(rest)).toString();
  }

  private void addConstants() {
    constants.add(
        types.of(Api.TYPE_AND_VERSION),
        "TYPE_AND_VERSION",
        Javadoc.of("The contract's name and version."),
        DeployEmitter.typeAndVersion(model.type(), model.version(), types));
    addText("ABI", "The whole ABI, as JSON.", model.abi(), ABI_MARK);
    List<String> operations = new ArrayList<>();
    if (model.deploy().isPresent()) {
      addText(
          "BYTECODE",
          "The creation code, in hex.",
          model.deploy().get().bytecode().hex(),
          BYTECODE_MARK);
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
        types.of(Api.CONTRACT_TYPE),
        "CONTRACT",
        Javadoc.of("Decodes any calldata or revert data of this contract."),
        types.name(Api.CONTRACT_TYPE)
            + ".of(TYPE_AND_VERSION, OPERATIONS)"
            + signals("withEvents", model.events())
            + signals("withErrors", model.errors()));
  }

  private void addText(String name, String doc, String text, String mark) {
    String initializer =
        Literals.isLong(text) ? types.name(Api.STRING) + ".join(\"\", " + mark + ")" : mark;
    constants.add(types.of(Api.STRING), name, Javadoc.of(doc), initializer);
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
    type.addField(types.of(Api.BOUND_CONTRACT), "contract", Modifier.PRIVATE, Modifier.FINAL);
    type.addMethod(
        MethodSpec.constructorBuilder()
            .addModifiers(Modifier.PRIVATE)
            .addParameter(types.of(Api.BOUND_CONTRACT), "contract")
            .addCode("this.contract = contract;\n")
            .build());
    if (model.deploy().isPresent()) {
      type.addMethod(DeployEmitter.method(model.deploy().get(), types));
    }
    type.addMethod(at(Api.ADDRESS, "address", "Returns the contract at an address."));
    type.addMethod(
        at(
            Api.ADDRESS_REF,
            "ref",
            "Returns the contract that a reference names, which must be on this chain."));
    type.addMethod(
        MethodSpec.methodBuilder("address")
            .addJavadoc("Returns the contract's address.\n")
            .addModifiers(Modifier.PUBLIC)
            .returns(types.of(Api.ADDRESS))
            .addCode("return contract.address();\n")
            .build());
    for (FunctionModel function : model.functions()) {
      type.addMethod(FunctionEmitter.method(function, types));
    }
    if (!model.events().all().isEmpty()) {
      type.addMethod(SignalEmitter.queryMethod(model.events(), types));
    }
    type.addMethod(
        MethodSpec.methodBuilder("toString")
            .addAnnotation(types.of(ClassName.get("java.lang", "Override")))
            .addModifiers(Modifier.PUBLIC)
            .returns(types.of(Api.STRING))
            .addCode("return contract.toString();\n")
            .build());
  }

  private MethodSpec at(ClassName where, String name, String doc) {
    return MethodSpec.methodBuilder("at")
        .addJavadoc(Javadoc.of(doc))
        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
        .returns(types.outer())
        .addParameter(types.of(Api.EVM_CHAIN), "chain")
        .addParameter(types.of(where), name)
        .addCode("return new $T(CONTRACT.at(chain, $L));\n", types.outer(), name)
        .build();
  }
}
