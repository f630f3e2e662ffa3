package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Definition;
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
   * Deploys the contract and waits until that is confirmed.
   *
   * @throws RevertException if the constructor reverts
   * @throws OutcomeUnknownException if it may still be mined
   * @throws IllegalStateException if a library is not linked, or inside a running step, which must
   *     use {@link Bundle#execute}
   */
  public final C send() {
    Deployment.Target target = deployment.target();
    return wrapper.apply(target.contract().at(target.chain(), sendForReceipt().contractAddress()));
  }

  /** Like {@link #send()}, for a caller who needs the constructor's events or the gas used. */
  public final Receipt sendForReceipt() {
    EvmChain.requireNoRunningStep(deployment.reverts());
    return deployment.receipt(
        EvmConvoy.sendAlone(
            deployment.target().chain(), deployment.order(NoLog.INSTANCE), deployment.reverts()));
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
      return message.value().signum() == 0 ? json : json.put("value", message.value());
    }

    @Override
    public String summary() {
      return key() + deployment.target().arguments().summary() + describe(message);
    }

    /** Journals have stored summaries that begin so. */
    private String key() {
      return "deploy " + deployment.type() + (qualifier.isEmpty() ? " " : " '" + qualifier + "' ");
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
      Supplier<Optional<Mined>> sent =
          ((EvmConvoy) convoy).add(deployment.order(log), deployment.reverts());
      return () -> refAt(deployment.receipt(sent.get().orElseThrow()).contractAddress());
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
