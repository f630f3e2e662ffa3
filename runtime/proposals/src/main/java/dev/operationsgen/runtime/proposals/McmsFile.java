package dev.operationsgen.runtime.proposals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.GoJson;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of an MCMS proposal, checked and parsed. The JSON is kept, so that signing a file loses
 * none of its fields.
 *
 * @param batches for a plain proposal, one per operation
 */
record McmsFile(
    ObjectNode json,
    long validUntil,
    List<Signature> signatures,
    boolean overridePreviousRoot,
    SortedMap<ChainSelector, Multisig> multisigs,
    String description,
    List<Batch> batches,
    @Nullable Timelock timelock) {
  static final String PLAIN = "Proposal";
  static final String TIMELOCKED = "TimelockProposal";

  /** One entry of {@code chainMetadata}. */
  record Multisig(Address address, long startingOpCount) {}

  /** What only a timelock proposal has. */
  record Timelock(
      TimelockProposal.Action action,
      Duration delay,
      Map<ChainSelector, Address> addresses,
      Bytes salt) {}

  static McmsFile parse(JsonNode json) {
    return parse(Document.parseJson("the proposal", GoJson.write(json)).root());
  }

  static McmsFile parse(Document.Value root) {
    if (root.has("meta") && root.has("transactions")) {
      throw root.error("this is a batch for a Safe, not an MCMS proposal");
    }
    oneOf(root.get("version"), "v1");
    boolean timelocked = oneOf(root.get("kind"), PLAIN, TIMELOCKED).equals(TIMELOCKED);
    long validUntil = root.get("validUntil").unsigned(32).longValueExact();
    if (validUntil == 0) {
      throw root.get("validUntil").error("must be a time in Unix seconds, not 0");
    }
    root.get("chainMetadata").fields().forEach(McmsFile::requireEvm);
    SortedMap<ChainSelector, Multisig> multisigs =
        byChain(
            root.get("chainMetadata"),
            chain ->
                new Multisig(
                    address(chain.get("mcmAddress")),
                    chain.has("startingOpCount")
                        ? chain.get("startingOpCount").unsigned(32).longValueExact()
                        : 0));
    Timelock timelock = timelocked ? timelock(root, validUntil) : null;
    List<Batch> batches = new ArrayList<>();
    for (Document.Value operation : atLeastOne(root.get("operations"))) {
      ChainSelector chain = operation.get("chainSelector").as(ChainSelector.class);
      if (!multisigs.containsKey(chain)) {
        throw operation.error("chain " + chain + " is missing from chainMetadata");
      }
      if (timelock != null && !timelock.addresses().containsKey(chain)) {
        throw operation.error("chain " + chain + " is missing from timelockAddresses");
      }
      List<Document.Value> calls =
          timelocked
              ? atLeastOne(operation.get("transactions"))
              : List.of(operation.get("transaction"));
      batches.add(new Batch(chain, calls.stream().map(McmsFile::call).toList()));
    }
    return new McmsFile(
        (ObjectNode) root.json(),
        validUntil,
        signatures(root.get("signatures")),
        root.has("overridePreviousRoot") && root.get("overridePreviousRoot").flag(),
        multisigs,
        root.get("description").textOr(""),
        List.copyOf(batches),
        timelock);
  }

  /**
   * Only a multisig's address shows the family of a chain that is not in the table of EVM chains.
   */
  private static void requireEvm(String selector, Document.Value chain) {
    String address = chain.get("mcmAddress").textOr("");
    if (address.length() > 43
        && ChainSelectors.builtIn()
            .chainIdOf(chain.checked(() -> ChainSelector.of(selector)))
            .isEmpty()) {
      throw chain.error(
          "chain "
              + selector
              + " is of another family than EVM, such as Solana, Aptos, Sui or TON."
              + " The root covers every chain, so this file needs Chainlink's MCMS library.");
    }
  }

  private static Timelock timelock(Document.Value root, long validUntil) {
    String action = oneOf(root.get("action"), "schedule", "cancel", "bypass");
    Document.Value delay = root.get("delay");
    return new Timelock(
        TimelockProposal.Action.valueOf(action.toUpperCase(Locale.ROOT)),
        delay.json().isMissingNode() ? Duration.ZERO : delay.parsed(GoDuration::parse),
        byChain(root.get("timelockAddresses"), McmsFile::address),
        root.has("salt")
            ? word(root.get("salt"))
            : Bytes.of(ByteBuffer.allocate(32).putInt((int) validUntil).array()));
  }

  private static ProposedCall call(Document.Value call) {
    Document.Value value = call.get("additionalFields").get("value");
    Transaction transaction =
        new Transaction(
            address(call.get("to")),
            call.get("data").parsed(McmsFile::base64),
            value.isPresent() ? value.unsigned(256) : BigInteger.ZERO);
    List<String> tags = call.get("tags").itemsOrNone().stream().map(Document.Value::text).toList();
    return call.checked(
        () ->
            new ProposedCall(
                transaction,
                call.get("contractType").textOr(""),
                call.get("contractVersion").textOr(""),
                tags));
  }

  private static Bytes base64(String text) {
    if (text.length() % 4 != 0 || !text.matches("[A-Za-z0-9+/]*+={0,2}")) {
      throw new IllegalArgumentException(
          "must be padded base64" + (text.startsWith("0x") ? ", not hex" : ""));
    }
    return Bytes.of(Base64.getDecoder().decode(text));
  }

  private static List<Signature> signatures(Document.Value list) {
    Set<Signature> signatures = new LinkedHashSet<>();
    for (Document.Value each : list.itemsOrNone()) {
      int v = each.get("V").unsigned(8).intValueExact();
      BigInteger r = new BigInteger(1, word(each.get("R")).toByteArray());
      BigInteger s = new BigInteger(1, word(each.get("S")).toByteArray());
      if (!signatures.add(each.checked(() -> new Signature(r, s, v < 2 ? v : v - 27)))) {
        throw each.error("this signature is given twice");
      }
    }
    return List.copyOf(signatures);
  }

  private static <T> SortedMap<ChainSelector, T> byChain(
      Document.Value map, Function<Document.Value, T> reader) {
    SortedMap<ChainSelector, T> chains = new TreeMap<>();
    map.fields()
        .forEach(
            (key, value) -> {
              if (chains.put(value.checked(() -> ChainSelector.of(key)), reader.apply(value))
                  != null) {
                throw value.error("this chain is given twice");
              }
            });
    return chains;
  }

  private static Address address(Document.Value value) {
    Address address = value.parsed(Address::of);
    if (address.equals(Address.ZERO)) {
      throw value.error("the zero address stands for a missing one");
    }
    return address;
  }

  private static Bytes word(Document.Value value) {
    if (!value.text().matches("0x\\p{XDigit}{64}")) {
      throw value.error("must be 0x and 64 hex digits");
    }
    return Bytes.fromHex(value.text());
  }

  private static String oneOf(Document.Value value, String... allowed) {
    if (!List.of(allowed).contains(value.text())) {
      throw value.error("must be " + String.join(" or ", allowed));
    }
    return value.text();
  }

  private static List<Document.Value> atLeastOne(Document.Value list) {
    if (list.items().isEmpty()) {
      throw list.error("needs at least one entry");
    }
    return list.items();
  }
}
