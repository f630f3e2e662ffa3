package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import java.time.Duration;
import java.util.List;

/** What a proposer has to ask a timelock. */
public final class Timelocks {
  private static final TypeAndVersion TYPE = new TypeAndVersion("RBACTimelock", "1.0.0");

  private Timelocks() {}

  @SuppressWarnings("NullAway") // Null is the argument of a function without inputs.
  public static Duration minDelay(EvmChain chain, Address timelock) {
    ContractFunction<Void, Long> getter =
        ContractFunction.read(
            TYPE,
            "timelock:get-min-delay",
            "getMinDelay()",
            AbiTuple.none(),
            AbiTuple.single("seconds", AbiCodec.longInteger("uint56")));
    return Duration.ofSeconds(
        ContractType.of(TYPE, List.of()).at(chain, timelock).read(getter, null).call());
  }
}
