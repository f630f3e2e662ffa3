package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.WriteLock;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A file of Safe's Transaction Builder. That has no place for a nonce, signatures or a timelock's
 * facts, so they go under a key of our own, which the app passes over and its checksum covers.
 */
record BuilderFile(ChainSelector chain, ObjectNode json, List<Transaction> calls) {
  static final String OWN = "operationsGen";
  static final String SIGNING = "signing";
  static final String TIMELOCK = "timelock";
  private static final String SAFE = "createdFromSafeAddress";

  static BuilderFile of(
      EvmChain chain, @Nullable Address safe, String description, List<Transaction> calls) {
    ObjectNode file =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", "1.0")
            .put("chainId", Long.toString(chain.chainId()))
            .put("createdAt", Instant.now().toEpochMilli());
    file.putObject("meta")
        .put("name", description)
        .put("description", description)
        .put(SAFE, Objects.toString(safe, ""))
        .put("createdFromOwnerAddress", "");
    ArrayNode transactions = file.putArray("transactions");
    for (Transaction call : calls) {
      transactions
          .addObject()
          .put("to", call.to().toString())
          .put("value", call.value().toString())
          .put("data", call.data().toHex());
    }
    return new BuilderFile(chain.selector(), file, calls).edited(json -> {});
  }

  static BuilderFile restore(ChainSelector chain, JsonNode json) {
    return read(Document.parseJson("the batch", GoJson.write(json)).root(), chainId -> chain);
  }

  static BuilderFile load(Path file, ChainSelectors selectors) {
    BuilderFile read =
        read(
            Document.readJson(file).root(),
            chainId -> selectors.selectorOf(chainId).orElseGet(() -> DerivedSelectors.of(chainId)));
    String checksum = read.json.at("/meta/checksum").asText("");
    if (!checksum.isEmpty() && !checksum.equalsIgnoreCase(SafeChecksum.of(read.json).toHex())) {
      Warnings.warn(
          LoggerFactory.getLogger(Proposal.class),
          file + " has been edited since it was written: its checksum is wrong");
    }
    return read;
  }

  static BuilderFile read(Document.Value root, LongFunction<ChainSelector> selectors) {
    if (root.has("kind") && root.has("operations")) {
      throw root.error("this is an MCMS proposal, not a batch for a Safe");
    }
    requireExactKeys(root, "chainId", "meta", "transactions", OWN);
    requireExactKeys(root.get("meta"), SAFE);
    long chainId = root.get("chainId").parsed(text -> decimal(text).longValueExact());
    Document.Value safe = root.get("meta").get(SAFE);
    if (!safe.textOr("").isEmpty()) {
      safe.parsed(Address::of);
    }
    if (root.has(OWN) && !root.get(OWN).get("version").json().asText().equals("1")) {
      throw root.get(OWN).get("version").error("must be 1; a higher version needs a later release");
    } else if (root.get("transactions").items().isEmpty()) {
      throw root.get("transactions").error("needs at least one entry");
    }
    List<Transaction> calls =
        root.get("transactions").items().stream().map(BuilderFile::call).toList();
    BuilderFile file =
        new BuilderFile(
            root.checked(() -> selectors.apply(chainId)), (ObjectNode) root.json(), calls);
    if (file.own(SIGNING).isObject()) {
      root.get(OWN)
          .get(SIGNING)
          .checked(() -> SafeSigning.read(root.get(OWN).get(SIGNING)).transactionOf(calls));
      root.checked(
          () ->
              file.safe()
                  .orElseThrow(
                      () -> new IllegalArgumentException("it has a nonce, but names no Safe")));
    }
    return file;
  }

  /** The app would pass over a key in another case, and so run other calls than we show. */
  private static void requireExactKeys(Document.Value object, String... keys) {
    object
        .fields()
        .forEach(
            (key, value) ->
                Stream.of(keys)
                    .filter(known -> known.equalsIgnoreCase(key) && !known.equals(key))
                    .forEach(
                        known -> {
                          throw value.errorAtKey("must be spelled '" + known + "'");
                        }));
  }

  private static Transaction call(Document.Value call) {
    requireExactKeys(call, "to", "value", "data", "contractMethod", "contractInputsValues");
    if (call.has("operation") && !call.get("operation").json().asText().equals("0")) {
      throw call.get("operation").error("a batch makes only plain calls, and no delegate call");
    }
    Document.Value data = call.get("data");
    Bytes calldata =
        !data.textOr("").isEmpty()
            ? data.parsed(Bytes::fromHex)
            : call.has("contractMethod")
                ? BuilderMethod.encode(call.get("contractMethod"), call.get("contractInputsValues"))
                : Bytes.EMPTY;
    Address to = call.get("to").parsed(Address::of);
    return call.get("value").parsed(text -> new Transaction(to, calldata, decimal(text)));
  }

  static BigInteger decimal(String text) {
    if (!text.matches("\\d{1,78}")) {
      throw new IllegalArgumentException("must be a whole number in decimal digits");
    }
    return new BigInteger(text);
  }

  long chainId() {
    return json.path("chainId").asLong();
  }

  Optional<Address> safe() {
    return Optional.of(json.path("meta").path(SAFE).asText(""))
        .filter(text -> !text.isEmpty())
        .map(Address::of);
  }

  String description() {
    String description = json.at("/meta/description").asText("");
    return description.isEmpty() ? json.at("/meta/name").asText("") : description;
  }

  Instant createdAt() {
    return Instant.ofEpochMilli(json.path("createdAt").asLong());
  }

  JsonNode own(String part) {
    return json.path(OWN).path(part);
  }

  Optional<SafeSigning> signing() {
    return Optional.of(own(SIGNING))
        .filter(JsonNode::isObject)
        .map(part -> SafeSigning.read(Document.parseJson("the batch", part.toString()).root()));
  }

  BuilderFile withSafe(Address safe) {
    return edited(copy -> copy.withObjectProperty("meta").put(SAFE, safe.toString()));
  }

  BuilderFile withOwn(String part, JsonNode value) {
    return edited(copy -> copy.withObjectProperty(OWN).put("version", 1).set(part, value));
  }

  private BuilderFile edited(Consumer<ObjectNode> edit) {
    ObjectNode copy = json.deepCopy();
    edit.accept(copy);
    copy.withObjectProperty("meta").put("checksum", SafeChecksum.of(copy).toHex());
    return new BuilderFile(chain, copy, calls);
  }

  /** Returns what stays the same while a file is signed. */
  List<Object> identity() {
    return List.of(chainId(), safe(), calls, createdAt(), description());
  }

  void requireChain(EvmChain other) {
    if (other.chainId() != chainId()) {
      throw new IllegalArgumentException("the batch is for chain " + chain + ", not for " + other);
    }
  }

  Batch batchOf(List<Transaction> transactions) {
    return new Batch(chain, transactions.stream().map(ProposedCall::of).toList());
  }

  StoredProposal stored() {
    return new StoredProposal(json, Map.of(chain, chainId()));
  }

  /** Returns what a path holds, if that is a batch. */
  Optional<BuilderFile> at(Path path) {
    if (!Files.isRegularFile(path)) {
      return Optional.empty();
    }
    Document.Value root;
    try {
      root = Document.readJson(path).root();
    } catch (InvalidFileException e) {
      return Optional.empty();
    }
    return root.json().has(OWN) ? Optional.of(read(root, chainId -> chain)) : Optional.empty();
  }

  /** Keeps the signatures that the path holds for this batch, and refuses to lose any others. */
  void save(Path path) {
    if (signing().isEmpty() && at(path).isEmpty()) {
      DurableFiles.save(path, GoJson.write(json));
      return;
    }
    WriteLock.holding(
        WriteLock.fileFor(path),
        () -> {
          DurableFiles.save(
              path, GoJson.write(at(path).map(there -> over(there, path)).orElse(this).json()));
          return path;
        });
  }

  private BuilderFile over(BuilderFile there, Path path) {
    SafeSigning theirs = there.signing().orElse(null);
    SafeSigning ours = signing().orElse(null);
    if (theirs == null) {
      return this;
    }
    if (there.identity().equals(identity())) {
      if (ours == null) {
        return there;
      } else if (ours.isForTheHashOf(theirs)) {
        return withOwn(SIGNING, theirs.with(ours.signatures()).toJson());
      } else if (theirs.nonce() < ours.nonceThen()) {
        // The Safe had used their nonce by the time that this one was chosen.
        return this;
      }
    }
    if (!theirs.signatures().isEmpty()) {
      throw new InvalidFileException(
          path
              + ": it holds another batch or nonce, with signatures that may still be executed; move it away first");
    }
    return this;
  }
}
