package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Block;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import java.math.BigInteger;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest block, and what a transaction has to offer to get into the next.
 *
 * @param tip null on a chain without a base fee, where {@code price} is the gas price
 * @param price the base fee
 */
record Market(Block block, BigInteger price, @Nullable BigInteger tip) {
  private static final long EIP_7825_GAS_CAP = 1 << 24;

  static Supplier<Market> ask(Questions questions) {
    Answer<Optional<Block>> latest = questions.add(Eth.header(Eth.LATEST));
    Answer<BigInteger> tip = questions.add(Eth.tip());
    Answer<BigInteger> gasPrice = questions.add(Eth.gasPrice());
    return () -> {
      Block block =
          latest
              .require()
              .orElseThrow(() -> new RpcException("the node has no latest block", null));
      return block
          .baseFee()
          .map(
              base ->
                  new Market(
                      block,
                      base,
                      tip.ifOffered()
                          .orElseGet(() -> gasPrice.require().subtract(base).max(BigInteger.ZERO))))
          .orElseGet(() -> new Market(block, gasPrice.require(), null));
    };
  }

  static Market of(Node node) {
    return ask(node.questions()).get();
  }

  Market withTipOfAtLeast(BigInteger least) {
    return new Market(block, price, tip == null ? null : tip.max(least));
  }

  /** Fills in what the settings leave open. */
  Fees fees(SendSettings settings) {
    BigInteger offered =
        tip == null ? null : Objects.requireNonNullElse(settings.priorityFee(), tip);
    BigInteger max =
        Objects.requireNonNullElse(
            settings.maxFee(), offered == null ? price : price.shiftLeft(1).add(offered));
    return new Fees(max, offered).cappedAt(Objects.requireNonNullElse(settings.feeCap(), max));
  }

  /** Returns an estimate and a fifth, as far as a block allows. */
  long withMargin(long estimate) {
    long cap = estimate <= EIP_7825_GAS_CAP ? EIP_7825_GAS_CAP : Long.MAX_VALUE;
    long ceiling = block.gasLimit().min(BigInteger.valueOf(cap)).longValueExact();
    return Math.max(estimate, Math.min(ceiling, estimate + estimate / 5));
  }

  Offer offer(long gasLimit, Fees fees) {
    return new Offer(gasLimit, fees, block.number(), block.hash().toHex());
  }
}
