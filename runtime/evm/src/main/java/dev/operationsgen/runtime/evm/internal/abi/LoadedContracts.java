package dev.operationsgen.runtime.evm.internal.abi;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.RevertReason;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;

/**
 * The contracts whose errors this program knows, since a revert can come from any that the called
 * one calls. It keeps no class from being unloaded.
 */
public final class LoadedContracts {
  private static final int DEEPEST = 4;
  private static final Set<ContractType> LOADED = Collections.newSetFromMap(new WeakHashMap<>());
  private static final Set<Loader> LOADERS = Collections.newSetFromMap(new WeakHashMap<>());

  /** Knows of generated classes that are not loaded yet. */
  public interface Loader {
    void loadAll();
  }

  private LoadedContracts() {}

  public static synchronized void add(ContractType contract) {
    LOADED.add(contract);
  }

  /** For as long as the caller keeps the loader, it is asked when an error is not known. */
  public static synchronized void add(Loader loader) {
    LOADERS.add(loader);
  }

  /** Decodes with the likely contracts first, and names the errors that an error wraps. */
  public static RevertReason decodeRevert(List<ContractType> likely, Bytes data) {
    return decodeRevert(likely, data, 0);
  }

  private static RevertReason decodeRevert(List<ContractType> likely, Bytes data, int depth) {
    RevertReason reason =
        decode(likely, data)
            .or(() -> decode(loaded(), data))
            .or(() -> data.size() < 4 ? Optional.empty() : decode(all(), data))
            .orElse(new RevertReason.Unknown(data));
    if (depth == DEEPEST || !(reason instanceof RevertReason.Custom custom)) {
      return reason;
    }
    String wrapped =
        bytesIn(custom.error())
            .filter(inner -> inner.size() % Encoder.WORD == 4)
            .map(inner -> decodeRevert(likely, inner, depth + 1))
            .filter(inner -> !(inner instanceof RevertReason.Unknown))
            .map(inner -> ", which holds " + inner)
            .collect(joining());
    return new RevertReason.Custom(custom.error(), custom.description() + wrapped);
  }

  private static Optional<RevertReason> decode(List<ContractType> contracts, Bytes data) {
    return contracts.stream()
        .map(contract -> contract.decodeRevert(data))
        .filter(reason -> !(reason instanceof RevertReason.Unknown))
        .min(Comparator.comparing(reason -> !isGenerated(reason)));
  }

  /**
   * A program can match on the record of a generated class, and not on what we declare ourselves.
   */
  private static boolean isGenerated(RevertReason reason) {
    return reason instanceof RevertReason.Custom custom
        && custom.error() instanceof Record
        && !(custom.error() instanceof TextAbi.Row);
  }

  private static Stream<Bytes> bytesIn(Object error) {
    JsonNode json = StoredValues.store(error);
    return (json.isObject() ? StoredValues.items(json) : Stream.of(json))
        .map(JsonNode::asText)
        .filter(text -> text.matches("0x(\\p{XDigit}{2})*+"))
        .map(Bytes::fromHex);
  }

  private static synchronized List<ContractType> loaded() {
    return LOADED.stream().sorted(Comparator.comparing(ContractType::toString)).toList();
  }

  private static synchronized List<Loader> loaders() {
    return List.copyOf(LOADERS);
  }

  private static List<ContractType> all() {
    loaders().forEach(Loader::loadAll);
    return loaded();
  }
}
