package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The deployment of a program through the upgradeable loader, with the payer as its upgrade
 * authority. An upload that was cut off goes on where it was. A program that is there with the same
 * code is taken as it is. Immutable.
 *
 * @param <C> the generated class
 */
public final class ProgramDeployment<C> extends Step<AddressRef> {
  private final BoundProgram program;
  private final Keypair keypair;
  private final ByteString binary;
  private final String qualifier;
  private final Settings settings;
  private final Function<BoundProgram, C> wrapper;

  ProgramDeployment(
      BoundProgram program,
      Keypair keypair,
      ByteString binary,
      String qualifier,
      Settings settings,
      Function<BoundProgram, C> wrapper) {
    this.program = program;
    this.keypair = keypair;
    this.binary = binary;
    this.qualifier = qualifier;
    this.settings = settings;
    this.wrapper = wrapper;
  }

  /** Returns a copy whose reference has this qualifier. */
  public ProgramDeployment<C> withQualifier(String other) {
    return new ProgramDeployment<>(
        program, keypair, binary, requireNonNull(other, "qualifier"), settings, wrapper);
  }

  /** Returns a copy with another fee, commitment or time-out than its chain's. */
  public ProgramDeployment<C> withOptions(SolanaOptions overrides) {
    return new ProgramDeployment<>(
        program, keypair, binary, qualifier, overrides.settings.over(settings), wrapper);
  }

  /** Returns the reference that it will have. */
  public AddressRef ref() {
    return AddressRef.of(
            program.chain.selector(), program.address().toString(), program.type.typeAndVersion())
        .withQualifier(qualifier);
  }

  /**
   * Deploys it without a journal, and returns the program.
   *
   * @throws AccountException if another program is at its address
   */
  public C send() {
    write().sendNow();
    return wrapper.apply(program);
  }

  @Override
  public Definition definition() {
    return program.definition(program.idOf("deploy"), "deploy " + program.type);
  }

  @Override
  protected Action<AddressRef> action() {
    return Action.of(write());
  }

  private SolanaWrite<AddressRef> write() {
    return new SolanaWrite<>(
        program,
        definition(),
        StoredValues.store(
            Map.of(
                "program", program.address(), "sha256", binary.sha256(), "qualifier", qualifier)),
        AddressRef.class,
        log ->
            program.order(
                definition().description(), List.of(keypair), settings, log, this::uploaded),
        trace -> {
          trace.ifPresent(landed -> Loader.awaitSlotAfter(program.chain.cluster, landed.slot()));
          return ref();
        });
  }

  private List<Instruction> uploaded() {
    Cluster cluster = program.chain.cluster;
    Optional<Loader.Deployed> there = Loader.find(cluster, program.address());
    if (there.filter(deployed -> deployed.has(binary)).isPresent()) {
      return List.of();
    } else if (cluster.account(program.address()).isPresent()) {
      throw new AccountException(
          program.type
              + " was not deployed: "
              + program.address()
              + (there.isPresent()
                  ? " has other code; upgrade it instead"
                  : " is an account already"));
    }
    PublicKey payer = program.chain.requirePayer().publicKey();
    return Loader.deploy(
        cluster,
        payer,
        program.address(),
        program.upload(binary, settings).finish(payer),
        binary.size());
  }
}
