package dev.operationsgen.runtime.solana;

import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One account of an instruction, and where its address comes from. Immutable. */
public final class AccountRule {
  private final String name;
  final @Nullable Function<Resolver<?>, PublicKey> source;
  final boolean isSigner;
  final boolean isWritable;
  private final boolean isOptional;

  private AccountRule(
      String name,
      @Nullable Function<Resolver<?>, PublicKey> source,
      boolean isSigner,
      boolean isWritable,
      boolean isOptional) {
    this.name = name;
    this.source = source;
    this.isSigner = isSigner;
    this.isWritable = isWritable;
    this.isOptional = isOptional;
  }

  static AccountRule from(String name, Function<Resolver<?>, PublicKey> source) {
    return new AccountRule(name, source, false, false, false);
  }

  /** For generated code: one that the caller gives. */
  public static AccountRule given(String name) {
    return new AccountRule(name, null, false, false, false);
  }

  /** For generated code: one that the caller may give. */
  public static AccountRule optional(String name) {
    return new AccountRule(name, null, false, false, true);
  }

  /** For generated code: one with a fixed address. */
  public static AccountRule fixed(String name, String address) {
    return from(name, call -> PublicKey.of(address));
  }

  /** For generated code: the program itself. */
  public static AccountRule program(String name) {
    return from(name, call -> call.program.address());
  }

  /** For generated code: one that the program derives. */
  public static AccountRule derived(String name, Seed... seeds) {
    return from(name, call -> derive(call, call.program.address(), seeds));
  }

  /** For generated code: one that another program derives. */
  public static AccountRule derivedBy(String name, Seed program, Seed... seeds) {
    return from(name, call -> derive(call, PublicKey.of(program.value.apply(call)), seeds));
  }

  private static PublicKey derive(Resolver<?> call, PublicKey program, Seed[] seeds) {
    return program
        .derive(Stream.of(seeds).map(seed -> seed.value.apply(call)).toArray(ByteString[]::new))
        .address();
  }

  /** For generated code: one whose address another account holds, in a field of its name. */
  public static AccountRule related(String name, String holder) {
    return from(
        name,
        call ->
            call.program.keyIn(call.address(holder), name.substring(name.lastIndexOf('.') + 1)));
  }

  /** For generated code: a copy that has to sign. */
  public AccountRule signer() {
    return new AccountRule(name, source, true, isWritable, isOptional);
  }

  /** For generated code: a copy that may be changed. */
  public AccountRule writable() {
    return new AccountRule(name, source, isSigner, true, isOptional);
  }

  /** Returns its name in the IDL, after that of its group and a dot if it is in one. */
  public String name() {
    return name;
  }

  /** Returns whether the caller gives it, since it cannot be worked out. */
  public boolean isGiven() {
    return source == null;
  }

  /** Returns whether the caller may leave it out. */
  public boolean isOptional() {
    return isOptional;
  }
}
