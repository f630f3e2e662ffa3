package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.ReadCall;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a Safe on a chain says of itself. */
public record SafeContract(EvmChain chain, Address address) {
  static final TypeAndVersion TYPE = new TypeAndVersion("Safe", "1.4.1");

  public long nonceAt(long block) {
    return ask(() -> read("nonce()", "uint256 nonce").call(block).number(0));
  }

  public long nonce() {
    return nonceAt(chain.blockNumber());
  }

  public Bytes domain() {
    return ask(() -> read("domainSeparator()", "bytes32 domain").call().get(0));
  }

  public String version() {
    return ask(() -> read("VERSION()", "string version").call().get(0));
  }

  public List<Address> owners() {
    return ask(() -> read("getOwners()", "address[] owners").call().get(0));
  }

  public boolean hasCode() {
    Node node = Connections.node(chain);
    return node.ask(Eth.code(address, node.newest())).require().size() > 0;
  }

  /**
   * Counts the signatures of a hash, and the owners that have approved it on chain.
   *
   * @param hash null while the batch has no nonce
   */
  public Votes votes(@Nullable Bytes hash, Collection<Address> signers) {
    List<Address> owners = owners();
    List<Address> counted = new ArrayList<>(owners.stream().filter(signers::contains).toList());
    if (hash != null) {
      List<Address> others = owners.stream().filter(owner -> !signers.contains(owner)).toList();
      List<Row> approvals =
          chain.callAll(
              others.stream()
                  .map(
                      owner ->
                          read(
                              "approvedHashes(address owner,bytes32 hash)",
                              "uint256 approved",
                              owner,
                              hash))
                  .toList());
      IntStream.range(0, others.size())
          .filter(i -> approvals.get(i).number(0) != 0)
          .forEach(i -> counted.add(others.get(i)));
    }
    long lacking =
        ask(() -> read("getThreshold()", "uint256 threshold").call().number(0)) - counted.size();
    return new Votes(
        counted.stream().sorted().toList(),
        signers.stream().filter(signer -> !owners.contains(signer)).toList(),
        lacking <= 0
            ? List.of()
            : List.of(
                Votes.more(
                    lacking, owners.stream().filter(owner -> !counted.contains(owner)).toList())));
  }

  /** Takes each owner's signature, and for an owner without one its approval on chain. */
  public static Row arguments(
      SafeTransaction transaction, List<Address> owners, Map<Address, Signature> signatures) {
    return transaction.signedWith(
        owners.stream()
            .sorted()
            .map(
                owner ->
                    signatures.containsKey(owner)
                        ? SafeTransaction.packed(signatures.get(owner))
                        : SafeTransaction.approvalOf(owner))
            .reduce(Bytes.EMPTY, Bytes::concat));
  }

  public BoundContract bound() {
    return ContractType.of(TYPE, List.of()).at(chain, address);
  }

  private ReadCall<Row> read(String declaration, String results, Object... arguments) {
    return bound().read(TextAbi.read(TYPE, declaration, results), Row.of(arguments));
  }

  private <T> T ask(Supplier<T> question) {
    try {
      return question.get();
    } catch (RevertException | AbiDecodingException | NoCodeException e) {
      throw new UnrecoverableException(address + " is not a Safe: " + e.getMessage(), e);
    }
  }
}
