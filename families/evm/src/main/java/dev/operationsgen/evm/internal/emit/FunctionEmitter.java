package dev.operationsgen.evm.internal.emit;

import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.model.AccessModel;
import dev.operationsgen.evm.internal.model.FunctionModel;
import dev.operationsgen.java.internal.source.Code;
import dev.operationsgen.java.internal.source.Constants;
import dev.operationsgen.java.internal.source.Javadoc;
import dev.operationsgen.java.internal.source.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Emits the constant and the method of a function, a {@code receive} or a {@code fallback}. */
final class FunctionEmitter {
  private FunctionEmitter() {}

  static void addConstant(FunctionModel function, Constants constants, Types types) {
    Entry entry = function.entry();
    String id = Literals.string(function.id());
    String signature = Literals.string(entry.signature());
    String doc = Javadoc.of("The function " + Javadoc.code(entry.signature()) + ".");
    if (entry.isEntryPoint()) {
      String definition =
          types.call(
              Api.CONTRACT_ENTRY_POINT,
              "of",
              "TYPE_AND_VERSION",
              id,
              signature,
              access(function.access(), types));
      constants.add(types.name(Api.CONTRACT_ENTRY_POINT), function.constant(), doc, definition);
      return;
    }
    String inputs = types.codec(function.inputs());
    String outputs = types.codec(function.outputs());
    constants.add(
        types.generic(
            Api.CONTRACT_FUNCTION, types.boxed(function.inputs()), types.boxed(function.outputs())),
        function.constant(),
        doc,
        entry.mutability() == Entry.Mutability.READ
            ? types.call(
                Api.CONTRACT_FUNCTION, "read", "TYPE_AND_VERSION", id, signature, inputs, outputs)
            : types.call(
                Api.CONTRACT_FUNCTION,
                "write",
                "TYPE_AND_VERSION",
                id,
                signature,
                inputs,
                outputs,
                access(function.access(), types)));
  }

  static Code method(FunctionModel function, Types types) {
    Entry entry = function.entry();
    List<String> parameters = new ArrayList<>();
    String arguments;
    if (entry.kind() == Entry.Kind.RECEIVE) {
      arguments = types.name(Api.BYTES) + ".EMPTY";
    } else if (entry.kind() == Entry.Kind.FALLBACK) {
      parameters.add(types.name(Api.BYTES) + " data");
      arguments = "data";
    } else {
      arguments = types.addParameters(parameters, function.inputs());
    }
    Api call =
        switch (entry.mutability()) {
          case READ -> Api.READ_CALL;
          case WRITE -> Api.WRITE_CALL;
          case PAYABLE -> Api.PAYABLE_CALL;
        };
    String result = entry.isEntryPoint() ? types.name(Api.BYTES) : types.boxed(function.outputs());
    String verb = entry.mutability().name().toLowerCase(Locale.ROOT);
    return Code.of("public " + types.generic(call, result) + " " + function.method())
        .javadoc(javadoc(function))
        .parameters(parameters)
        .body("return contract." + verb + "(" + function.constant() + ", " + arguments + ");\n");
  }

  private static String javadoc(FunctionModel function) {
    Entry entry = function.entry();
    String signature = Javadoc.code(entry.signature());
    String summary =
        switch (entry.kind()) {
          case RECEIVE -> "Sends ether and no data, which the contract's " + signature + " takes.";
          case FALLBACK ->
              "Sends raw data, which the contract's "
                  + signature
                  + " takes unless it starts with a selector.";
          default ->
              (entry.mutability() == Entry.Mutability.READ ? "Reads " : "Calls ") + signature + ".";
        };
    String condition =
        switch (function.access().rule()) {
          case PUBLIC -> "";
          case PRIVATE -> " A bundle always prepares it for a multisig.";
          case AUTO ->
              " A bundle sends it if it succeeds as the deployer, and prepares it if it succeeds as the multisig.";
          case OWNER -> sentIf("is the owner");
          case ROLE -> sentIf("has the role " + Javadoc.code(function.access().role()));
          case AUTHORIZED -> sentIf("is an authorized caller");
          case WORKFLOWS_OWNER -> sentIf("owns each workflow that exists");
        };
    return Types.document(
            new Javadoc().markup(summary + condition).prose(function.doc().paragraphs()),
            function.inputs())
        .tag("@return", String.join("; ", function.doc().returns()))
        .build();
  }

  private static String sentIf(String condition) {
    return " A bundle sends it if the deployer " + condition + ", and otherwise prepares it.";
  }

  private static String access(AccessModel access, Types types) {
    return types.name(Api.ACCESS)
        + switch (access.rule()) {
          case PUBLIC -> ".anyone()";
          case PRIVATE -> ".nobody()";
          case OWNER -> ".owner()";
          case AUTO -> ".auto()";
          case ROLE ->
              (access.roleHasGetter() ? ".roleFromGetter(" : ".role(")
                  + Literals.string(access.role())
                  + ")";
          case AUTHORIZED -> ".authorizedCallers()";
          case WORKFLOWS_OWNER ->
              ".workflowsOwner("
                  + (access.workflow().isPresent() ? types.codec(access.workflow().get()) : "")
                  + ")";
        };
  }
}
