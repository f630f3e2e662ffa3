package dev.operationsgen.simulation.world;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.ServiceTransport.RawResponse;
import dev.operationsgen.simulation.world.ModelChain.Mined;
import dev.operationsgen.simulation.world.ModelChain.Transaction;
import io.reactivex.Flowable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.protocol.Web3jService;
import org.web3j.protocol.core.BatchRequest;
import org.web3j.protocol.core.BatchResponse;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.websocket.events.Notification;

/** Answers one process's JSON-RPC requests from a model chain. */
@SuppressWarnings("rawtypes") // As web3j declares them.
final class ModelNode implements Web3jService {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final String SEND = "eth_sendRawTransaction";

  private static final class ErrorAnswer extends Exception {
    private static final long serialVersionUID = 1L;

    ErrorAnswer(String message) {
      super(message, null, false, false);
    }
  }

  private final long chainId;
  private final ModelChain chain;
  private final Supplier<Trouble> trouble;
  private final Consumer<String> boundary;

  /** The runtime shares nonces by genesis block, which a new process must not inherit. */
  private final String genesis = UUID.randomUUID().toString();

  ModelNode(long chainId, ModelChain chain, Supplier<Trouble> trouble, Consumer<String> boundary) {
    this.chainId = chainId;
    this.chain = chain;
    this.trouble = trouble;
    this.boundary = boundary;
  }

  @Override
  public <T extends Response> T send(Request request, Class<T> type) throws IOException {
    String method = request.getMethod();
    List<?> params = request.getParams();
    RawResponse response = new RawResponse();
    if (method.equals("eth_chainId")) {
      response.setResult(hex(chainId));
    } else if (method.equals("eth_getBlockByNumber") && params.get(0).equals("0x0")) {
      response.setResult(JSON.objectNode().put("hash", genesis));
    } else {
      boundary.accept(method);
      try {
        response.setResult(
            method.equals(SEND) ? take((String) params.get(0)) : answer(method, params));
      } catch (ErrorAnswer e) {
        response.setError(new Response.Error(-32000, e.getMessage()));
      }
    }
    return type.cast(response);
  }

  private JsonNode take(String raw) throws IOException, ErrorAnswer {
    Trouble now = trouble.get();
    if (now == Trouble.NO_FUNDS) {
      throw new ErrorAnswer("insufficient funds for gas * price + value");
    }
    if (now == Trouble.DOWN || now == Trouble.LOSES_REQUESTS) {
      throw new IOException();
    }
    RawTransaction decoded = TransactionDecoder.decode(raw);
    String hash = Bytes.fromHex(raw).keccak256().toHex();
    String to = decoded.getTo().length() > 2 ? decoded.getTo() : null;
    String refusal =
        chain
            .submit(
                new Transaction(hash, decoded.getNonce().longValue(), to, "0x" + decoded.getData()))
            .orElse(null);
    if (now == Trouble.LOSES_REPLIES) {
      throw new IOException();
    }
    if (refusal != null) {
      throw new ErrorAnswer(refusal);
    }
    return JSON.textNode(hash);
  }

  private JsonNode answer(String method, List<?> params) throws ErrorAnswer {
    Trouble now = trouble.get();
    if (now == Trouble.DOWN || (now == Trouble.LOSES_REPLIES && method.endsWith("Receipt"))) {
      throw new ErrorAnswer("the service is down");
    }
    String first = params.isEmpty() ? "" : params.get(0).toString();
    return switch (method) {
      case "eth_blockNumber" -> hex(chain.head());
      case "eth_gasPrice" -> hex(1);
      case "eth_getCode" ->
          JSON.textNode(chain.hasCode(Long.parseLong(first.substring(2))) ? "0x60" : "0x");
      case "eth_getTransactionCount" ->
          hex(
              params.get(1).equals("pending")
                  ? (now == Trouble.STALE_NONCE ? 0 : chain.pendingNonce())
                  : Math.max(0, number(params.get(1).toString()) - ModelChain.FIRST_BLOCK));
      case "eth_getBlockByNumber" -> block(number(first));
      case "eth_getTransactionByHash" -> chain.find(first).map(ModelNode::json).orElse(null);
      case "eth_getTransactionReceipt" -> chain.receipt(first).map(this::json).orElse(null);
      case "eth_estimateGas", "eth_call" -> run(method, (Map<?, ?>) params.get(0));
      default -> throw new ErrorAnswer("no such method");
    };
  }

  private JsonNode run(String method, Map<?, ?> message) throws ErrorAnswer {
    Transaction call =
        new Transaction("", 0, (String) message.get("to"), (String) message.get("data"));
    boolean isRead = !call.isDeployment() && call.data().length() == 74;
    if (chain.reverts(isRead ? new Transaction("", 0, call.to(), "0x" + "0".repeat(136)) : call)) {
      throw new ErrorAnswer("execution reverted");
    }
    return method.equals("eth_call")
        ? JSON.textNode(String.format("0x%064x", chain.nextPrice()))
        : hex(50_000);
  }

  private long number(String block) {
    return block.equals("latest") ? chain.head() : Long.decode(block);
  }

  private JsonNode block(long number) {
    if (number > chain.head()) {
      return null;
    }
    ObjectNode block =
        JSON.objectNode()
            .put("hash", chain.blockHash(number))
            .put("number", number)
            .put("gasLimit", 1 << 24);
    ArrayNode transactions = block.putArray("transactions");
    chain.inBlock(number).map(ModelNode::json).ifPresent(transactions::add);
    return block;
  }

  private static JsonNode json(Transaction transaction) {
    return JSON.objectNode()
        .put("hash", transaction.hash())
        .put("nonce", transaction.nonce())
        .put("from", World.DEPLOYER.toString())
        .put("to", transaction.to())
        .put("input", transaction.data())
        .put("value", 0)
        .put("gasPrice", 1);
  }

  private JsonNode json(Mined mined) {
    Transaction transaction = mined.transaction();
    return JSON.objectNode()
        .put("transactionHash", transaction.hash())
        .put("blockNumber", mined.block())
        .put("blockHash", chain.blockHash(mined.block()))
        .put("status", mined.succeeded() ? 1 : 0)
        .put("gasUsed", 50_000)
        .put(
            "contractAddress",
            transaction.isDeployment() ? Coin.address(transaction.created()).toString() : null)
        .set("logs", JSON.arrayNode());
  }

  private static JsonNode hex(long number) {
    return JSON.textNode("0x" + Long.toHexString(number));
  }

  @Override
  public void close() {}

  @Override
  public <T extends Response> CompletableFuture<T> sendAsync(Request request, Class<T> type) {
    throw new UnsupportedOperationException();
  }

  @Override
  public BatchResponse sendBatch(BatchRequest batch) {
    throw new UnsupportedOperationException();
  }

  @Override
  public CompletableFuture<BatchResponse> sendBatchAsync(BatchRequest batch) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <T extends Notification<?>> Flowable<T> subscribe(
      Request request, String unsubscribe, Class<T> type) {
    throw new UnsupportedOperationException();
  }
}
