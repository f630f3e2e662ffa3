package dev.operationsgen.evm.internal.input;

import dev.operationsgen.evm.internal.abi.Abi;
import dev.operationsgen.evm.internal.abi.NatSpec;
import java.util.Optional;

/**
 * All that the inputs say of one contract.
 *
 * @param bytecode absent if the contract is not to be deployed
 */
public record Contract(String name, Abi abi, Optional<Bytecode> bytecode, NatSpec docs) {}
