package dev.operationsgen.runtime.evm.internal.anvil;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.send.Account;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.Deadline;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The methods that only anvil has, for rehearsals and tests. */
public final class Anvil {
  /** A state to return to, with what anvil's own snapshot leaves out. */
  public record Snapshot(
      String id, boolean automine, long interval, String nextBaseFee, List<String> pooled) {}

  private final EvmChain chain;
  private final String instance;

  /** Refuses any other node. */
  public Anvil(EvmChain chain) {
    this.chain = chain;
    try {
      instance = chain.request("anvil_metadata").path("instanceId").asText();
    } catch (RpcException e) {
      throw new IllegalArgumentException(
          "this needs anvil, such as a fork of " + chain + ": " + e.getMessage(), e);
    }
  }

  public Snapshot snapshot() {
    List<String> pooled = new ArrayList<>();
    for (JsonNode hash : chain.request("txpool_content").findValues("hash")) {
      pooled.add(chain.request("eth_getRawTransactionByHash", hash.asText()).asText());
    }
    String nextBaseFee =
        chain.request("eth_getBlockByNumber", "pending", false).path("baseFeePerGas").asText("");
    return new Snapshot(
        chain.request("evm_snapshot").asText(),
        chain.request("anvil_getAutomine").asBoolean(),
        interval(),
        nextBaseFee,
        pooled);
  }

  /** Returns the whole seconds between blocks, or 0. */
  private long interval() {
    return chain.request("anvil_getIntervalMining").asLong();
  }

  /** Returns to a snapshot, once: its blocks, its pool, and the nonces that this process counts. */
  public void revert(Snapshot snapshot) {
    chain.request("anvil_dropAllTransactions");
    if (!chain.request("evm_revert", snapshot.id()).asBoolean()) {
      throw new IllegalStateException(
          chain + " cannot be rolled back, as it was reset or reverted to an earlier state");
    }
    if (chain.request("anvil_getAutomine").asBoolean() != snapshot.automine()) {
      chain.request("evm_setAutomine", snapshot.automine());
    }
    if (interval() != snapshot.interval() && !snapshot.automine()) {
      chain.request("evm_setIntervalMining", snapshot.interval());
    }
    if (!snapshot.nextBaseFee().isEmpty()) {
      chain.request("anvil_setNextBlockBaseFeePerGas", snapshot.nextBaseFee());
    }
    Account.forgetNoncesOn(instance);
    snapshot.pooled().forEach(this::pool);
  }

  private boolean pool(String raw) {
    try {
      chain.request("eth_sendRawTransaction", raw);
      return true;
    } catch (RpcException e) {
      // Under interval mining it may have been mined just ahead of the snapshot.
      return false;
    }
  }

  /** Moves the clock forward, and mines a block. */
  public void advanceTime(Duration time) {
    chain.request("evm_increaseTime", Json.hex(time.plusNanos(999_999_999).toSeconds()));
    chain.request("evm_mine");
  }

  public boolean hasCode(Address account) {
    return Json.bytes(chain.request("eth_getCode", account, "latest")).size() > 0;
  }

  /** Returns whether there is code at a call's target, or a precompile that answers it. */
  public boolean answers(Address from, Transaction call) {
    Message message = new Message(from, call.to(), call.data(), BigInteger.ZERO);
    if (hasCode(call.to())) {
      return true;
    }
    Answer<Bytes> answer = Connections.node(chain).ask(Eth.call(message, Eth.LATEST));
    return answer.error().isPresent() || answer.require().size() > 0;
  }

  /**
   * Mines a transaction from any account, free of fees, and returns its revert data if it fails.
   */
  public Optional<Bytes> sendAs(Address from, Transaction transaction) {
    Map<String, String> message =
        new Message(from, transaction.to(), transaction.data(), transaction.value()).toJson();
    try {
      chain.request("eth_call", message, "latest");
    } catch (RpcException e) {
      Optional<Bytes> data =
          e.getCause() instanceof NodeError error ? error.revertData() : Optional.empty();
      return Optional.of(data.orElseThrow(() -> e));
    }
    JsonNode block = chain.request("eth_getBlockByNumber", "latest", false);
    if (block.hasNonNull("baseFeePerGas")) {
      chain.request("anvil_setNextBlockBaseFeePerGas", "0x0");
    }
    message.put("gasPrice", "0x0");
    // An estimate is too low for a call that costs more once the clock has moved.
    if (Json.quantity(block.path("gasLimit")).signum() > 0) {
      message.put("gas", block.path("gasLimit").asText());
    }
    chain.request("anvil_impersonateAccount", from);
    try {
      String hash = chain.request("eth_sendTransaction", message).asText();
      boolean minesByItself = chain.request("anvil_getAutomine").asBoolean();
      Supplier<JsonNode> receipt = () -> chain.request("eth_getTransactionReceipt", hash);
      BooleanSupplier isMined =
          () -> {
            if (!minesByItself) {
              chain.request("evm_mine");
            }
            return receipt.get().isObject();
          };
      if (!Deadline.after(Duration.ofSeconds(60)).await(isMined)) {
        throw new RpcException("anvil did not mine transaction " + hash, null);
      }
      return Json.quantity(receipt.get().path("status")).signum() == 0
          ? Optional.of(Bytes.EMPTY)
          : Optional.empty();
    } finally {
      chain.request("anvil_stopImpersonatingAccount", from);
    }
  }
}
