package dev.operationsgen.runtime.deployment.internal.offchain;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.internal.engine.Opaque;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An environment's distributor and nodes.
 *
 * @param distributor connects when it is first asked, and throws if there is none
 */
public record Offchain(
    Supplier<JobDistributor> distributor, List<String> nodeIds, Listener listener)
    implements Opaque {
  /** Hears of a step's changes. */
  public interface Listener {
    Listener NONE = new Listener() {};

    /** May throw, and then nothing is sent. */
    default void beforeSending(OffchainChange change) {}

    default void made(OffchainChange change, OffchainChange.Way way) {}
  }

  public Offchain {
    nodeIds = List.copyOf(nodeIds);
  }

  public static Offchain none(String environment, List<String> nodeIds) {
    return new Offchain(
        () -> {
          throw new NoSuchElementException(
              "environment "
                  + environment
                  + " has no Job Distributor; give it 'offchain' in environment.yaml");
        },
        nodeIds,
        Listener.NONE);
  }

  /** One that another environment has given stands for the distributor behind it. */
  public static Offchain of(JobDistributor distributor, List<String> nodeIds) {
    return distributor instanceof RecordedDistributor recorded
        ? new Offchain(recorded.offchain().distributor(), nodeIds, recorded.offchain().listener())
        : new Offchain(() -> distributor, nodeIds, Listener.NONE);
  }

  public Offchain heardBy(Listener other) {
    return new Offchain(distributor, nodeIds, other);
  }

  /** Returns one whose changes stay in memory. */
  public Offchain forked() {
    AtomicReference<@Nullable JobDistributor> fork = new AtomicReference<>();
    return new Offchain(
        () ->
            requireNonNull(
                fork.updateAndGet(
                    made -> made != null ? made : new ForkedDistributor(distributor.get()))),
        nodeIds,
        listener);
  }
}
