package dev.operationsgen.evm.internal.input;

import dev.operationsgen.java.internal.Json;
import java.util.Set;

/**
 * What a JSON file says of one contract.
 *
 * @param bytecode a string, unless none was found
 * @param libraries full names among which are those that the bytecode needs
 * @param isProxy whether, as in hardhat-deploy, the bytecode is a proxy's and the ABI is not
 */
record Artifact(
    Json abi,
    Json bytecode,
    Set<String> libraries,
    String sourceFile,
    Json devdoc,
    Json userdoc,
    boolean isProxy) {}
