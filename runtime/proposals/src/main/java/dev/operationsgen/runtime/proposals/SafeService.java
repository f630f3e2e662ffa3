package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.web.WebService;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.proposals.internal.SafeContract;
import dev.operationsgen.runtime.proposals.internal.SafeTransaction;
import java.util.Map;
import java.util.SortedMap;
import org.slf4j.LoggerFactory;

/** Safe's Transaction Service, which holds the queue that owners see in Safe's app. Immutable. */
public final class SafeService {
  private static final String ORIGIN = "{\"name\":\"operations-gen\"}";

  private final WebService web;

  private SafeService(String url, String apiKey) {
    web = new WebService("the Safe Transaction Service", url, apiKey, true);
  }

  /**
   * Names the service of one chain.
   *
   * @param url such as {@code https://api.safe.global/tx-service/eth/api}
   * @param apiKey empty for a service that needs none
   */
  public static SafeService of(String url, String apiKey) {
    return new SafeService(requireNonNull(url, "url"), requireNonNull(apiKey, "apiKey").strip());
  }

  /** Returns the nonce behind all that the service has queued for a Safe. */
  public long nextNonce(EvmChain chain, Address safe) {
    long next = new SafeContract(chain, safe).nonce();
    WebService.Reply queue = queueFrom(next, safe);
    if (!queue.isOk() || !queue.body().path("results").isArray()) {
      throw web.refusal("did not list the queue of Safe " + safe, queue);
    }
    return StoredValues.items(queue.body().path("results"))
        .mapToLong(queued -> queued.path("nonce").asLong(-1) + 1)
        .reduce(next, Math::max);
  }

  /**
   * Queues a batch with the owners' signatures, or adds those that the service lacks. It is safe to
   * repeat.
   *
   * @throws OperationException if no owner has signed, its nonce is used, or the service refuses
   */
  public void submit(SafeBatch batch, EvmChain chain) {
    SafeBatch checked = batch.withNonce(chain, batch.signing().nonce());
    Bytes hash = checked.signingHash();
    SortedMap<Address, Signature> signatures = checked.signing().bySigner(hash);
    signatures.keySet().retainAll(new SafeContract(chain, batch.safe()).owners());
    if (signatures.isEmpty()) {
      throw new OperationException(
          "the service takes a batch only once an owner of Safe "
              + batch.safe()
              + " has signed it");
    }
    WebService.Reply known = web.get("v2/multisig-transactions/" + hash + "/", Map.of());
    if (known.isOk() && known.body().path("safeTxHash").asText().equalsIgnoreCase(hash.toHex())) {
      for (JsonNode confirmation : known.body().path("confirmations")) {
        signatures
            .keySet()
            .removeIf(
                owner -> owner.toString().equalsIgnoreCase(confirmation.path("owner").asText()));
      }
    } else {
      warnOfEqualEntries(checked, chain);
      Address sender = signatures.firstKey();
      post(
          "refused the batch",
          queueOf(batch.safe()),
          proposal(batch, sender, requireNonNull(signatures.remove(sender))));
    }
    signatures.forEach(
        (owner, signature) ->
            post(
                "refused the signature of " + owner,
                "v1/multisig-transactions/" + hash + "/confirmations/",
                JsonNodeFactory.instance
                    .objectNode()
                    .put("signature", SafeTransaction.packed(signature).toHex())));
  }

  /** They may be this batch, imported in the app, or another that is meant as well. */
  private void warnOfEqualEntries(SafeBatch batch, EvmChain chain) {
    Transaction own = batch.transaction().call();
    WebService.Reply queue = queueFrom(new SafeContract(chain, batch.safe()).nonce(), batch.safe());
    StoredValues.items(queue.body().path("results"))
        .filter(
            entry ->
                entry.path("to").asText().equalsIgnoreCase(own.to().toString())
                    && entry.path("value").asText().equals(own.value().toString())
                    && entry.path("data").asText("0x").equalsIgnoreCase(own.data().toHex())
                    && entry.path("nonce").asLong(-1) != batch.signing().nonce())
        .forEach(
            entry ->
                Warnings.warn(
                    LoggerFactory.getLogger(SafeService.class),
                    "the Safe's queue has the same calls under nonce "
                        + entry.path("nonce").asLong(-1)
                        + ". Unless they are meant twice, have the owners reject one of the two."));
  }

  private WebService.Reply queueFrom(long nonce, Address safe) {
    return web.get(queueOf(safe), Map.of("executed", "false", "nonce__gte", Long.toString(nonce)));
  }

  private static String queueOf(Address safe) {
    return "v2/safes/" + safe + "/multisig-transactions/";
  }

  private static JsonNode proposal(SafeBatch batch, Address sender, Signature signature) {
    SafeTransaction transaction = batch.transaction();
    return JsonNodeFactory.instance
        .objectNode()
        .put("to", transaction.call().to().toString())
        .put("value", transaction.call().value().toString())
        .put("data", transaction.call().data().toHex())
        .put("operation", transaction.operation())
        .put("safeTxGas", transaction.safeTxGas().toString())
        .put("baseGas", transaction.baseGas().toString())
        .put("gasPrice", transaction.gasPrice().toString())
        .put("gasToken", transaction.gasToken().toString())
        .put("refundReceiver", transaction.refundReceiver().toString())
        .put("nonce", batch.signing().nonce())
        .put("contractTransactionHash", batch.signingHash().toHex())
        .put("sender", sender.toString())
        .put("signature", SafeTransaction.packed(signature).toHex())
        .put("origin", ORIGIN);
  }

  private void post(String refusal, String path, JsonNode body) {
    WebService.Reply reply = web.post(path, body);
    if (!reply.isOk()) {
      throw web.refusal(refusal, reply);
    }
  }

  @Override
  public String toString() {
    return "SafeService";
  }
}
