package dev.operationsgen.runtime.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.internal.Versions;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is deployed where, with free metadata. A reference is unique by chain, type, version and
 * qualifier. The files are those of Chainlink's deployments framework. Immutable.
 */
public final class DataStore {
  private static final DataStore EMPTY = new DataStore(Records.empty(), Records.empty());
  private static final Comparator<AddressRef> ORDER =
      Comparator.comparing(AddressRef::chainSelector)
          .thenComparing(AddressRef::type, RecordKey.BY_BYTES)
          .thenComparing(AddressRef::version, Versions::compare)
          .thenComparing(AddressRef::address, RecordKey.BY_BYTES)
          .thenComparing(AddressRef::qualifier, RecordKey.BY_BYTES);

  final Records<RecordKey, AddressRef> refs;
  final Records<RecordKey, Metadata> metadata;
  private @Nullable AddressQuery sorted;

  DataStore(Records<RecordKey, AddressRef> refs, Records<RecordKey, Metadata> metadata) {
    this.refs = refs;
    this.metadata = metadata;
  }

  /** Returns a store without records. */
  public static DataStore empty() {
    return EMPTY;
  }

  /**
   * Reads the four files of a folder, or the single {@code _datastore.json} of one run of the Go
   * framework. It changes nothing, and never sees half a save.
   *
   * @throws InvalidFileException if one is missing or damaged
   */
  public static DataStore load(Path folder) {
    return DataStoreFiles.load(folder);
  }

  /**
   * Writes the four files, all or none. What another writer has saved there is kept.
   *
   * @return what the folder now holds
   * @throws InvalidFileException if another writer has put something else under a key that this
   *     store sets
   */
  public DataStore save(Path folder) {
    return DataStoreFiles.save(this, folder);
  }

  /** Starts a search among the references. */
  public synchronized AddressQuery addresses() {
    if (sorted == null) {
      sorted = new AddressQuery(refs.values().stream().sorted(ORDER).toList());
    }
    return sorted;
  }

  /**
   * Returns the only reference of a type and version on a chain, whatever its qualifier, for a
   * generated {@code at(chain, ref)}.
   *
   * @throws NoSuchElementException if there is none or there are several
   */
  public AddressRef get(Chain chain, TypeAndVersion contract) {
    return addresses().on(chain.selector()).type(contract).one();
  }

  /**
   * Returns a copy with further references.
   *
   * @throws IllegalArgumentException if a key already has a different address
   */
  public DataStore with(AddressRef... more) {
    Map<RecordKey, List<AddressRef>> added = new HashMap<>();
    for (AddressRef ref : more) {
      List<AddressRef> before = added.put(RecordKey.of(ref), List.of(ref));
      if (before != null) {
        requireSameAddresses(before, List.of(ref));
      }
    }
    return merge(new DataStore(EMPTY.refs.with(added), EMPTY.metadata));
  }

  /** Returns a copy without the reference that has this one's key. */
  public DataStore without(AddressRef ref) {
    if (refs.get(RecordKey.of(ref)).isEmpty()) {
      throw new IllegalArgumentException("the datastore has no " + ref);
    }
    return new DataStore(refs.with(Map.of(RecordKey.of(ref), List.of())), metadata);
  }

  /**
   * Returns a copy with another store's records, each of which replaces its namesake whole.
   *
   * @throws IllegalArgumentException if a key would get a different address
   */
  public DataStore merge(DataStore other) {
    other.refs.current().forEach((key, incoming) -> requireSameAddresses(refs.get(key), incoming));
    return mergeReplacing(other);
  }

  /** Like {@link #merge}, but the other store's addresses win. */
  public DataStore mergeReplacing(DataStore other) {
    return new DataStore(refs.with(other.refs.current()), metadata.with(other.metadata.current()));
  }

  DataStore underKeysOf(DataStore other) {
    return new DataStore(
        refs.only(other.refs.current().keySet()), metadata.only(other.metadata.current().keySet()));
  }

  /** Returns the references under those keys for which another store has one of their addresses. */
  DataStore withSameAddressesAs(DataStore other) {
    Set<RecordKey> keys =
        refs.values().stream()
            .filter(ref -> hasAddressOf(ref, other.refs.get(RecordKey.of(ref))))
            .map(RecordKey::of)
            .collect(Collectors.toSet());
    return new DataStore(refs.only(keys), EMPTY.metadata);
  }

  private static boolean hasAddressOf(AddressRef ref, List<AddressRef> others) {
    return others.stream().anyMatch(other -> RecordKey.sameAddress(ref.address(), other.address()));
  }

  private static void requireSameAddresses(List<AddressRef> held, List<AddressRef> incoming) {
    for (AddressRef ref : held) {
      if (!hasAddressOf(ref, incoming)) {
        throw new IllegalArgumentException(
            "the datastore has "
                + ref
                + ", which "
                + incoming.get(0).address()
                + " would replace; give the new reference a qualifier with AddressRef.withQualifier, or"
                + " ask for replacing");
      }
    }
  }

  /** Returns a contract's metadata as a record, or as a {@link JsonNode}. */
  public <T> Optional<T> contractMetadata(AddressRef contract, Class<T> type) {
    return metadata(contract.chainSelector(), spelled(contract), type);
  }

  /** Returns a chain's metadata as a record, or as a {@link JsonNode}. */
  public <T> Optional<T> chainMetadata(ChainSelector chain, Class<T> type) {
    return metadata(chain, null, type);
  }

  /** Returns the environment's metadata as a record, or as a {@link JsonNode}. */
  public <T> Optional<T> environmentMetadata(Class<T> type) {
    return metadata(null, null, type);
  }

  /**
   * Returns a copy in which a contract has this metadata, which is anything that Jackson can write.
   */
  public DataStore withContractMetadata(AddressRef contract, Object value) {
    return withMetadata(contract.chainSelector(), spelled(contract), value);
  }

  /** Returns a copy in which a chain has this metadata. */
  public DataStore withChainMetadata(ChainSelector chain, Object value) {
    return withMetadata(chain, null, value);
  }

  /** Returns a copy in which the environment has this metadata. */
  public DataStore withEnvironmentMetadata(Object value) {
    return withMetadata(null, null, value);
  }

  /**
   * The file tells addresses apart by case, so one that it has in another case is used as it
   * stands.
   */
  private String spelled(AddressRef contract) {
    return metadata.current().keySet().stream()
        .filter(key -> contract.chainSelector().equals(key.chain()))
        .flatMap(key -> key.parts().stream())
        .filter(address -> RecordKey.sameAddress(address, contract.address()))
        .min(Comparator.comparing(address -> !address.equals(contract.address())))
        .orElse(contract.address());
  }

  private <T> Optional<T> metadata(
      @Nullable ChainSelector chain, @Nullable String address, Class<T> type) {
    return metadata.get(new Metadata(chain, address, NullNode.getInstance()).key()).stream()
        .findFirst()
        .map(found -> StoredValues.restore(found.json().deepCopy(), type));
  }

  private DataStore withMetadata(
      @Nullable ChainSelector chain, @Nullable String address, Object value) {
    Metadata record = new Metadata(chain, address, StoredValues.store(value));
    return new DataStore(refs, metadata.with(Map.of(record.key(), List.of(record))));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataStore that
        && refs.current().equals(that.refs.current())
        && metadata.current().equals(that.metadata.current());
  }

  @Override
  public int hashCode() {
    return refs.current().hashCode();
  }

  @Override
  public String toString() {
    return "DataStore" + addresses().list() + metadata.values();
  }
}
