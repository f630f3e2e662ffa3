package dev.operationsgen.runtime.evm.internal.rpc;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Queries that are asked together. Equal ones are asked once. */
public final class Questions {
  private final Function<List<Call>, List<Reply>> asker;
  private final Set<Call> unasked = new LinkedHashSet<>();
  private final Map<Call, Reply> replies = new HashMap<>();

  Questions(Function<List<Call>, List<Reply>> asker) {
    this.asker = asker;
  }

  public <T> Answer<T> add(Query<T> query) {
    if (!replies.containsKey(query.call())) {
      unasked.add(query.call());
    }
    return new Answer<>(query, () -> replyTo(query.call()));
  }

  /** The first answer that is needed sends all that has been added. */
  private Reply replyTo(Call call) {
    if (!replies.containsKey(call)) {
      List<Call> calls = List.copyOf(unasked);
      List<Reply> given = asker.apply(calls);
      IntStream.range(0, calls.size()).forEach(i -> replies.put(calls.get(i), given.get(i)));
      unasked.clear();
    }
    return requireNonNull(replies.get(call));
  }
}
