package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertThat;

import com.esaulpaugh.headlong.abi.Function;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Encodes with headlong alone, and so gives values from outside the code under test. */
public final class Calldata {
  private Calldata() {}

  /** Takes a list for an array, whose elements are addresses, byte strings or big integers. */
  public static Bytes of(String signature, Object... arguments) {
    return Bytes.of(
        new Function(signature)
            .encodeCallWithArgs(Stream.of(arguments).map(Calldata::plain).toArray())
            .array());
  }

  private static Object plain(Object value) {
    if (value instanceof List<?> list) {
      Object array = Array.newInstance(plain(list.get(0)).getClass(), list.size());
      IntStream.range(0, list.size()).forEach(i -> Array.set(array, i, plain(list.get(i))));
      return array;
    } else if (value instanceof Address address) {
      return com.esaulpaugh.headlong.abi.Address.wrap(address.toString());
    }
    return value instanceof Bytes bytes ? bytes.toByteArray() : value;
  }

  public static Bytes call(EvmChain chain, Address to, Bytes data) {
    return Bytes.fromHex(
        chain.request("eth_call", Map.of("to", to, "data", data), "latest").asText());
  }

  /** Sends from one of anvil's accounts, and returns the hash once that has succeeded. */
  public static String send(EvmChain chain, Address from, Address to, Bytes data) throws Exception {
    String hash =
        chain
            .request(
                "eth_sendTransaction",
                Map.of("from", from, "to", to, "data", data, "gas", "0x800000"))
            .asText();
    OnAnvil.eventually(() -> chain.request("eth_getTransactionReceipt", hash).isObject());
    assertThat(chain.request("eth_getTransactionReceipt", hash).get("status").asText())
        .isEqualTo("0x1");
    return hash;
  }
}
