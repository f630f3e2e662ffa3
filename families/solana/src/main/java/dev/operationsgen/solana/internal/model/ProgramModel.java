package dev.operationsgen.solana.internal.model;

import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.solana.internal.idl.Idl;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * All that a program's class holds.
 *
 * @param binary in base 64
 * @param helpers the names of the class's private parts
 */
public record ProgramModel(
    String className,
    String type,
    String version,
    String idPrefix,
    List<String> docs,
    Optional<String> address,
    boolean hasDeploy,
    Optional<String> binary,
    List<Instruction> instructions,
    List<Tagged> accounts,
    List<Tagged> events,
    List<Failure> errors,
    List<Constant> constants,
    List<Finder> finders,
    List<Declaration> declarations,
    Helpers helpers) {

  /** The nested class that has the binary, and the method that makes an error. */
  public record Helpers(String binary, String error) {}

  /**
   * One instruction.
   *
   * @param factory the private method that makes its constant
   * @param parameters its method's: the arguments and then the given accounts, each one by one
   *     unless they come as a record
   * @param accountRecord present if there are too many given accounts to tell apart by position
   */
  public record Instruction(
      Idl.Instruction idl,
      String id,
      String method,
      String constant,
      String factory,
      boolean isPrivate,
      Declaration.Struct arguments,
      boolean takesArgumentsAsRecord,
      List<Origin> origins,
      Optional<Declaration.Struct> accountRecord,
      List<Declaration.Field> parameters,
      Optional<Shape> returns) {}

  /** A type of account, or an event. An event has no reader and no id. */
  public record Tagged(
      String idlName,
      String discriminator,
      Shape shape,
      boolean isZeroCopy,
      String constant,
      String reader,
      String id) {}

  public record Failure(String constant, Idl.Failure idl) {}

  /** Its values are as {@link ConstantValues} gives them. */
  public record Constant(String name, Idl.Constant idl, Shape shape, List<String> values) {}

  /** A method that derives an address, with a parameter for each seed that is no constant. */
  public record Finder(
      String method,
      String account,
      Origin.Derived derivation,
      List<Declaration.Field> parameters) {}

  public List<PlannedFile.Listing> listings() {
    List<PlannedFile.Listing> all = new ArrayList<>();
    if (hasDeploy) {
      all.add(new PlannedFile.Listing(idPrefix + "deploy", "deploy", type, "public"));
    }
    instructions.forEach(
        each ->
            all.add(
                new PlannedFile.Listing(
                    each.id(),
                    "write",
                    each.idl().name(),
                    each.isPrivate() ? "private" : "public")));
    accounts.forEach(
        each -> all.add(new PlannedFile.Listing(each.id(), "read", each.idlName(), "public")));
    return all;
  }
}
