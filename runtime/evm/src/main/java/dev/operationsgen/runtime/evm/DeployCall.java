package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A deployment that has not happened yet. Executed in a bundle, it gives an {@link AddressRef}.
 * Immutable.
 *
 * @param <C> the generated class
 */
public sealed class DeployCall<C> extends Step<AddressRef> permits PayableDeployCall {
  final Deployment deployment;
  final Function<BoundContract, C> wrapper;

  DeployCall(Deployment deployment, Function<BoundContract, C> wrapper) {
    this.deployment = deployment;
    this.wrapper = wrapper;
  }

  /** Returns this deployment under one of the config's {@code deploy_contract_types}. */
  public DeployCall<C> as(TypeAndVersion type) {
    return new DeployCall<>(deployment.as(type), wrapper);
  }

  /**
   * Returns this deployment with a qualifier, which tells it from others of its type and version.
   */
  public DeployCall<C> withQualifier(String qualifier) {
    return new DeployCall<>(deployment.withQualifier(qualifier), wrapper);
  }

  /** Returns this deployment with labels for its reference. */
  public DeployCall<C> withLabels(String... labels) {
    return new DeployCall<>(deployment.withLabels(labels), wrapper);
  }

  /**
   * Returns this deployment with a library linked, named as {@code Lib} or {@code src/Lib.sol:Lib}.
   */
  public DeployCall<C> withLibrary(String name, Address address) {
    return new DeployCall<>(deployment.withLibrary(name, address), wrapper);
  }

  /** Returns this deployment with other gas, fees, confirmations or time-out than its chain's. */
  public DeployCall<C> withOptions(SendOptions overrides) {
    return new DeployCall<>(deployment.withOptions(overrides), wrapper);
  }

  /**
   * Returns this deployment through CREATE2, so that its address follows from these 32 bytes and
   * its init code alone. A contract that is there already is adopted. The constructor's {@code
   * msg.sender} is the factory, so a contract that would make that its owner is refused.
   */
  public DeployCall<C> withSalt(Bytes salt) {
    return withSalt(salt, Create2.USUAL_FACTORY);
  }

  /** Like {@link #withSalt(Bytes)}, through a factory with the same code, such as Safe's. */
  public DeployCall<C> withSalt(Bytes salt, Address factory) {
    return new DeployCall<>(deployment.withSalt(salt, factory), wrapper);
  }

  /**
   * Returns where the contract will be on any chain, without asking one.
   *
   * @throws IllegalStateException if it has no salt
   */
  public final Address predictedAddress() {
    return deployment
        .predictedAddress()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "only a deployment withSalt(...) has its address beforehand"));
  }

  /**
   * Deploys the contract and waits until that is confirmed.
   *
   * @throws RevertException if the constructor reverts
   * @throws OutcomeUnknownException if it may still be mined
   * @throws IllegalStateException if a library is not linked, or inside a running step, which must
   *     use {@link Bundle#execute}
   */
  public final C send() {
    Deployment.Target target = deployment.target();
    return wrapper.apply(target.contract().at(target.chain(), land().address()));
  }

  /**
   * Like {@link #send()}, for a caller who needs the constructor's events or the gas used.
   *
   * @throws OperationException if it has a salt and the contract is there already
   */
  public final Receipt sendForReceipt() {
    Deployment.Landed landed = land();
    return landed
        .receipt()
        .orElseThrow(
            () ->
                new OperationException(
                    "there is no receipt, as the contract was at "
                        + landed.address()
                        + " already"));
  }

  private Deployment.Landed land() {
    EvmChain.requireNoRunningStep(deployment.reverts());
    EvmConvoy convoy = new EvmConvoy(deployment.target().chain());
    Supplier<Deployment.Landed> landed = deployment.join(convoy, NoLog.INSTANCE);
    convoy.send();
    return landed.get();
  }

  /** Returns the linked bytecode followed by the encoded arguments. */
  public final Bytes initCode() {
    return deployment.initCode();
  }

  /** Returns the reference that this deployment would give if it landed at an address. */
  public final AddressRef refAt(Address address) {
    TypeAndVersion type = deployment.type();
    Deployment.Filing filing = deployment.filing();
    return new AddressRef(
        address.toString(),
        deployment.target().chain().selector(),
        filing.labels(),
        filing.qualifier(),
        type.type(),
        type.version());
  }

  @Override
  public final Definition definition() {
    return deployment.target().constructor().definition();
  }

  @Override
  protected final Action<AddressRef> action() {
    return new Recorded();
  }

  private final class Recorded extends EvmAction implements Action.Deploy {
    private final Message message = deployment.message();
    private final String qualifier = deployment.filing().qualifier();

    Recorded() {
      super(deployment.target().chain(), deployment.reverts());
    }

    @Override
    public String identity() {
      chain().requireSender();
      return chain().identity("deploy", message) + " " + deployment.type() + " " + qualifier;
    }

    @Override
    public JsonNode input() {
      ObjectNode json =
          JsonNodeFactory.instance
              .objectNode()
              .put("chainSelector", chain().selector().toBigInteger());
      json.put("typeAndVersion", deployment.type().toString()).put("qualifier", qualifier);
      json.set("args", deployment.target().arguments().toJson());
      Optional.ofNullable(deployment.create2())
          .ifPresent(
              it -> json.put("salt", it.salt().toHex()).put("factory", it.factory().toString()));
      return message.value().signum() == 0 ? json : json.put("value", message.value());
    }

    @Override
    public String summary() {
      return key()
          + deployment.target().arguments().summary()
          + deployment.predictedAddress().map(address -> " to " + address).orElse("")
          + describe(message);
    }

    /** Journals have stored summaries that begin so. */
    private String key() {
      return "deploy " + deployment.type() + (qualifier.isEmpty() ? " " : " '" + qualifier + "' ");
    }

    @Override
    public String code() {
      Address factory = message.to();
      return (factory == null ? message.data() : factory.toBytes().concat(message.data()))
          .keccak256()
          .toHex();
    }

    @Override
    public Optional<String> address() {
      return deployment.predictedAddress().map(Address::toString);
    }

    @Override
    public Step<AddressRef> filedAs(AddressRef ref) {
      return new DeployCall<>(
          deployment.filed(
              new Deployment.Filing(ref.typeAndVersion(), ref.qualifier(), ref.labels())),
          wrapper);
    }

    @Override
    public boolean hasKeyOf(JournalRecord.Write other) {
      return other.chain().equals(chain().selector()) && other.summary().startsWith(key() + "(");
    }

    @Override
    public boolean hasCodeOf(JournalRecord.Write other) {
      return other.summary().endsWith(describeData(message));
    }

    @Override
    public Optional<AddressRef> settle(WriteLog other) {
      return chain().settle(other).map(Mined::created).map(DeployCall.this::refAt);
    }

    @Override
    public void requireContractAt(AddressRef ref, String source) {
      chain()
          .requireCode(
              Address.of(ref), ref.typeAndVersion() + " of " + source, chain().node.newest());
    }

    @Override
    public Supplier<AddressRef> join(Action.Convoy convoy, WriteLog log) {
      Supplier<Deployment.Landed> landed = deployment.join((EvmConvoy) convoy, log);
      return () -> refAt(landed.get().address());
    }

    @Override
    public JsonNode storeOutput(@Nullable AddressRef output) {
      return StoredValues.store(output);
    }

    @Override
    public AddressRef restoreOutput(JsonNode stored) {
      return refAt(Address.of(stored.path("address").asText()));
    }
  }
}
