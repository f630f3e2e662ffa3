package dev.operationsgen.runtime.deployment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.internal.Versions;
import dev.operationsgen.runtime.internal.files.WriteLock;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The four files of a datastore. */
final class DataStoreFiles {
  private static final String REFS = "address_refs.json";
  private static final String CHAINS = "chain_metadata.json";
  private static final String CONTRACTS = "contract_metadata.json";
  private static final String ENVIRONMENT = "env_metadata.json";
  private static final List<String> NAMES = List.of(REFS, CHAINS, CONTRACTS, ENVIRONMENT);

  private DataStoreFiles() {}

  static DataStore load(Path path) {
    return Files.isRegularFile(path)
        ? loadOneRun(Document.readJson(path).root())
        : parse(path, new FileGroup(path, NAMES).read());
  }

  /** The Go framework keeps what one changeset added in a single file. */
  private static DataStore loadOneRun(Document.Value root) {
    Map<String, String> sections =
        Map.of(
            REFS,
            "addressRefStore",
            CHAINS,
            "chainMetadataStore",
            CONTRACTS,
            "contractMetadataStore",
            ENVIRONMENT,
            "envMetadataStore");
    root.only(sections.values().stream().sorted().toArray(String[]::new));
    return fromJson(
        null,
        name -> {
          Document.Value section = root.get(requireNonNull(sections.get(name)));
          String records = name.equals(ENVIRONMENT) ? "record" : "records";
          if (section.isPresent()
              && !section
                  .only(records, "deletedRemoteKeys")
                  .get("deletedRemoteKeys")
                  .itemsOrNone()
                  .isEmpty()) {
            throw section
                .get("deletedRemoteKeys")
                .error(
                    "a store cannot hold deletions; apply them with without(...), and take them out of the file");
          }
          return section.isPresent() ? section.get(records) : section;
        });
  }

  static DataStore loadOrEmpty(Path folder) {
    return parseOrEmpty(folder, new FileGroup(folder, NAMES).read());
  }

  static DataStore save(DataStore store, Path folder) {
    return WriteLock.holding(
        folder.resolve(".lock"),
        () -> {
          FileGroup files = new FileGroup(folder, NAMES);
          DataStore disk = parseOrEmpty(folder, files.read());
          DataStore merged =
              new DataStore(
                  store.refs.over(disk.refs, folder.resolve(REFS)),
                  store.metadata.over(disk.metadata, folder));
          Map<String, String> texts = new TreeMap<>();
          toJson(merged).forEach((name, json) -> texts.put(name, GoJson.write(json)));
          DataStore saved = parse(folder, texts);
          files.write(texts);
          return saved;
        });
  }

  private static DataStore parseOrEmpty(Path folder, Map<String, String> texts) {
    return texts.isEmpty() ? DataStore.empty() : parse(folder, texts);
  }

  private static DataStore parse(Path folder, Map<String, String> texts) {
    return fromJson(
        WriteLock.identity(folder),
        name -> {
          String text = texts.get(name);
          if (text == null) {
            throw new InvalidFileException(
                folder.resolve(name)
                    + ": no such file; a datastore has all of "
                    + String.join(", ", NAMES));
          }
          return Document.parseJson(folder.resolve(name).toString(), text).root();
        });
  }

  static DataStore fromJson(@Nullable Path origin, Function<String, Document.Value> files) {
    List<AddressRef> refs =
        files.apply(REFS).itemsOrNone().stream().map(DataStoreFiles::ref).toList();
    List<Metadata> metadata = new ArrayList<>();
    for (Document.Value each : files.apply(CHAINS).itemsOrNone()) {
      metadata.add(new Metadata(chain(each.only("chainSelector", "metadata")), null, free(each)));
    }
    for (Document.Value each : files.apply(CONTRACTS).itemsOrNone()) {
      metadata.add(
          new Metadata(
              chain(each.only("address", "chainSelector", "metadata")),
              each.get("address").text(),
              free(each)));
    }
    files
        .apply(ENVIRONMENT)
        .optional()
        .ifPresent(each -> metadata.add(new Metadata(null, null, free(each.only("metadata")))));
    return new DataStore(
        Records.read(origin, refs, RecordKey::of), Records.read(origin, metadata, Metadata::key));
  }

  private static AddressRef ref(Document.Value each) {
    each.only("address", "chainSelector", "labels", "qualifier", "type", "version");
    List<String> labels =
        each.get("labels").itemsOrNone().stream().map(Document.Value::text).toList();
    String version = each.get("version").parsed(Versions::normalize);
    return each.checked(
        () ->
            new AddressRef(
                each.get("address").text(),
                chain(each),
                labels,
                each.get("qualifier").textOr(""),
                each.get("type").text(),
                version));
  }

  private static ChainSelector chain(Document.Value record) {
    return record.get("chainSelector").as(ChainSelector.class);
  }

  private static JsonNode free(Document.Value record) {
    return record.has("metadata") ? record.get("metadata").json() : NullNode.getInstance();
  }

  static Map<String, JsonNode> toJson(DataStore store) {
    ArrayNode chains = JsonNodeFactory.instance.arrayNode();
    ArrayNode contracts = JsonNodeFactory.instance.arrayNode();
    JsonNode environment = NullNode.getInstance();
    for (Metadata each : store.metadata.values()) {
      if (each.chain() == null) {
        environment = JsonNodeFactory.instance.objectNode().set("metadata", each.json());
      } else {
        ObjectNode record =
            each.address() == null
                ? chains.addObject()
                : contracts.addObject().put("address", each.address());
        record.put("chainSelector", each.chain().toBigInteger()).set("metadata", each.json());
      }
    }
    return new TreeMap<>(
        Map.of(
            REFS,
            StoredValues.store(store.addresses().list()),
            CHAINS,
            chains,
            CONTRACTS,
            contracts,
            ENVIRONMENT,
            environment));
  }
}
