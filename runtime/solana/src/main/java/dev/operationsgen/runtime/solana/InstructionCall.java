package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.solana.internal.send.Budget;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call of one instruction. Executed in a bundle, it is sent if all of its signers are at hand,
 * and prepared for a multisig if not. Immutable.
 *
 * @param <R> what the instruction returns
 */
public final class InstructionCall<R> extends Step<SolanaOutput> {
  /**
   * The runtime drops the zeros at the end of what a program returns, which has at most this size.
   */
  private static final int MOST_RETURNED = 1_024;

  private final Invocation<?> invocation;
  private final @Nullable BorshCodec<R> returns;
  private final List<Keypair> signers;
  private final Settings settings;
  private final boolean isForMultisig;

  InstructionCall(
      Invocation<?> invocation,
      @Nullable BorshCodec<R> returns,
      List<Keypair> signers,
      Settings settings,
      boolean isForMultisig) {
    this.invocation = invocation;
    this.returns = returns;
    this.signers = signers;
    this.settings = settings;
    this.isForMultisig = isForMultisig;
  }

  private InstructionCall<R> with(Invocation<?> other) {
    return new InstructionCall<>(other, returns, signers, settings, isForMultisig);
  }

  /** For generated code: this call with the type of its result. */
  public <T> InstructionCall<T> returning(BorshCodec<T> type) {
    return new InstructionCall<>(invocation, type, signers, settings, isForMultisig);
  }

  /** Returns this call with keypairs that sign beside the chain's, such as a new account's. */
  public InstructionCall<R> signedBy(Keypair... others) {
    return new InstructionCall<>(
        invocation,
        returns,
        Stream.concat(signers.stream(), Stream.of(others)).toList(),
        settings,
        isForMultisig);
  }

  /**
   * Returns this call with an address in the place of one that would be worked out. The name is the
   * IDL's.
   */
  public InstructionCall<R> withAccount(String name, PublicKey address) {
    return with(invocation.withAccount(name, address));
  }

  /** Returns this call with accounts behind those of the IDL. */
  public InstructionCall<R> withRemainingAccounts(List<AccountMeta> accounts) {
    return with(invocation.withRemaining(accounts));
  }

  /**
   * Returns this call with another budget, commitment or time-out than its chain's, or with lookup
   * tables.
   */
  public InstructionCall<R> withOptions(SolanaOptions overrides) {
    return new InstructionCall<>(
        invocation, returns, signers, overrides.settings.over(settings), isForMultisig);
  }

  /** Returns this call as one that a bundle prepares for a multisig, whoever signs it. */
  public InstructionCall<R> forMultisig() {
    return new InstructionCall<>(invocation, returns, signers, settings, true);
  }

  /** Returns the address of one of its accounts, by the IDL's name. */
  public PublicKey account(String name) {
    return invocation.address(name);
  }

  /**
   * Returns the instruction. It reads the chain only for an account that another one's data
   * decides.
   */
  public Instruction prepare() {
    return invocation.resolve();
  }

  /**
   * Runs it without signatures, and returns what it would return now. Nothing is sent.
   *
   * @throws ProgramException if it would fail
   */
  @SuppressWarnings("NullAway") // It is null only for Void.
  public R simulate() {
    BoundProgram program = invocation.program();
    Instruction instruction = prepare();
    PublicKey payer =
        program
            .chain
            .signerAddress()
            .or(() -> BoundProgram.signersOf(instruction).findFirst())
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "a simulation needs an account that could pay; connect with a keypair"));
    Trace trace =
        Trace.ofSimulation(
            program.chain.cluster.simulate(
                new Budget(payer, settings.over(program.chain.settings))
                    .unsigned(List.of(instruction))));
    if (trace.hasFailed()) {
      throw new Failures(program, invocation.name()).of(trace);
    }
    return returns == null ? null : result(returns, trace.returnedBy(program.address()));
  }

  static <R> R result(BorshCodec<R> type, ByteString returned) {
    return type.decodeAfter(
        ByteString.EMPTY,
        returned.concat(new ByteString(new byte[Math.max(0, MOST_RETURNED - returned.size())])),
        true,
        "the result");
  }

  /**
   * Sends it, and waits until it is confirmed.
   *
   * @throws ProgramException if it fails
   * @throws OutcomeUnknownException if it may still land
   * @throws IllegalStateException if a signer is not at hand, after {@link #forMultisig()}, or
   *     inside a running step, which must use {@link Bundle#execute}
   */
  public SolanaReceipt send() {
    return write(
            isForMultisig,
            (log, instruction, signer) -> {
              throw new IllegalStateException(
                  invocation.name()
                      + (isForMultisig
                          ? " is for the multisig"
                          : " needs the signature of " + signer)
                      + ", so it is not sent; use signedBy, or bundle.execute(call), which prepares it");
            })
        .sendNow()
        .receipt()
        .orElseThrow();
  }

  @Override
  public Definition definition() {
    return invocation.program().definition(invocation.instruction().id(), invocation.name());
  }

  @Override
  protected Action<SolanaOutput> action() {
    return Action.of(
        write(
            isForMultisig || invocation.instruction().isPrivate,
            (log, instruction, signer) ->
                invocation.program().prepare(log, definition(), instruction, signer)));
  }

  /** What becomes of an instruction that is not to be sent. */
  private interface Otherwise {
    void take(WriteLog log, Instruction instruction, PublicKey signer);
  }

  private SolanaWrite<SolanaOutput> write(boolean isKeptBack, Otherwise otherwise) {
    BoundProgram program = invocation.program();
    return program.write(
        definition(),
        invocation.toJson(),
        signers,
        settings,
        log -> {
          Instruction instruction = prepare();
          Optional<PublicKey> absent = program.absentSigner(instruction, signers, isKeptBack);
          absent.ifPresent(signer -> otherwise.take(log, instruction, signer));
          if (absent.isEmpty()) {
            log.sendingTo(program.address().toString());
          }
          return absent.isPresent() ? List.of() : List.of(instruction);
        });
  }
}
