package dev.operationsgen.evm.internal.emit;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.evm.internal.model.DeployModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Emits {@code DEPLOY}, {@code deploy}, and the constants of {@code deploy_contract_types}. */
final class DeployEmitter {
  private DeployEmitter() {}

  static void addConstants(DeployModel deploy, String version, Constants constants, Types types) {
    for (Map.Entry<String, String> type : deploy.types().entrySet()) {
      constants.add(
          types.name(Api.TYPE_AND_VERSION),
          type.getKey(),
          Javadoc.of("A type to pass to {@code deploy(...).as(...)}."),
          typeAndVersion(type.getValue(), version, types));
    }
    String definition =
        types.call(
            Api.CONTRACT_CONSTRUCTOR,
            "of",
            "TYPE_AND_VERSION",
            Literals.string(deploy.id()),
            "BYTECODE",
            types.codec(deploy.inputs()));
    if (!deploy.types().isEmpty()) {
      definition += "\n    .withTypes(" + String.join(", ", deploy.types().keySet()) + ")";
    }
    if (!deploy.bytecode().libraries().isEmpty()) {
      definition +=
          deploy.bytecode().libraries().stream()
              .map(Literals::string)
              .collect(joining(", ", "\n    .withLibraryNames(", ")"));
    }
    constants.add(
        types.generic(Api.CONTRACT_CONSTRUCTOR, types.boxed(deploy.inputs())),
        "DEPLOY",
        Javadoc.of("The " + Javadoc.code(deploy.signature()) + "."),
        definition);
  }

  static String typeAndVersion(String type, String version, Types types) {
    return "new "
        + types.name(Api.TYPE_AND_VERSION)
        + "("
        + Literals.string(type)
        + ", "
        + Literals.string(version)
        + ")";
  }

  static Code method(DeployModel deploy, Types types) {
    Javadoc doc =
        new Javadoc()
            .markup("Returns the deployment, to send or to execute in a bundle.")
            .prose(deploy.doc().paragraphs());
    for (String library : deploy.bytecode().libraries()) {
      doc.markup("Link " + Javadoc.code(library) + " with {@code withLibrary}.");
    }
    List<String> parameters = new ArrayList<>(List.of(types.name(Api.EVM_CHAIN) + " chain"));
    String arguments = types.addParameters(parameters, deploy.inputs());
    String call =
        types.generic(deploy.payable() ? Api.PAYABLE_DEPLOY_CALL : Api.DEPLOY_CALL, types.outer);
    String start = deploy.payable() ? "CONTRACT.deployPayable" : "CONTRACT.deploy";
    return Code.of("public static " + call + " deploy")
        .javadoc(Types.document(doc, deploy.inputs()).build())
        .parameters(parameters)
        .body(
            "return " + start + "(chain, DEPLOY, " + arguments + ", " + types.outer + "::new);\n");
  }
}
