package dev.operationsgen.it.support;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import java.time.Duration;

/** Code that writes a slot only from some time on, as a market that accrues interest does. */
public final class Accruing {
  private Accruing() {}

  /** Returns where it is. Any call of it is cheap for the next 12 hours, and dear after that. */
  public static Address putOn(EvmChain chain) {
    Address at = Address.of("0x" + "ac".repeat(20));
    long from = chain.blockTime().plus(Duration.ofHours(12)).getEpochSecond();
    // if (block.timestamp >= from) sstore(1, 1)
    chain.request("anvil_setCode", at, "0x63%08x4210600f5760016001555b00".formatted(from));
    return at;
  }
}
