package dev.operationsgen.simulation.world;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.rpc.ServiceTransport.RawResponse;
import dev.operationsgen.simulation.world.ModelChain.Mined;
import dev.operationsgen.simulation.world.ModelChain.Transaction;
import io.reactivex.Flowable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  private static final List<String> LIES =
      List.of(
          "insufficient funds for gas * price + value",
          "nonce too low",
          "replacement transaction underpriced",
          "transaction underpriced",
          "relay 7 went away");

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

  private boolean isBehind;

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
    Transaction transaction =
        new Transaction(hash, decoded.getNonce().longValue(), to, "0x" + decoded.getData());
    if (now == Trouble.REFUSES_SOME
        && transaction.nonce() % 2 == 1
        && !transaction.isCancellation()) {
      throw new ErrorAnswer("transaction underpriced");
    }
    String refusal = chain.submit(transaction).orElse(null);
    if (now == Trouble.LIES) {
      throw new ErrorAnswer(LIES.get(Math.floorMod(hash.hashCode(), LIES.size())));
    }
    if (now == Trouble.FORWARDS) {
      throw new ErrorAnswer("failed to publish transaction to any of the forwarding targets");
    }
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
    isBehind = now == Trouble.LAGS && !isBehind;
    if (now == Trouble.PRUNED && (method.endsWith("ByHash") || method.endsWith("Receipt"))) {
      throw new ErrorAnswer("transaction indexing is in progress");
    }
    if (now == Trouble.PRUNED && method.endsWith("ByNumber") && number(first) < chain.head()) {
      throw new ErrorAnswer("pruned history unavailable");
    }
    boolean seesPool = now != Trouble.FORWARDS && !isBehind;
    return switch (method) {
      case "eth_blockNumber" -> hex(number("latest"));
      case "eth_getBalance" -> hex(Long.MAX_VALUE);
      case "eth_gasPrice" -> hex(1);
      case "eth_getCode" ->
          JSON.textNode(chain.hasCode(Long.parseLong(first.substring(2))) ? "0x60" : "0x");
      case "eth_getTransactionCount" ->
          hex(
              params.get(1).equals("pending") && seesPool
                  ? (now == Trouble.STALE_NONCE ? 0 : chain.pendingNonce())
                  : Math.max(0, number(params.get(1).toString()) - ModelChain.FIRST_BLOCK));
      case "eth_getBlockByNumber" -> block(number(first));
      case "eth_getTransactionByHash" ->
          (seesPool ? chain.find(first) : receipt(first).map(Mined::transaction))
              .map(ModelNode::json)
              .orElse(null);
      case "eth_getTransactionReceipt" -> receipt(first).map(this::json).orElse(null);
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
    return block.startsWith("0x") ? Long.decode(block) : chain.head() - (isBehind ? 1 : 0);
  }

  private Optional<Mined> receipt(String hash) {
    return chain.receipt(hash).filter(mined -> mined.block() <= number("latest"));
  }

  private JsonNode block(long number) {
    if (number > chain.head()) {
      return null;
    }
    ObjectNode block =
        JSON.objectNode()
            .put("hash", chain.blockHash(number))
            .put("parentHash", chain.blockHash(number - 1))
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
