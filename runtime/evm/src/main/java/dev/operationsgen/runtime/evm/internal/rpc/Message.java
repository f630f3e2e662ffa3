package dev.operationsgen.runtime.evm.internal.rpc;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a call or transaction does, apart from its nonce and fees. Without {@code to} it deploys.
 */
public record Message(@Nullable Address from, @Nullable Address to, Bytes data, BigInteger value) {
  public Map<String, String> toJson() {
    Map<String, String> json = new LinkedHashMap<>();
    if (from != null) {
      json.put("from", from.toBytes().toHex());
    }
    if (to != null) {
      json.put("to", to.toBytes().toHex());
    }
    json.put("data", data.toHex());
    if (value.signum() != 0) {
      json.put("value", "0x" + value.toString(16));
    }
    return json;
  }
}
