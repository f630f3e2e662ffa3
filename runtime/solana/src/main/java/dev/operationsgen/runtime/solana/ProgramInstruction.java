package dev.operationsgen.runtime.solana;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * One instruction of a program. Immutable.
 *
 * @param <A> the record of its arguments
 */
public final class ProgramInstruction<A> {
  private final String id;
  private final String name;
  private final ByteString discriminator;
  private final BorshStruct<A> arguments;
  private final List<AccountRule> accounts;
  final boolean isPrivate;

  private ProgramInstruction(
      String id,
      String name,
      ByteString discriminator,
      BorshStruct<A> arguments,
      List<AccountRule> accounts,
      boolean isPrivate) {
    this.id = id;
    this.name = name;
    this.discriminator = discriminator;
    this.arguments = arguments;
    this.accounts = accounts;
    this.isPrivate = isPrivate;
  }

  /** For generated code. */
  public static <A> ProgramInstruction<A> of(
      String id,
      String name,
      String discriminator,
      BorshStruct<A> arguments,
      AccountRule... accounts) {
    return new ProgramInstruction<>(
        id, name, ByteString.fromHex(discriminator), arguments, List.of(accounts), false);
  }

  /** For generated code: a copy that a bundle always prepares for a multisig. */
  public ProgramInstruction<A> forMultisig() {
    return new ProgramInstruction<>(id, name, discriminator, arguments, accounts, true);
  }

  /** Returns its id in journals, such as {@code gateway:deposit}. */
  public String id() {
    return id;
  }

  /** Returns its name in the IDL. */
  public String name() {
    return name;
  }

  /** Returns the bytes with which its data begins. */
  public ByteString discriminator() {
    return discriminator;
  }

  /** Returns the codec of its arguments. */
  public BorshStruct<A> arguments() {
    return arguments;
  }

  /** Returns its accounts, in order. */
  public List<AccountRule> accounts() {
    return accounts;
  }

  AccountRule account(String wanted) {
    return accounts.stream()
        .filter(rule -> rule.name().equals(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    name
                        + " has no account '"
                        + wanted
                        + "'; it has "
                        + accounts.stream().map(AccountRule::name).collect(joining(", "))));
  }

  /**
   * Returns the discriminator and the arguments.
   *
   * @throws IllegalArgumentException naming the argument that is null or out of range
   */
  public ByteString encodeData(A values) {
    return arguments.encodeAfter(discriminator, values, name + ": ");
  }

  /**
   * Returns the arguments in an instruction's data.
   *
   * @throws BorshDecodingException if it is not just this instruction's
   */
  public A decodeData(ByteString data) {
    return arguments.decodeAfter(discriminator, data, false, name);
  }

  @Override
  public String toString() {
    return name;
  }
}
