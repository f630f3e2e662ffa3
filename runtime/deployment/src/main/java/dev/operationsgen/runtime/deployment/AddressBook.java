package dev.operationsgen.runtime.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.WriteLock;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.Clusters;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The store that came before the {@link DataStore}: one type, version and set of labels per chain
 * and address. Its references have no qualifier. Immutable.
 */
public final class AddressBook {
  private static final AddressBook EMPTY = new AddressBook(Records.empty(), Set.of());

  private final Records<RecordKey, AddressRef> refs;

  /** The chains that a file lists, perhaps without addresses. */
  private final Set<ChainSelector> listed;

  private AddressBook(Records<RecordKey, AddressRef> refs, Set<ChainSelector> listed) {
    this.refs = refs;
    this.listed = listed;
  }

  /** Returns a book without addresses. */
  public static AddressBook empty() {
    return EMPTY;
  }

  /**
   * Reads an {@code addresses.json}, with its addresses as they are spelled.
   *
   * @throws InvalidFileException if it is missing or damaged
   */
  public static AddressBook load(Path file) {
    return fromJson(WriteLock.identity(file), Document.readJson(file).root());
  }

  static AddressBook loadOrEmpty(Path file) {
    return Files.notExists(file) ? EMPTY : load(file);
  }

  /**
   * Writes the file, whole or not at all. What another writer has saved there is kept.
   *
   * @return what the file now holds
   * @throws InvalidFileException if another writer has filed one of these addresses differently
   */
  public AddressBook save(Path file) {
    return WriteLock.holding(
        WriteLock.fileFor(file),
        () -> {
          AddressBook disk = loadOrEmpty(file);
          Set<ChainSelector> chains = new HashSet<>(listed);
          chains.addAll(disk.listed);
          DurableFiles.save(
              file, GoJson.write(new AddressBook(refs.over(disk.refs, file), chains).toJson()));
          return load(file);
        });
  }

  /** Starts a search among the addresses. */
  public AddressQuery addresses() {
    return new AddressQuery(
        refs.values().stream()
            .sorted(
                Comparator.comparing(AddressRef::chainSelector)
                    .thenComparing(AddressRef::address, RecordKey.BY_BYTES))
            .toList());
  }

  /**
   * Returns a copy with a further address. An EVM chain's gets its EIP-55 spelling.
   *
   * @throws IllegalArgumentException if the chain is neither a Solana cluster nor in {@link
   *     ChainSelectors#builtIn()}, the address is malformed, zero or present, or the reference has
   *     a qualifier
   */
  public AddressBook with(AddressRef ref) {
    return with(ref, ChainSelectors.builtIn());
  }

  /** Like {@link #with(AddressRef)}, with another table of the known chains. */
  public AddressBook with(AddressRef ref, ChainSelectors known) {
    boolean isSolana = Clusters.has(ref.chainSelector());
    if (!isSolana
        && known.chainIdOf(ref.chainSelector()).isEmpty()
        && DerivedSelectors.chainIdOf(ref.chainSelector()).isEmpty()) {
      throw new IllegalArgumentException(
          "chain "
              + ref.chainSelector()
              + " is not a known one; pass a ChainSelectors that has it");
    }
    Object address = isSolana ? PublicKey.of(ref) : Address.of(ref);
    if (address.equals(isSolana ? PublicKey.SYSTEM_PROGRAM : Address.ZERO)
        || !ref.qualifier().isEmpty()) {
      throw new IllegalArgumentException(
          "an address book takes neither the zero address nor a qualifier: " + ref);
    }
    AddressRef spelled =
        new AddressRef(
            address.toString(), ref.chainSelector(), ref.labels(), "", ref.type(), ref.version());
    return merge(
        new AddressBook(Records.read(null, List.of(spelled), AddressBook::keyOf), Set.of()));
  }

  /**
   * Returns a copy with another book's addresses.
   *
   * @throws IllegalArgumentException if one is present, even with the same value
   */
  public AddressBook merge(AddressBook other) {
    for (RecordKey key : other.refs.current().keySet()) {
      if (!refs.get(key).isEmpty()) {
        throw new IllegalArgumentException("the address book already has " + refs.get(key).get(0));
      }
    }
    return new AddressBook(refs.with(other.refs.current()), listed);
  }

  /**
   * Returns a copy without these addresses.
   *
   * @throws IllegalArgumentException if one is absent
   */
  public AddressBook without(AddressRef... gone) {
    Map<RecordKey, List<AddressRef>> removals = new HashMap<>();
    for (AddressRef ref : gone) {
      if (refs.get(keyOf(ref)).isEmpty()) {
        throw new IllegalArgumentException("the address book has no " + ref);
      }
      removals.put(keyOf(ref), List.of());
    }
    return new AddressBook(refs.with(removals), listed);
  }

  /**
   * Returns the same addresses as a datastore, each with the qualifier {@code <address>-<type>}.
   */
  public DataStore toDataStore() {
    return DataStore.empty()
        .with(
            refs.values().stream()
                .map(ref -> ref.withQualifier(ref.address() + "-" + ref.type()))
                .toArray(AddressRef[]::new));
  }

  private static RecordKey keyOf(AddressRef ref) {
    String address = ref.address();
    return new RecordKey(
        ref.chainSelector(),
        List.of(address.startsWith("0x") ? address.toLowerCase(Locale.ROOT) : address));
  }

  static AddressBook fromJson(@Nullable Path origin, Document.Value root) {
    List<AddressRef> refs = new ArrayList<>();
    Set<ChainSelector> listed = new HashSet<>();
    fields(root)
        .forEach(
            (key, addresses) -> {
              ChainSelector chain = addresses.checked(() -> ChainSelector.of(key));
              listed.add(chain);
              fields(addresses)
                  .forEach(
                      (address, entry) -> {
                        List<String> labels =
                            List.copyOf(
                                fields(entry.only("Type", "Version", "Labels").get("Labels"))
                                    .keySet());
                        refs.add(
                            entry.checked(
                                () ->
                                    new AddressRef(
                                        address,
                                        chain,
                                        labels,
                                        "",
                                        entry.get("Type").text(),
                                        entry.get("Version").text())));
                      });
            });
    return new AddressBook(Records.read(origin, refs, AddressBook::keyOf), listed);
  }

  private static Map<String, Document.Value> fields(Document.Value map) {
    return map.isPresent() ? map.fields() : Map.of();
  }

  JsonNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Stream.concat(listed.stream(), refs.values().stream().map(AddressRef::chainSelector))
        .sorted()
        .distinct()
        .forEach(chain -> json.putObject(chain.toString()));
    for (AddressRef ref : addresses().list()) {
      ObjectNode entry =
          json.withObjectProperty(ref.chainSelector().toString())
              .putObject(ref.address())
              .put("Type", ref.type())
              .put("Version", ref.version());
      ref.labels().forEach(label -> entry.withObjectProperty("Labels").putObject(label));
    }
    return json;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AddressBook that && refs.current().equals(that.refs.current());
  }

  @Override
  public int hashCode() {
    return refs.current().hashCode();
  }

  @Override
  public String toString() {
    return "AddressBook" + addresses().list();
  }
}
