package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one version of a program. A generated class has it as {@code PROGRAM}.
 * Immutable.
 */
public final class ProgramType {
  final String idPrefix;
  private final TypeAndVersion name;
  private final List<ProgramInstruction<?>> instructions;
  private final List<ProgramAccount<?>> accounts;
  private final List<ProgramError> errors;
  private final @Nullable PublicKey declared;
  private final @Nullable Supplier<List<String>> binary;

  private ProgramType(
      TypeAndVersion name,
      String idPrefix,
      List<ProgramInstruction<?>> instructions,
      List<ProgramAccount<?>> accounts,
      List<ProgramError> errors,
      @Nullable PublicKey declared,
      @Nullable Supplier<List<String>> binary) {
    this.name = name;
    this.idPrefix = idPrefix;
    this.instructions = List.copyOf(instructions);
    this.accounts = List.copyOf(accounts);
    this.errors = List.copyOf(errors);
    this.declared = declared;
    this.binary = binary;
  }

  /** For generated code. */
  public static ProgramType of(
      TypeAndVersion name, String idPrefix, List<ProgramInstruction<?>> instructions) {
    return new ProgramType(name, idPrefix, instructions, List.of(), List.of(), null, null);
  }

  /** For generated code. */
  public ProgramType withAccounts(List<ProgramAccount<?>> all) {
    return new ProgramType(name, idPrefix, instructions, all, errors, declared, binary);
  }

  /** For generated code. */
  public ProgramType withErrors(List<ProgramError> all) {
    return new ProgramType(name, idPrefix, instructions, accounts, all, declared, binary);
  }

  /** For generated code. */
  public ProgramType withAddress(PublicKey address) {
    return new ProgramType(name, idPrefix, instructions, accounts, errors, address, binary);
  }

  /** For generated code: the parts of its binary in base 64. */
  public ProgramType withBinary(Supplier<List<String>> parts) {
    return new ProgramType(name, idPrefix, instructions, accounts, errors, declared, parts);
  }

  /** Returns its name and version. */
  public TypeAndVersion typeAndVersion() {
    return name;
  }

  /** Returns the instructions that were generated. */
  public List<ProgramInstruction<?>> instructions() {
    return instructions;
  }

  /** Returns its types of account. */
  public List<ProgramAccount<?>> accounts() {
    return accounts;
  }

  /** Returns the error that has a code. */
  public Optional<ProgramError> error(long code) {
    return errors.stream().filter(error -> error.code() == code).findFirst();
  }

  /** Returns the address that its IDL declares. */
  public Optional<PublicKey> address() {
    return Optional.ofNullable(declared);
  }

  /** Returns its {@code .so} file, if the generator was given one. */
  public Optional<ByteString> binary() {
    return Optional.ofNullable(binary)
        .map(parts -> new ByteString(Base64.getDecoder().decode(String.join("", parts.get()))));
  }

  ByteString requireBinary() {
    return binary()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    name + " was generated without its binary; set input.program_base_path"));
  }

  /** Returns the program at an address. */
  public BoundProgram at(SolanaChain chain, PublicKey address) {
    return new BoundProgram(
        this, requireNonNull(chain, "chain"), requireNonNull(address, "address"));
  }

  /** Returns the program that a reference names, which must be on this chain. */
  public BoundProgram at(SolanaChain chain, AddressRef ref) {
    if (!ref.chainSelector().equals(chain.selector())) {
      throw new IllegalArgumentException(ref + " is not on " + chain);
    }
    return at(chain, PublicKey.of(ref));
  }

  /**
   * Returns the deployment of its own binary.
   *
   * @throws IllegalArgumentException if the keypair is not that of the declared address, at which
   *     alone the program runs
   */
  public <C> ProgramDeployment<C> deploy(
      SolanaChain chain, Keypair program, Function<BoundProgram, C> wrapper) {
    if (declared != null && !declared.equals(program.publicKey())) {
      throw new IllegalArgumentException(
          name
              + " declares the address "
              + declared
              + " and runs at no other, but the keypair is that of "
              + program.publicKey());
    }
    return deploy(chain, program, requireBinary(), wrapper);
  }

  /** Returns the deployment of any binary, at the keypair's address. */
  public <C> ProgramDeployment<C> deploy(
      SolanaChain chain, Keypair program, ByteString code, Function<BoundProgram, C> wrapper) {
    return new ProgramDeployment<>(
        at(chain, program.publicKey()),
        program,
        Loader.requireProgram(code),
        "",
        Settings.NONE,
        wrapper);
  }

  @Override
  public String toString() {
    return name.toString();
  }
}
