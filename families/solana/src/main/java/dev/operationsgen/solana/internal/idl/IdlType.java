package dev.operationsgen.solana.internal.idl;

import java.util.List;

/** A type as an IDL spells it, or the value of a generic constant. */
public sealed interface IdlType {
  /** Such as {@code u64}, or a length. */
  record Word(String text) implements IdlType {}

  /** Its kind is {@code option}, {@code coption} or {@code vec}. */
  record Wrapped(String kind, IdlType inner) implements IdlType {}

  record Array(IdlType element, IdlType length) implements IdlType {}

  record Defined(String name, List<IdlType> arguments) implements IdlType {}

  /** A parameter of the definition in which it stands. */
  record Generic(String name) implements IdlType {}
}
