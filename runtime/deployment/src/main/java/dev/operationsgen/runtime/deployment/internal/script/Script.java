package dev.operationsgen.runtime.deployment.internal.script;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.Changeset;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.calls.ContractCall;
import dev.operationsgen.runtime.deployment.internal.calls.Question;
import dev.operationsgen.runtime.deployment.internal.calls.Values;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.pipeline.Instance;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Position;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** One instance of a step as a changeset, with its condition before it and its last reads after. */
public final class Script {
  private final Instance instance;
  private final Function<ChainSelector, Queued> queued;
  private final boolean hasLeave;
  private volatile Document.Value current;

  public Script(Instance instance, Function<ChainSelector, Queued> queued, boolean hasLeave) {
    this.instance = instance;
    this.queued = queued;
    this.hasLeave = hasLeave;
    this.current = instance.at();
  }

  /** Returns where the call stands that it has come to. */
  public Position position() {
    return current.position();
  }

  static ChainValues variables(
      Instance instance, Environment environment, Supplier<Optional<?>> deployer) {
    return new ChainValues(
        instance.chain(), instance.multisigOn(instance.chain()), environment.dataStore(), deployer);
  }

  private ChainValues variables(Environment environment) {
    return variables(instance, environment, () -> ChainValues.signerOf(chain(environment)));
  }

  private Chain chain(Environment environment) {
    return environment.chain(instance.chain().selector(), Chain.class);
  }

  public static Optional<JsonNode> conditionOf(Instance instance) {
    return Optional.ofNullable(instance.when())
        .map(read -> read.toJson(new Values(null, new Problems())));
  }

  /** Decides its {@code when}, once for each journal. */
  public boolean isWanted(Environment environment) {
    Question when = instance.when();
    if (when == null) {
      return true;
    }
    current = when.at();
    Chain chain = chain(environment);
    boolean holds =
        Marks.decide(
            environment.bundle(),
            chain,
            conditionOf(instance).orElseThrow(),
            () -> when.ask(chain, variables(environment)).holds());
    current = instance.at();
    return holds;
  }

  /**
   * Returns the config that a journal keeps. Variables of a chain stay in it as they are written.
   */
  public static Object configOf(Instance instance) {
    if (instance.work() instanceof Instance.Coded coded) {
      return isLate(coded)
          ? coded.config().normalized()
          : coded.type().read(coded.config(), name -> name);
    }
    return ((Instance.Calls) instance.work()).config();
  }

  /** Returns the config as a program would have given it, if that differs and can be had. */
  public static Optional<Object> resolvedConfigOf(
      Instance instance, Environment stores, Supplier<Optional<?>> deployer) {
    try {
      return instance.work() instanceof Instance.Coded coded && isLate(coded)
          ? Optional.of(coded.type().read(coded.config(), variables(instance, stores, deployer)))
          : Optional.empty();
    } catch (InvalidFileException e) {
      return Optional.empty();
    }
  }

  private static boolean isLate(Instance.Coded coded) {
    return coded.config().lates().findAny().isPresent();
  }

  public Changeset<Object> changeset() {
    if (instance.work() instanceof Instance.Calls calls) {
      return (environment, config) ->
          new CallsRun(instance, calls, environment, hasLeave, call -> current = call.at())
              .apply(queued);
    }
    Instance.Coded coded = (Instance.Coded) instance.work();
    Changeset<Object> own = coded.type().create();
    return new Changeset<>() {
      @Override
      public void verify(Environment environment, Object written) throws Exception {
        own.verify(withMultisigs(environment), configFor(coded, environment, written));
      }

      @Override
      public ChangesetOutput apply(Environment environment, Object written) throws Exception {
        return own.apply(withMultisigs(environment), configFor(coded, environment, written));
      }
    };
  }

  private Object configFor(Instance.Coded coded, Environment environment, Object written) {
    return isLate(coded) ? coded.type().read(coded.config(), variables(environment)) : written;
  }

  private Environment withMultisigs(Environment environment) {
    for (ChainEntry entry : instance.chains().stream().filter(each -> !each.isSolana()).toList()) {
      EvmChain chain = environment.chain(entry.selector(), EvmChain.class);
      Connections.multisig(
          chain,
          new ChainValues(
                  entry, instance.multisigOn(entry), environment.dataStore(), chain::signerAddress)
              ::caller);
    }
    return environment;
  }

  public boolean hasChecks(Deferred deferred) {
    return !deferred.upgrades().isEmpty() || !deferredReads(deferred.firstPrepared()).isEmpty();
  }

  /** Returns the reads after a prepared write. Of equal ones, only the last can still hold. */
  private List<Question> deferredReads(int firstPrepared) {
    Map<String, Question> reads = new LinkedHashMap<>();
    int effects = 0;
    for (ContractCall call : instance.calls()) {
      if (!(call instanceof Question read)) {
        effects++;
      } else if (effects > firstPrepared) {
        reads.put(read.bare().toJson(new Values(null, new Problems())).toString(), read);
      }
    }
    return List.copyOf(reads.values());
  }

  /** Throws unless the upgrades and the reads that waited for its proposal hold now. */
  public void checkDeferred(
      Deferred deferred, Environment environment, Supplier<Optional<?>> deployer) {
    deferred
        .upgrades()
        .forEach(upgrade -> upgrade.require(environment.chain(upgrade.chain(), EvmChain.class)));
    for (Question read : deferredReads(deferred.firstPrepared())) {
      current = read.at();
      require(read.ask(chain(environment), variables(instance, environment, deployer)));
    }
  }

  static void require(Question.Reading reading) {
    if (!reading.holds()) {
      throw new OperationException(reading.toString());
    }
  }
}
