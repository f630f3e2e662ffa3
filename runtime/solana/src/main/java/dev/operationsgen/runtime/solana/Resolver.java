package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works out the accounts of one call. */
final class Resolver<A> {
  final BoundProgram program;
  private final ProgramInstruction<A> instruction;
  private final A arguments;
  private final Map<String, PublicKey> known;

  Resolver(
      BoundProgram program,
      ProgramInstruction<A> instruction,
      A arguments,
      Map<String, PublicKey> given) {
    this.program = program;
    this.instruction = instruction;
    this.arguments = arguments;
    this.known = new HashMap<>(given);
  }

  ByteString argument(List<String> path) {
    return instruction.arguments().seed(arguments, path);
  }

  PublicKey address(String name) {
    PublicKey address = known.get(name);
    if (address == null) {
      try {
        address = requireNonNull(instruction.account(name).source).apply(this);
      } catch (AccountException | BorshDecodingException e) {
        throw new AccountException(
            "cannot work out the account "
                + name
                + " of "
                + program.nameOf(instruction)
                + ": "
                + e.getMessage()
                + ". Give it with withAccount.");
      }
      known.put(name, address);
    }
    return address;
  }

  /** Anchor takes the program's own id for an optional account that is absent. */
  List<AccountMeta> accounts() {
    return instruction.accounts().stream()
        .map(
            rule ->
                rule.isOptional() && !known.containsKey(rule.name())
                    ? AccountMeta.readOnly(program.address())
                    : new AccountMeta(address(rule.name()), rule.isSigner, rule.isWritable))
        .toList();
  }
}
