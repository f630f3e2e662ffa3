package dev.operationsgen.runtime.evm.internal.anvil;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.rpc.Call;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Reply;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.SignedRawTransaction;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.transaction.type.Transaction1559;

/**
 * Has a fork run what a {@link StandIn} has signed as if the account had, each in a block of its
 * own. An account that runs out of ether gets more, so that a plan can add up all that it needs.
 */
final class ForkTransport implements Transport {
  private static final BigInteger SPARE = BigInteger.TWO.pow(96);

  private final Transport fork;
  private final String account;

  /** anvil gives a transaction without a signature another hash than the sender knows it by. */
  private final Map<String, String> anvilsHashes = new ConcurrentHashMap<>();

  ForkTransport(Transport fork, Address account) {
    this.fork = fork;
    this.account = account.toString();
  }

  @Override
  public String label() {
    return "the fork";
  }

  @Override
  public Reply send(Call call) {
    return switch (call.method()) {
      case "eth_sendRawTransaction" -> mine(call);
      case "eth_getTransactionReceipt", "eth_getTransactionByHash" -> lookUp(call);
      case "eth_estimateGas" -> {
        JsonNode value = StoredValues.store(call.params().get(0)).path("value");
        if (value.isTextual()) {
          provide(Json.quantity(value));
        }
        yield fork.send(call);
      }
      default -> fork.send(call);
    };
  }

  @Override
  public List<Reply> sendAll(List<Call> calls) {
    return calls.stream().map(this::send).toList();
  }

  private synchronized Reply mine(Call offer) {
    String raw = String.valueOf(offer.params().get(0));
    String hash = Bytes.fromHex(raw).keccak256().toHex();
    if (!anvilsHashes.containsKey(hash)) {
      SignedRawTransaction signed = (SignedRawTransaction) TransactionDecoder.decode(raw);
      provide(signed.getValue().add(signed.getGasLimit().multiply(maxFee(signed))));
      // What a journal has left open has a real signature.
      boolean isReal =
          !new BigInteger(1, signed.getSignatureData().getR()).equals(StandIn.NOBODYS.r());
      Reply reply = isReal ? fork.send(offer) : sendUnsigned(signed);
      if (!(reply instanceof Reply.Result accepted)) {
        return reply;
      }
      anvilsHashes.put(hash, accepted.json().asText());
    }
    ask("evm_mine");
    return new Reply.Result(TextNode.valueOf(hash));
  }

  private Reply sendUnsigned(RawTransaction transaction) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("from", account);
    if (transaction.getTo().length() > 2) {
      fields.put("to", transaction.getTo());
    }
    fields.put("data", Bytes.fromHex(transaction.getData()).toHex());
    fields.put("value", hex(transaction.getValue()));
    fields.put("nonce", hex(transaction.getNonce()));
    fields.put("gas", hex(transaction.getGasLimit()));
    if (transaction.getTransaction() instanceof Transaction1559 typed) {
      fields.put("maxFeePerGas", hex(typed.getMaxFeePerGas()));
      fields.put("maxPriorityFeePerGas", hex(typed.getMaxPriorityFeePerGas()));
    } else {
      fields.put("gasPrice", hex(transaction.getGasPrice()));
    }
    ask("anvil_impersonateAccount", account);
    return ask("eth_sendTransaction", fields);
  }

  private static BigInteger maxFee(RawTransaction transaction) {
    return transaction.getTransaction() instanceof Transaction1559 typed
        ? typed.getMaxFeePerGas()
        : transaction.getGasPrice();
  }

  private void provide(BigInteger wei) {
    if (ask("eth_getBalance", account, Eth.LATEST) instanceof Reply.Result balance
        && Json.quantity(balance.json()).compareTo(wei) < 0) {
      ask("anvil_setBalance", account, hex(wei.add(SPARE)));
    }
  }

  private Reply lookUp(Call call) {
    String hash = String.valueOf(call.params().get(0));
    Reply reply = ask(call.method(), anvilsHashes.getOrDefault(hash, hash));
    if (reply instanceof Reply.Result found && found.json() instanceof ObjectNode json) {
      json.path("logs").forEach(log -> ((ObjectNode) log).put("transactionHash", hash));
      json.put(json.has("hash") ? "hash" : "transactionHash", hash);
    }
    return reply;
  }

  private Reply ask(String method, Object... params) {
    return fork.send(new Call(method, List.of(params)));
  }

  private static String hex(BigInteger number) {
    return "0x" + number.toString(16);
  }

  @Override
  public void close() {
    fork.close();
  }
}
