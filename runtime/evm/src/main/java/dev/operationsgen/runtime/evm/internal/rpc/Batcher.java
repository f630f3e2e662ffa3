package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.internal.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Sends many calls in as few requests as a node allows, which it finds out by trying. */
final class Batcher {
  private static final int LARGEST = 100;

  /** What looked like a limit may have been an outage, so it is tried again after a while. */
  private static final Duration MEMORY = Duration.ofMinutes(1);

  private record Limit(int size, Deadline expiry) {}

  private final Rpc rpc;
  private volatile Limit limit = new Limit(LARGEST, Deadline.after(MEMORY));

  Batcher(Rpc rpc) {
    this.rpc = rpc;
  }

  /**
   * Returns a reply for each call, all of which may safely be repeated. A call without an answer
   * goes into ever smaller batches, and only what it gets alone counts as its failure.
   */
  List<Reply> call(Supplier<Deadline> patience, List<Call> calls) {
    Reply[] replies = new Reply[calls.size()];
    List<Integer> todo = new ArrayList<>(IntStream.range(0, calls.size()).boxed().toList());
    Deadline waiting = patience.get();
    for (int size = LARGEST, failures = 0; !todo.isEmpty(); ) {
      List<Integer> part = todo.subList(0, Math.min(todo.size(), Math.min(size, largest())));
      int asked = part.size();
      if (asked == 1) {
        int only = part.remove(0);
        replies[only] = rpc.call(patience.get(), calls.get(only));
        if (replies[only] instanceof Reply.None none && !none.failure().isPermanent()) {
          // The node is down, and asking it for each of the rest would take hours.
          todo.forEach(index -> replies[index] = none);
          break;
        }
      } else {
        List<Reply> got = attempt(part.stream().map(calls::get).toList(), failures > 0);
        IntStream.range(0, asked).forEach(i -> replies[part.get(i)] = got.get(i));
        part.removeIf(index -> !Rpc.isOwnTrouble(calls.get(index), replies[index]));
      }
      if (part.isEmpty()) {
        size = Math.min(LARGEST, 2 * size);
        failures = 0;
        waiting = patience.get();
        continue;
      }
      Reply first = replies[part.get(0)];
      failures = part.size() < asked ? 0 : failures + 1;
      size = failures > 1 ? asked / 2 : asked;
      if (!Rpc.asFailure(first).isPermanent()) {
        waiting.sleep(rpc.pauseAfter(failures + 1, first));
      }
    }
    return List.of(replies);
  }

  /**
   * Sends the calls in order, without retries, and stops at a request that gets no answer. Those
   * that a node turns away as a batch go again in smaller ones, where only a result removes the
   * doubt whether it had acted on them.
   */
  List<Reply> once(List<Call> calls) {
    Reply[] replies = new Reply[calls.size()];
    for (int next = 0; next < calls.size(); ) {
      List<Call> part = calls.subList(next, Math.min(calls.size(), next + largest()));
      List<Reply> got = part.size() == 1 ? List.of(rpc.once(part.get(0))) : attempt(part, true);
      for (int i = 0; i < got.size(); i++) {
        if (replies[next + i] == null || got.get(i) instanceof Reply.Result) {
          replies[next + i] = got.get(i);
        }
      }
      int answered = (int) got.stream().takeWhile(reply -> !(reply instanceof Reply.None)).count();
      next += answered;
      if (answered < got.size()
          && !(Rpc.asFailure(got.get(answered)).isPermanent() && largest() < part.size())) {
        IntStream.range(next, calls.size())
            .filter(i -> replies[i] == null)
            .forEach(i -> replies[i] = got.get(answered));
        break;
      }
    }
    return List.of(replies);
  }

  private List<Reply> attempt(List<Call> calls, boolean blameSize) {
    try {
      List<Reply> replies = rpc.onceAll(calls);
      int answered = (int) replies.stream().filter(reply -> !(reply instanceof Reply.None)).count();
      if (answered == calls.size()) {
        return replies;
      }
      if (replies.stream().anyMatch(Reply.Result.class::isInstance)) {
        lower(answered);
        return replies;
      }
      // geth turns away a batch with an error under the id of its first call.
      throw TransportFailure.leftOut();
    } catch (TransportFailure e) {
      if (blameSize || e.isPermanent()) {
        lower(calls.size() / 2);
      }
      return Collections.nCopies(calls.size(), new Reply.None(e));
    }
  }

  private int largest() {
    Limit known = limit;
    return known.expiry().hasPassed() ? LARGEST : known.size();
  }

  private void lower(int size) {
    limit = new Limit(size, Deadline.after(MEMORY));
  }
}
