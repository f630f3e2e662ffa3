package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.input.Bytecode;
import java.util.Map;

/**
 * A contract's deployment.
 *
 * @param types each of {@code deploy_contract_types} by its constant
 */
public record DeployModel(
    String id,
    String signature,
    Bytecode bytecode,
    Parameters inputs,
    boolean payable,
    Map<String, String> types,
    NatSpec.Doc doc) {}
