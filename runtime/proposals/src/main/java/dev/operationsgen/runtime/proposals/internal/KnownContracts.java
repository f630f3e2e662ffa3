package dev.operationsgen.runtime.proposals.internal;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DecodedCall;
import dev.operationsgen.runtime.evm.RevertReason;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.evm.internal.abi.LoadedContracts;
import dev.operationsgen.runtime.internal.Versions;
import dev.operationsgen.runtime.proposals.ProposedCall;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What calls and reverts are named with.
 *
 * @param named the generated classes that a user has given
 * @param addresses those of a datastore
 */
public record KnownContracts(List<ContractType> named, List<AddressRef> addresses) {
  /** Ends the type under which the implementation behind a proxy is filed. */
  public static final String IMPLEMENTATION = "Implementation";

  private static final int DEEPEST = 8;

  private record Match(ContractType contract, DecodedCall<?> call, boolean isExact) {}

  public static KnownContracts of(ContractType... contracts) {
    return new KnownContracts(List.of(contracts), List.of());
  }

  /** Returns what a datastore has at an address, the newest version first. */
  public List<AddressRef> at(ChainSelector chain, Address address) {
    return addresses.stream()
        .filter(
            ref ->
                ref.chainSelector().equals(chain)
                    && ref.address().equalsIgnoreCase(address.toString()))
        .sorted(Comparator.comparing(AddressRef::version, Versions::compare).reversed())
        .toList();
  }

  public NamedCall name(ChainSelector chain, ProposedCall call) {
    return name(chain, Wrappers.Inner.plain(call.transaction()), likeliestFirst(chain, call), 0);
  }

  private NamedCall name(
      ChainSelector chain, Wrappers.Inner call, List<ContractType> contracts, int depth) {
    Transaction transaction = call.call();
    Match match =
        contracts.stream()
            .flatMap(contract -> decode(contract, transaction.data()).stream())
            .findFirst()
            .orElse(null);
    if (match == null) {
      return new NamedCall(
          transaction, "", "", Map.of(), transaction.data().size() == 0, call.remark(), List.of());
    }
    Optional<Wrappers.Opened> opened =
        depth < DEEPEST && match.isExact() ? Wrappers.open(transaction) : Optional.empty();
    List<Map.Entry<String, String>> all = List.copyOf(match.call().describeArguments().entrySet());
    Map<String, String> arguments = new LinkedHashMap<>();
    IntStream.range(0, all.size())
        .filter(i -> opened.filter(it -> it.arguments().contains(i)).isEmpty())
        .forEach(i -> arguments.put(all.get(i).getKey(), all.get(i).getValue()));
    return new NamedCall(
        transaction,
        match.contract().typeAndVersion().type() + "." + match.call().function().name(),
        match.call().function().signature(),
        arguments,
        match.isExact(),
        call.remark(),
        opened.stream()
            .flatMap(it -> it.calls().stream())
            .map(
                inner ->
                    name(chain, inner, likeliestFirst(typesAt(chain, inner.code())), depth + 1))
            .toList());
  }

  public RevertReason decodeRevert(ChainSelector chain, ProposedCall call, Bytes data) {
    return LoadedContracts.decodeRevert(likeliestFirst(chain, call), data);
  }

  private List<String> typesAt(ChainSelector chain, Address address) {
    return at(chain, address).stream()
        .map(ref -> ref.type().replaceFirst(IMPLEMENTATION + "$", "") + " " + ref.version())
        .toList();
  }

  private List<ContractType> likeliestFirst(ChainSelector chain, ProposedCall call) {
    return likeliestFirst(
        Stream.concat(
                typesAt(chain, call.transaction().to()).stream(),
                Stream.of(call.contractType() + " " + call.contractVersion()))
            .toList());
  }

  private List<ContractType> likeliestFirst(List<String> types) {
    return Stream.concat(named.stream(), Wrappers.CONTRACTS.stream())
        .sorted(Comparator.comparingInt(contract -> rank(contract.typeAndVersion(), types)))
        .toList();
  }

  private static int rank(TypeAndVersion contract, List<String> types) {
    int exact = types.indexOf(contract.type() + " " + contract.version());
    return exact >= 0
        ? exact
        : types.size()
            + (types.stream().anyMatch(type -> type.startsWith(contract.type() + " ")) ? 0 : 1);
  }

  private static Optional<Match> decode(ContractType contract, Bytes data) {
    try {
      return contract
          .decodeCall(data)
          .map(call -> new Match(contract, call, encode(call).equals(data)));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static <A> Bytes encode(DecodedCall<A> call) {
    return call.function().encodeCall(call.arguments());
  }
}
