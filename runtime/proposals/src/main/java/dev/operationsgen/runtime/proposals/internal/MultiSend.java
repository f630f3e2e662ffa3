package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Safe's MultiSendCallOnly. A Safe runs its code as its own, so only Safe's builds are trusted. */
public final class MultiSend {
  public static final String TYPE = "MultiSendCallOnly";

  static final ContractFunction<Row, Void> SEND =
      TextAbi.write(
          new TypeAndVersion("MultiSend", "1.4.1"),
          "multiSend(bytes transactions)",
          Access.anyone());

  private static final int HEAD = 85;

  private record Release(String version, String codeHash, List<String> addresses) {}

  private static final List<Release> RELEASES =
      List.of(
          new Release(
              "1.4.1",
              "0xecd5bd14a08c5d2122379900b2f272bdf107a7e92423c10dd5fe3254386c9939",
              List.of("0x9641d764fc13c8B624c04430C7356C1C7C8102e2")),
          new Release(
              "1.3.0",
              "0xa9865ac2d9c7a1591619b188c4d88167b50df6cc0c5327fcbd1c8c75f7c066ad",
              List.of(
                  "0x40A2aCCbd92BCA938b02010E17A5b8929b49130D",
                  "0xA1dabEF33b3B82c7814B6D82A79e50F4AC44102B")),
          new Release(
              "1.5.0",
              "0xcdbdcec38d2f1c7d961b0029ff8416b7e86e9974d6f0e9c9580c7d17fcfb6663",
              List.of("0xA83c336B20401Af773B6219BA5027174338D1836")));

  private MultiSend() {}

  /** Returns whether it is an address at which CREATE2 can only have put one of Safe's builds. */
  public static boolean isPublished(Address address) {
    return RELEASES.stream().anyMatch(release -> release.addresses().contains(address.toString()));
  }

  /** Returns a published one that the chain has, of the Safe's own version if it can. */
  public static Optional<Address> find(EvmChain chain, String version) {
    return RELEASES.stream()
        .sorted(Comparator.comparing(release -> !release.version().equals(version)))
        .flatMap(release -> release.addresses().stream().map(Address::of))
        .filter(address -> isAt(chain, address))
        .findFirst();
  }

  public static void require(EvmChain chain, Address address) {
    if (!isAt(chain, address)) {
      throw new UnrecoverableException(
          "the code at "
              + address
              + " on "
              + chain
              + " is not that of Safe's MultiSendCallOnly 1.3.0, 1.4.1 or 1.5.0, and the Safe would run it as its own");
    }
  }

  private static boolean isAt(EvmChain chain, Address address) {
    Node node = Connections.node(chain);
    String hash = node.ask(Eth.code(address, node.newest())).require().keccak256().toHex();
    return RELEASES.stream().anyMatch(release -> release.codeHash().equals(hash));
  }

  public static SafeTransaction through(Address multiSend, List<Transaction> calls) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (Transaction call : calls) {
      if (call.to().equals(Address.ZERO)) {
        throw new IllegalArgumentException(
            "a batch cannot call the zero address, which MultiSendCallOnly 1.5.0 takes for the Safe");
      }
      packed.write(0);
      Stream.of(
              call.to().toBytes(),
              SafeTransaction.UINT256.encode(call.value()),
              SafeTransaction.UINT256.encode(BigInteger.valueOf(call.data().size())),
              call.data())
          .forEach(part -> packed.writeBytes(part.toByteArray()));
    }
    Bytes data = SEND.encodeCall(Row.of(Bytes.of(packed.toByteArray())));
    return SafeTransaction.of(new Transaction(multiSend, data, BigInteger.ZERO), true);
  }

  /** Returns nothing unless the bytes are whole calls and no more. */
  static Optional<List<SafeTransaction>> unpack(Bytes packed) {
    List<SafeTransaction> calls = new ArrayList<>();
    int at = 0;
    while (at + HEAD <= packed.size()) {
      BigInteger length = SafeTransaction.UINT256.decode(packed.slice(at + 53, at + HEAD));
      if (length.compareTo(BigInteger.valueOf(packed.size() - at - HEAD)) > 0) {
        return Optional.empty();
      }
      int end = at + HEAD + length.intValueExact();
      Transaction call =
          new Transaction(
              Address.of(packed.slice(at + 1, at + 21).toHex()),
              packed.slice(at + HEAD, end),
              SafeTransaction.UINT256.decode(packed.slice(at + 21, at + 53)));
      calls.add(SafeTransaction.of(call, packed.slice(at, at + 1).toByteArray()[0] != 0));
      at = end;
    }
    return at == packed.size() ? Optional.of(calls) : Optional.empty();
  }
}
