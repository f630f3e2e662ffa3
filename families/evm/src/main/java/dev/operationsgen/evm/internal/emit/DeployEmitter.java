package dev.operationsgen.evm.internal.emit;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.MethodSpec;
import dev.operationsgen.evm.internal.model.DeployModel;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** Emits {@code DEPLOY}, {@code deploy}, and the constants of {@code deploy_contract_types}. */
final class DeployEmitter {
  private DeployEmitter() {}

  static void addConstants(DeployModel deploy, String version, Constants constants, Types types) {
    for (Map.Entry<String, String> type : deploy.types().entrySet()) {
      constants.add(
          types.of(Api.TYPE_AND_VERSION),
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

  static MethodSpec method(DeployModel deploy, Types types) {
    Javadoc doc =
        new Javadoc()
            .markup("Returns the deployment, to send or to execute in a bundle.")
            .prose(deploy.doc().paragraphs());
    for (String library : deploy.bytecode().libraries()) {
      doc.markup("Link " + Javadoc.code(library) + " with {@code withLibrary}.");
    }
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("deploy")
            .addJavadoc(doc.parameters(Types.named(deploy.inputs())).build())
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
            .returns(
                types.generic(
                    deploy.payable() ? Api.PAYABLE_DEPLOY_CALL : Api.DEPLOY_CALL,
                    types.outer().simpleName()))
            .addParameter(types.of(Api.EVM_CHAIN), "chain");
    String arguments = types.addParameters(method, deploy.inputs());
    return method
        .addCode(
            "return CONTRACT.$L(chain, DEPLOY, $L, $T::new);\n",
            deploy.payable() ? "deployPayable" : "deploy",
            arguments,
            types.outer())
        .build();
  }
}
