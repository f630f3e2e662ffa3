package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DecodedCall;
import dev.operationsgen.runtime.evm.RevertReason;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The generated classes that a user has named, with which calls and reverts are decoded. */
final class KnownContracts {
  /** A call, decoded by a contract. It is exact if encoding it again gives the same bytes. */
  record Match(ContractType contract, DecodedCall<?> call, boolean exact) {}

  private final List<ContractType> contracts;

  KnownContracts(ContractType... named) {
    contracts = Stream.concat(Arrays.stream(named), Stream.of(TimelockAbi.CONTRACT)).toList();
  }

  Optional<Match> decode(ProposedCall call) {
    return likeliestFirst(call)
        .flatMap(contract -> decode(contract, call.transaction().data()).stream())
        .findFirst();
  }

  RevertReason decodeRevert(ProposedCall call, Bytes data) {
    return likeliestFirst(call)
        .map(contract -> contract.decodeRevert(data))
        .filter(reason -> !(reason instanceof RevertReason.Unknown))
        .findFirst()
        .orElse(new RevertReason.Unknown(data));
  }

  private Stream<ContractType> likeliestFirst(ProposedCall call) {
    return contracts.stream()
        .sorted(
            Comparator.comparing(
                    (ContractType contract) ->
                        !contract.typeAndVersion().type().equals(call.contractType()))
                .thenComparing(
                    contract ->
                        !contract.typeAndVersion().version().equals(call.contractVersion())));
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
