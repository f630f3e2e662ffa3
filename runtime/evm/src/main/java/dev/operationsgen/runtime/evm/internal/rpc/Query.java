package dev.operationsgen.runtime.evm.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Function;

/** A call, and how to read its result. */
public record Query<T>(Call call, Function<JsonNode, T> reader) {
  static <T> Query<T> of(Function<JsonNode, T> reader, String method, Object... params) {
    return new Query<>(new Call(method, List.of(params)), reader);
  }

  /** Returns it as a query that not every node answers. */
  public Query<T> optional() {
    return new Query<>(new Call(call.method(), call.params(), true), reader);
  }
}
