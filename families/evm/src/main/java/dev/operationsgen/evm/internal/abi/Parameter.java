package dev.operationsgen.evm.internal.abi;

/**
 * An input, an output or a component.
 *
 * @param name may be empty, and in a damaged file any text
 * @param libraryType how a library's signature spells the type, which names structs, enums and
 *     contracts
 */
public record Parameter(String name, AbiType type, boolean indexed, String libraryType) {
  /** An indexed value that does not fit a word is stored as its hash. */
  public boolean isHashed() {
    return indexed
        && !(type instanceof AbiType.Enumeration)
        && !(type instanceof AbiType.Elementary elementary && !elementary.isDynamic());
  }
}
