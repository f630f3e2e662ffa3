package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.AbiType;
import java.util.List;

/**
 * A Java enum.
 *
 * @param constants the Java name of each of the type's members
 */
public record EnumModel(String name, AbiType.Enumeration type, List<String> constants)
    implements DeclarationModel {}
