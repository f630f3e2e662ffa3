package dev.operationsgen.evm.internal.abi;

import java.util.List;

/** Knows what an ABI leaves out: the members of its enums. */
public interface EnumMembers {
  EnumMembers UNKNOWN = name -> List.of();

  /** Returns those of an enum such as {@code Vault.Status} in order, or none if it is not known. */
  List<String> of(String qualifiedName);
}
