package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.proposals.internal.Standing;
import dev.operationsgen.runtime.proposals.internal.Tracked;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Calls for one Safe, as the file that Safe's Transaction Builder imports. Immutable. */
public final class SafeBatch extends Tracked implements Proposal {
  private final JsonNode json;
  private final Batch batch;

  SafeBatch(ChainSelector chain, JsonNode json) {
    this.json = json;
    this.batch =
        new Batch(
            chain, StoredValues.items(json.path("transactions")).map(SafeBatch::call).toList());
  }

  /**
   * Makes a batch from {@link Bundle#prepared()} and records it, so that a rerun gives the same
   * file.
   *
   * @param description also the batch's name in the app
   * @throws IllegalArgumentException if there is no write, or one for another chain
   * @throws JournalException if the recorded batch has other calls
   */
  public static SafeBatch of(
      Bundle bundle, EvmChain chain, Address safe, String description, List<PreparedWrite> writes) {
    return of(bundle, chain, safe, description, writes, ExecuteOptions.defaults());
  }

  /** Like the other {@code of}. An idempotency key gives a new batch. */
  public static SafeBatch of(
      Bundle bundle,
      EvmChain chain,
      Address safe,
      String description,
      List<PreparedWrite> writes,
      ExecuteOptions options) {
    if (writes.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no write for a batch; make one only if bundle.prepared() has any");
    }
    for (PreparedWrite write : writes) {
      if (!write.chainSelector().equals(chain.selector())) {
        throw new IllegalArgumentException(
            write.operationId()
                + " is for chain "
                + write.chainSelector()
                + ", but this Safe is on "
                + chain);
      }
    }
    List<Transaction> calls =
        new Batch(chain.selector(), writes.stream().map(ProposedCall::of).toList()).transactions();

    return (SafeBatch)
        Recording.once(
            bundle,
            options,
            "safe",
            description,
            List.of(chain.selector(), safe, calls),
            () -> new SafeBatch(chain.selector(), file(chain.chainId(), safe, description, calls)));
  }

  /**
   * Reads a file that {@link #save} has written.
   *
   * @throws InvalidFileException if it is malformed
   */
  public static SafeBatch load(Path file) {
    return load(file, ChainSelectors.builtIn());
  }

  /** Like {@link #load(Path)}, with the table that gives the selector of the file's chain id. */
  public static SafeBatch load(Path file, ChainSelectors selectors) {
    Document.Value root = Document.readJson(file).root();
    long chainId = root.get("chainId").parsed(Long::parseLong);
    root.get("meta").get("createdFromSafeAddress").parsed(Address::of);
    for (Document.Value call : root.get("transactions").items()) {
      call.get("to").parsed(Address::of);
      call.get("data").parsed(Bytes::fromHex);
      call.get("value").parsed(BigInteger::new);
    }
    ChainSelector chain =
        selectors.selectorOf(chainId).orElseGet(() -> DerivedSelectors.of(chainId));
    return root.checked(() -> new SafeBatch(chain, root.json()));
  }

  private static JsonNode file(
      long chainId, Address safe, String description, List<Transaction> calls) {
    ObjectNode file =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", "1.0")
            .put("chainId", Long.toString(chainId))
            .put("createdAt", Instant.now().toEpochMilli());
    ObjectNode meta =
        file.putObject("meta")
            .put("name", description)
            .put("description", description)
            .put("createdFromSafeAddress", safe.toString())
            .put("createdFromOwnerAddress", "");
    ArrayNode transactions = file.putArray("transactions");
    for (Transaction call : calls) {
      transactions
          .addObject()
          .put("to", call.to().toString())
          .put("value", call.value().toString())
          .put("data", call.data().toHex());
    }
    meta.put("checksum", SafeChecksum.of(file).toHex());
    return file;
  }

  private static ProposedCall call(JsonNode call) {
    return ProposedCall.of(
        new Transaction(
            Address.of(call.path("to").asText()),
            Bytes.fromHex(call.path("data").asText()),
            new BigInteger(call.path("value").asText())));
  }

  /** Returns the Safe that makes the calls. */
  public Address safe() {
    return Address.of(json.at("/meta/createdFromSafeAddress").asText());
  }

  @Override
  public List<Batch> batches() {
    return List.of(batch);
  }

  @Override
  public String description() {
    return json.at("/meta/description").asText();
  }

  @Override
  public String toJson() {
    return GoJson.write(json);
  }

  @Override
  public void save(Path file) {
    DurableFiles.save(file, toJson());
  }

  @Override
  public String describe(ContractType... contracts) {
    return new Description(contracts).of(this);
  }

  @Override
  public void rehearse(EvmChain anvil, ContractType... contracts) {
    if (!anvil.selector().equals(batch.chainSelector())) {
      throw new IllegalArgumentException(
          "the batch is for chain " + batch.chainSelector() + ", not for " + anvil);
    }
    Rehearsal rehearsal = new Rehearsal(anvil, contracts);
    rehearsal.findsMultisig(safe());
    rehearsal.run(safe(), batches(), Duration.ZERO);
  }

  @Override
  protected void enact(EvmChain fork, Standing standing, ContractType... contracts) {
    Rehearsal rehearsal = new Rehearsal(fork, contracts);
    rehearsal.findsMultisig(safe());
    List<ProposedCall> left =
        IntStream.range(0, batch.calls().size())
            .filter(i -> !standing.done().contains(i))
            .mapToObj(batch.calls()::get)
            .toList();
    rehearsal.enact(
        safe(), List.of(new Batch(batch.chainSelector(), left)), Duration.ZERO, index -> true);
  }

  long chainId() {
    return json.path("chainId").asLong();
  }

  StoredProposal stored() {
    return new StoredProposal(json, Map.of(batch.chainSelector(), chainId()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SafeBatch that && toJson().equals(that.toJson());
  }

  @Override
  public int hashCode() {
    return batch.hashCode();
  }

  @Override
  public String toString() {
    return "SafeBatch for " + safe() + " on chain " + batch.chainSelector();
  }
}
