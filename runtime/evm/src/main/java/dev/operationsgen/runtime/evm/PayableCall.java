package dev.operationsgen.runtime.evm;

import java.math.BigInteger;
import java.util.function.Function;

/**
 * A write that can carry ether. Immutable.
 *
 * @param <R> what the function returns
 */
public final class PayableCall<R> extends WriteCall<R> {
  PayableCall(Invocation invocation, Function<Bytes, R> result, SendOptions options) {
    super(invocation, result, options);
  }

  /** Returns this call with an amount of wei to send along. */
  public PayableCall<R> withValue(BigInteger wei) {
    return new PayableCall<>(invocation.withValue(wei), result, options);
  }

  @Override
  public PayableCall<R> withOptions(SendOptions overrides) {
    return new PayableCall<>(invocation, result, overrides.over(options));
  }

  @Override
  public PayableCall<R> forMultisig() {
    return new PayableCall<>(invocation.forMultisig(), result, options);
  }

  @Override
  public PayableCall<R> allowingNoCode() {
    return new PayableCall<>(invocation.allowingNoCode(), result, options);
  }
}
