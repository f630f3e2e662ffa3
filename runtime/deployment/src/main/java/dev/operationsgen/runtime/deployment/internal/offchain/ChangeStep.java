package dev.operationsgen.runtime.deployment.internal.offchain;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A change to a distributor as a write of the journal, which so guards it against edits and
 * fallbacks as it does a transaction.
 */
public final class ChangeStep<O> extends Step<O> {
  /** Stands in journals where a transaction has its chain. It spells "offchain". */
  public static final ChainSelector PLACE = new ChainSelector(0x6f6666636861696eL);

  private static final Chain AS_CHAIN =
      new Chain() {
        @Override
        public ChainSelector selector() {
          return PLACE;
        }

        @Override
        public Map<String, String> fingerprint() {
          return Map.of();
        }

        @Override
        public Optional<String> differenceFrom(Map<String, String> fingerprint) {
          return Optional.empty();
        }

        @Override
        public void close() {}
      };

  private final Offchain offchain;
  private final Change<O> change;
  private final OffchainChange shown;

  ChangeStep(Offchain offchain, Change<O> change) {
    this.offchain = offchain;
    this.change = change;
    this.shown = change.shown();
  }

  @Override
  public Definition definition() {
    return new Definition(change.id(), "1.0.0", "Asks the Job Distributor to " + shown.action());
  }

  @Override
  protected Action<O> action() {
    return new Write();
  }

  private final class Write implements Action.Write<O> {
    @Override
    public Chain chain() {
      return AS_CHAIN;
    }

    /** A distributor has nothing by which a journal could know it again. */
    @Override
    public List<Chain> chains() {
      return List.of();
    }

    @Override
    public String identity() {
      return change.id() + " " + StoredValues.canonical(input());
    }

    @Override
    public JsonNode input() {
      return change.input();
    }

    @Override
    public String summary() {
      String uuid =
          shown.facts().containsKey("uuid")
              ? "externalJobID " + shown.facts().get("uuid") + ", "
              : "";
      return shown
          + " ("
          + uuid
          + "request with hash "
          + Bytes.utf8(identity()).keccak256().slice(0, 4).toHex()
          + ")";
    }

    @Override
    public JsonNode storeOutput(@Nullable O output) {
      return StoredValues.store(output);
    }

    @Override
    public @Nullable O restoreOutput(JsonNode stored) {
      return StoredValues.restore(stored, change.outputType());
    }

    @Override
    public Optional<JsonNode> storeFailure(RuntimeException failure) {
      return Optional.empty();
    }

    @Override
    public RuntimeException restoreFailure(JsonNode stored) {
      return new JobDistributorException(stored.asText());
    }

    /** Each request goes by itself, when its output is asked for. */
    @Override
    public Action.Convoy newConvoy() {
      return () -> {};
    }

    @Override
    public Supplier<O> join(Action.Convoy convoy, WriteLog log) {
      return new ChangeSender<>(offchain, change, shown, log)::send;
    }
  }
}
