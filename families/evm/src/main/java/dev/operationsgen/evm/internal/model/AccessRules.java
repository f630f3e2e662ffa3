package dev.operationsgen.evm.internal.model;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.Location;
import dev.operationsgen.evm.internal.abi.AbiType;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.Parameter;
import dev.operationsgen.evm.internal.config.AccessRule;
import dev.operationsgen.evm.internal.config.FunctionConfig;
import dev.operationsgen.evm.internal.input.Contract;
import dev.operationsgen.java.internal.Words;
import java.util.List;
import java.util.Optional;

/** Checks an access rule against the ABI that it will call. */
final class AccessRules {
  private static final String GET_WORKFLOW = "getWorkflowById(bytes32)";

  private final Contract contract;
  private final Records records;
  private final Diagnostics diagnostics;

  AccessRules(Contract contract, Records records, Diagnostics diagnostics) {
    this.contract = contract;
    this.records = records;
    this.diagnostics = diagnostics;
  }

  AccessModel of(Entry function, FunctionConfig config) {
    AccessRule rule =
        function.mutability() == Entry.Mutability.READ ? AccessRule.PUBLIC : config.access();
    String called =
        switch (rule) {
          case PUBLIC, PRIVATE, AUTO -> "";
          case OWNER -> "owner()";
          case ROLE -> "hasRole(bytes32,address)";
          case AUTHORIZED -> "getAllAuthorizedCallers()";
          case WORKFLOWS_OWNER -> GET_WORKFLOW;
        };
    Optional<Entry> check = called.isEmpty() ? Optional.empty() : contract.abi().function(called);
    if (!called.isEmpty() && check.isEmpty()) {
      diagnostics.warning(
          config.location(),
          "'access: "
              + rule.spelling()
              + "' calls "
              + called
              + ", which the ABI of "
              + contract.name()
              + " lacks");
    }
    if (rule == AccessRule.ROLE
        && !config.role().matches(AccessRule.ROLE_VALUE)
        && !hasGetter(config.role())) {
      checkSpelling(config);
    }
    Optional<Parameters> workflow = Optional.empty();
    if (rule == AccessRule.WORKFLOWS_OWNER) {
      checkWorkflows(function, check, config.location());
      workflow = check.filter(entry -> entry.problem().isEmpty()).map(records::outputs);
    }
    String role = rule == AccessRule.ROLE ? config.role() : "";
    return new AccessModel(rule, role, hasGetter(role), workflow);
  }

  /** A role need not be the hash of its name. */
  private boolean hasGetter(String role) {
    return contract
        .abi()
        .function(role + "()")
        .filter(
            getter ->
                getter.outputs().size() == 1
                    && getter.outputs().get(0).type().canonical().equals("bytes32"))
        .isPresent();
  }

  /** Nobody has a misspelt role, so its writes would always be prepared. */
  private void checkSpelling(FunctionConfig config) {
    List<String> roles =
        contract.abi().entries().stream()
            .map(Entry::name)
            .filter(name -> name.endsWith("_ROLE"))
            .toList();
    String suggestion =
        roles.contains(config.role()) || config.role().equals("DEFAULT_ADMIN_ROLE")
            ? ""
            : Diagnostics.suggestion(config.role(), roles);
    if (!suggestion.isEmpty()) {
      diagnostics.warning(
          config.location(),
          contract.name() + " shows no role '" + config.role() + "'" + suggestion);
    }
  }

  private void checkWorkflows(Entry function, Optional<Entry> getWorkflow, Location location) {
    if (!has(function.inputs(), "workflowId", "bytes32")
        && !has(function.inputs(), "workflowIds", "bytes32[]")) {
      diagnostics.error(
          location,
          "'access: workflows_owner' needs an argument 'bytes32 workflowId' or 'bytes32[]"
              + " workflowIds', which "
              + function.signature()
              + " lacks");
    }
    if (getWorkflow.isPresent()) {
      List<Parameter> fields = getWorkflow.get().outputs();
      while (fields.size() == 1 && fields.get(0).type() instanceof AbiType.Tuple struct) {
        fields = struct.components();
      }
      if (!has(fields, "workflowId", "bytes32") || !has(fields, "owner", "address")) {
        diagnostics.error(
            location,
            "'access: workflows_owner' needs "
                + GET_WORKFLOW
                + " to return 'bytes32 workflowId' and 'address owner'");
      }
    }
  }

  private static boolean has(List<Parameter> parameters, String name, String type) {
    return parameters.stream()
        .filter(parameter -> Words.loose(parameter.name()).equals(Words.loose(name)))
        .findFirst()
        .filter(parameter -> parameter.type().canonical().equals(type))
        .isPresent();
  }
}
