package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import dev.operationsgen.runtime.solana.internal.loader.Upload;
import dev.operationsgen.runtime.solana.internal.send.FlightWatch;
import dev.operationsgen.runtime.solana.internal.send.Order;
import dev.operationsgen.runtime.solana.internal.send.Sender;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A program at an address on a chain. A generated class gives it as {@code program()}. Immutable.
 */
public final class BoundProgram {
  final ProgramType type;
  final SolanaChain chain;
  private final PublicKey address;

  BoundProgram(ProgramType type, SolanaChain chain, PublicKey address) {
    this.type = type;
    this.chain = chain;
    this.address = address;
  }

  /** Returns the program's id. */
  public PublicKey address() {
    return address;
  }

  /**
   * For generated code: returns a call.
   *
   * @param accounts those that the caller gives, in order, each a {@link PublicKey} or an {@link
   *     Optional} one
   */
  public <A> InstructionCall<Void> call(
      ProgramInstruction<A> instruction, A arguments, Object... accounts) {
    // Encoding reports a wrong value now, where the caller is.
    requireNonNull(instruction.encodeData(arguments));
    List<AccountRule> given = instruction.accounts().stream().filter(AccountRule::isGiven).toList();
    if (given.size() != accounts.length) {
      throw new IllegalArgumentException(
          nameOf(instruction) + " takes " + given.size() + " accounts, not " + accounts.length);
    }
    Map<String, PublicKey> byName = new HashMap<>();
    for (int i = 0; i < accounts.length; i++) {
      Object account =
          accounts[i] instanceof Optional<?> optional ? optional.orElse(null) : accounts[i];
      if (account instanceof PublicKey key) {
        byName.put(given.get(i).name(), key);
      } else if (!(given.get(i).isOptional() && Optional.empty().equals(accounts[i]))) {
        throw new IllegalArgumentException(
            nameOf(instruction) + " needs the account " + given.get(i).name());
      }
    }
    return new InstructionCall<>(
        new Invocation<>(this, instruction, arguments, byName, List.of()),
        null,
        List.of(),
        Settings.NONE,
        false);
  }

  /** Returns the read of one of its accounts. */
  public <T> AccountRead<T> read(ProgramAccount<T> account, PublicKey at) {
    return new AccountRead<>(this, account, at);
  }

  /**
   * Returns who may upgrade it now, or nothing if nobody may.
   *
   * @throws AccountException if the upgradeable loader has no program here
   */
  public Optional<PublicKey> upgradeAuthority() {
    return Loader.require(chain.cluster, address).authority();
  }

  /** Returns the step that upgrades it to the binary of its generated class. */
  public Step<SolanaOutput> upgrade() {
    return upgrade(type.requireBinary());
  }

  /**
   * Returns the step that uploads a binary, makes room for it, and upgrades. If another holds the
   * upgrade authority, the buffer is handed to that one and the upgrade is prepared.
   */
  public Step<SolanaOutput> upgrade(ByteString binary) {
    return new Upgrades(this).upgrade(Loader.requireProgram(binary));
  }

  /**
   * Returns the step that gives the upgrade authority to another account. It is prepared if another
   * holds it.
   */
  public Step<SolanaOutput> setUpgradeAuthority(PublicKey next) {
    return new Upgrades(this).setAuthority(requireNonNull(next, "the next authority"));
  }

  /**
   * An account that decides another's address may be any program's. The called one checks its
   * owner.
   */
  ByteString dataOf(PublicKey holder) {
    return AccountException.require(chain, holder, "account").data();
  }

  PublicKey keyIn(PublicKey holder, String field) {
    ByteString data = dataOf(holder);
    return type.accounts().stream()
        .flatMap(account -> account.keyIn(data, field).stream())
        .findFirst()
        .orElseThrow(
            () -> new AccountException(holder + " is of no type that has the field " + field));
  }

  String nameOf(Object member) {
    return type.typeAndVersion().type() + "." + member;
  }

  /** Returns the id of what is no instruction. Journals keep it. */
  String idOf(String verb) {
    return type.idPrefix + verb;
  }

  Definition definition(String id, String description) {
    return new Definition(id, type.typeAndVersion().version(), description);
  }

  static Stream<PublicKey> signersOf(Instruction instruction) {
    return instruction.accounts().stream().filter(AccountMeta::signer).map(AccountMeta::address);
  }

  private List<Keypair> signers(List<Keypair> others) {
    return Stream.concat(Stream.of(chain.requirePayer()), others.stream()).toList();
  }

  /** Returns who has to send an instruction, unless we do. */
  Optional<PublicKey> absentSigner(
      Instruction instruction, List<Keypair> others, boolean isKeptBack) {
    List<PublicKey> held = signers(others).stream().map(Keypair::publicKey).toList();
    return signersOf(instruction)
        .filter(signer -> !held.contains(signer))
        .findFirst()
        .or(
            () ->
                Stream.concat(signersOf(instruction), held.stream())
                    .findFirst()
                    .filter(first -> isKeptBack));
  }

  void prepare(WriteLog log, Definition definition, Instruction instruction, PublicKey signer) {
    // A recorded write stays prepared, so one that nobody can execute is refused first.
    List<String> needed = signersOf(instruction).distinct().map(PublicKey::toString).toList();
    if (needed.size() > 1) {
      throw new UnrecoverableException(
          definition.description()
              + " needs the signatures of "
              + String.join(" and ", needed)
              + ". A multisig gives only its own, so give its account for each, or sign with all of their keypairs.");
    }
    SolanaInternals.requireFitToSign(chain, definition.description(), signer);
    Loader.requireExecutable(
        chain.cluster, address, definition.description() + " is to be prepared");
    log.prepared(
        new PreparedWrite(
            chain.selector(),
            definition.id(),
            type.typeAndVersion(),
            instruction.program().toString(),
            UnsignedMessage.pack(signer, instruction).toHex(),
            BigInteger.ZERO));
    SolanaInternals.watchOf(chain).prepared(definition.description());
  }

  Order order(
      String name,
      List<Keypair> others,
      Settings settings,
      WriteLog log,
      Supplier<List<Instruction>> instructions) {
    return new Order(
        name,
        instructions,
        signers(others),
        settings.over(chain.settings),
        log,
        new Failures(this, name)::of);
  }

  SolanaWrite<SolanaOutput> write(
      Definition definition,
      JsonNode input,
      List<Keypair> others,
      Settings settings,
      Function<WriteLog, List<Instruction>> instructions) {
    return new SolanaWrite<>(
        this,
        definition,
        input,
        SolanaOutput.class,
        log ->
            order(definition.description(), others, settings, log, () -> instructions.apply(log)),
        trace ->
            new SolanaOutput(
                chain.selector(), trace.map(landed -> SolanaReceipt.of(landed, address))));
  }

  /** Returns the upload of a binary for this program. */
  Upload upload(ByteString binary, Settings settings) {
    String name = "the upload of " + type;
    return new Upload(
        chain.cluster,
        chain.requirePayer(),
        settings.over(chain.settings),
        address,
        binary,
        instructions ->
            new Sender(chain.cluster, FlightWatch.NONE)
                .sendOnly(order(name, List.of(), settings, NoLog.INSTANCE, () -> instructions)));
  }

  @Override
  public String toString() {
    return type + " at " + address + " on " + chain;
  }
}
