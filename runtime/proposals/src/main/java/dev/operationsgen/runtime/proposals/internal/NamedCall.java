package dev.operationsgen.runtime.proposals.internal;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.evm.Transaction;
import java.util.List;
import java.util.Map;

/**
 * A call, named as far as it can be.
 *
 * @param function empty if it is not decoded, and else such as {@code Vault.setLimit}
 * @param arguments without those that are shown as inner calls
 * @param isExact whether the arguments and the inner calls are all that the calldata holds
 * @param remark how the call around it makes it, unless that is a plain call
 */
public record NamedCall(
    Transaction transaction,
    String function,
    String signature,
    Map<String, String> arguments,
    boolean isExact,
    String remark,
    List<NamedCall> inner) {
  public boolean isDecoded() {
    return !function.isEmpty();
  }

  /** Returns it on one line, without its target. */
  @Override
  public String toString() {
    return isDecoded()
        ? function
            + arguments.entrySet().stream().map(Object::toString).collect(joining(", ", "(", ")"))
        : "a call";
  }
}
