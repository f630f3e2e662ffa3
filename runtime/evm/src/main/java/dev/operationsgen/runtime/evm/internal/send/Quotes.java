package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Meaning;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import java.math.BigInteger;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Checks and prices orders, all in two requests. */
final class Quotes {
  private static final Set<Long> LINEA = Set.of(59_144L, 59_141L);

  private final Node node;
  private final Market market;
  private final String block;
  private final Questions questions;

  /** The node's count of the account's transactions, pending ones included. */
  final long counted;

  /** Asked for only where there are several orders to pay for. */
  final Optional<BigInteger> balance;

  Quotes(Node node, Address from, int orders) {
    Questions first = node.questions();
    Supplier<Market> prices = Market.ask(first);
    Answer<Long> count = first.add(Eth.transactionCount(from, "pending"));
    Optional<Answer<BigInteger>> funds =
        orders > 1 ? Optional.of(first.add(Eth.balance(from, Eth.LATEST))) : Optional.empty();
    this.node = node;
    this.market = prices.get();
    this.counted = count.require();
    this.balance = funds.map(Answer::require);
    this.block =
        node.horizon().isSet()
            ? Json.hex(node.horizon().noOlderThanOurs(node, market.block().number()))
            : Eth.LATEST;
    this.questions = node.questions();
  }

  Market market() {
    return market;
  }

  Questions questions() {
    return questions;
  }

  BooleanSupplier check(Order order) {
    return order.check().ask(questions, block);
  }

  /** The result throws {@link NodeError} where the call reverts. */
  Supplier<Offer> offer(Order order) {
    LongSupplier gas = gas(order);
    Optional<Answer<BigInteger>> ownTip =
        LINEA.contains(node.rpc().chainId())
            ? Optional.of(questions.add(Eth.lineaTip(order.message())))
            : Optional.empty();
    return () -> {
      long limit = gas.getAsLong();
      Market own = ownTip.flatMap(Answer::ifOffered).map(market::withTipOfAtLeast).orElse(market);
      return market.offer(limit, own.fees(order.settings()));
    };
  }

  private LongSupplier gas(Order order) {
    Long limit = order.settings().gasLimit();
    if (limit == null) {
      LongSupplier estimate = estimate(order.message());
      return () -> market.withMargin(estimate.getAsLong());
    }
    if (!order.log().revertedInEarlierRun()) {
      return () -> limit;
    }
    // Running a script again must not pay for the same revert again.
    Answer<Bytes> call = questions.add(Eth.call(order.message(), block));
    return () -> {
      call.get();
      return limit;
    };
  }

  private LongSupplier estimate(Message message) {
    if (block.equals(Eth.LATEST)) {
      return questions.add(Eth.estimateGas(message))::get;
    }
    Answer<Long> atBlock = questions.add(Eth.estimateGas(message, block));
    if (!node.isLocal()) {
      return () -> takesNoBlock(atBlock) ? node.ask(Eth.estimateGas(message)).get() : atBlock.get();
    }
    // A local node's last block may be hours old, and its clock may have been moved since.
    Answer<Long> next = questions.add(Eth.estimateGas(message));
    return () ->
        atBlock.error().isPresent()
            ? next.error().isPresent() && !takesNoBlock(atBlock) ? atBlock.get() : next.get()
            : Math.max(atBlock.get(), next.error().isPresent() ? 0 : next.get());
  }

  private static boolean takesNoBlock(Answer<Long> estimate) {
    return estimate
        .error()
        .filter(error -> error.means(Meaning.WRONG_PARAMETERS) && error.revertData().isEmpty())
        .isPresent();
  }
}
