package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.evm.internal.rpc.ChainIdentity;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.send.Order;
import dev.operationsgen.runtime.internal.engine.Action;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The writes that one connection sends together. */
final class EvmConvoy implements Action.Convoy {
  private final EvmChain chain;
  private final List<Order> orders = new ArrayList<>();
  private List<Order.Outcome> outcomes = List.of();

  EvmConvoy(EvmChain chain) {
    this.chain = chain;
  }

  /**
   * The result is empty if the order's check has withheld it, and throws if it has failed.
   *
   * @param creates the contract that it has a factory make, if any
   */
  Supplier<Optional<Mined>> add(Order order, Reverts reverts, @Nullable Address creates) {
    chain.requireSender();
    int index = orders.size();
    orders.add(order);
    return () -> receipt(order, outcomes.get(index), reverts, creates);
  }

  @Override
  public void send() {
    outcomes = orders.isEmpty() ? List.of() : chain.requireSender().send(orders);
  }

  private Optional<Mined> receipt(
      Order order, Order.Outcome outcome, Reverts reverts, @Nullable Address creates) {
    if (outcome instanceof Order.Failed failed) {
      order.watch().failed();
      throw failed.failure() instanceof NodeError error ? reverts.decode(error) : failed.failure();
    }
    if (!(outcome instanceof Order.Sent sent)) {
      return Optional.empty();
    }
    Mined mined = sent.receipt().creating(creates);
    order.watch().mined(mined);
    reverts.requireSuccess(chain.node, order.message(), mined);
    order.log().confirmed(ChainIdentity.checkpoint(mined));
    return Optional.of(chain.noteCreated(mined));
  }
}
