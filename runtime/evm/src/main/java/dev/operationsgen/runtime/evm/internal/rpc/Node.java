package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.Deadline;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One connection's view of a chain. */
public final class Node {
  private final Rpc rpc;
  private final Batcher batcher;
  private final Horizon horizon;
  private final @Nullable Deadline deadline;

  public Node(Rpc rpc) {
    this(rpc, new Batcher(rpc), new Horizon(), null);
  }

  private Node(Rpc rpc, Batcher batcher, Horizon horizon, @Nullable Deadline deadline) {
    this.rpc = rpc;
    this.batcher = batcher;
    this.horizon = horizon;
    this.deadline = deadline;
  }

  /** Returns a view that stops retrying at a deadline. */
  public Node until(Deadline end) {
    return new Node(rpc, batcher, horizon, end);
  }

  public Rpc rpc() {
    return rpc;
  }

  public Horizon horizon() {
    return horizon;
  }

  public <T> Answer<T> ask(Query<T> query) {
    Reply reply = rpc.call(patience(), query.call());
    return new Answer<>(query, () -> reply);
  }

  /** Starts a batch. */
  public Questions questions() {
    return new Questions(calls -> batcher.call(this::patience, calls));
  }

  /** Offers signed bytes once each. The next offer after a failure goes to the next node. */
  public List<Reply> offer(List<String> raws) {
    return batcher.once(
        raws.stream().map(raw -> new Call("eth_sendRawTransaction", List.of(raw))).toList());
  }

  private Deadline patience() {
    return deadline != null ? deadline : Deadline.after(Rpc.PATIENCE);
  }

  /** Returns the number of the latest block, which is no older than our last receipt. */
  public long head() {
    return horizon.noOlderThanOurs(this, ask(Eth.blockNumber()).require());
  }

  /**
   * Returns the block to read at. Behind a load balancer "latest" differs from one request to the
   * next, but a node that lacks a numbered block says so.
   */
  public String newest() {
    return horizon.isSet() ? Json.hex(head()) : Eth.LATEST;
  }

  public Optional<Bytes> blockHash(long number) {
    return ask(Eth.header(Json.hex(number))).require().map(Block::hash);
  }

  /** Returns whether it is a node for development, which can be rolled back. */
  public boolean isLocal() {
    return horizon.isLocal(this);
  }
}
