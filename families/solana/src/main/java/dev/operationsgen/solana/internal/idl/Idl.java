package dev.operationsgen.solana.internal.idl;

import dev.operationsgen.core.Location;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An IDL, in which nothing is left of its format.
 *
 * @param types by the name under which they are referred to, with the data of accounts and events
 */
public record Idl(
    Optional<String> address,
    List<String> docs,
    List<Instruction> instructions,
    List<Tagged> accounts,
    List<Tagged> events,
    List<Failure> errors,
    List<Constant> constants,
    Map<String, Definition> types) {

  /** Its discriminator is hex. */
  public record Instruction(
      Location location,
      String name,
      List<String> docs,
      String discriminator,
      List<Field> arguments,
      List<Account> accounts,
      Optional<IdlType> returns) {}

  /** A tuple's field is named by its position. */
  public record Field(String name, IdlType type, List<String> docs) {}

  /**
   * An account of an instruction.
   *
   * @param group empty, or the names of the groups that it is in, each followed by a dot
   * @param holders the accounts that have its address in a field
   */
  public record Account(
      String group,
      String ownName,
      List<String> docs,
      boolean isSigner,
      boolean isWritable,
      boolean isOptional,
      Optional<String> address,
      Optional<Pda> pda,
      List<String> holders) {
    public String name() {
      return group + ownName;
    }
  }

  /** Without a program, it is the called one's. */
  public record Pda(List<Seed> seeds, Optional<Seed> program) {}

  /**
   * One seed.
   *
   * @param value the hex of a constant, or the path of an argument or an account
   * @param accountType that of the account whose field the path names; or empty
   */
  public record Seed(Kind kind, String value, String accountType) {
    /** Where it comes from. */
    public enum Kind {
      CONSTANT,
      ARGUMENT,
      ACCOUNT,
      UNKNOWN
    }
  }

  /** A type of account, or an event. Its data has the definition under the key {@code type}. */
  public record Tagged(Location location, String name, String discriminator, String type) {}

  public record Failure(long code, String name, String message) {}

  /** Its value is Rust's source. */
  public record Constant(
      Location location, String name, List<String> docs, IdlType type, String value) {}

  /** A struct, an enum or an alias. */
  public record Definition(
      Location location, List<String> docs, List<String> generics, Memory memory, Body body) {}

  /**
   * How a type lies in a program's memory.
   *
   * @param hasOrder false if the compiler may reorder its fields
   * @param isC whether it has repr(C), under which an enum is as wide as C's
   */
  public record Memory(
      boolean isZeroCopy, boolean isPacked, boolean hasOrder, boolean isC, int alignment) {}

  /** What a definition says. */
  public sealed interface Body {}

  public record Struct(List<Field> fields) implements Body {}

  public record Choice(List<Variant> variants) implements Body {}

  public record Variant(String name, List<Field> fields) {}

  public record Alias(IdlType type) implements Body {}

  /** The reason follows the type's name. */
  public record Unusable(String why) implements Body {}
}
