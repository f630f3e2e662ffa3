package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.ContractError;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.internal.abi.TextAbi.Row;
import dev.operationsgen.runtime.proposals.internal.Votes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Holds a proposal's signatures against one multisig, which refuses all if one is a stranger's. */
final class McmsVotes {
  private final McmsProposal proposal;
  private final EvmChain chain;
  private final BoundContract multisig;
  private final SortedMap<Address, Signature> signatures;

  McmsVotes(McmsProposal proposal, EvmChain chain) {
    this.proposal = proposal;
    this.chain = chain;
    this.multisig = MultisigAbi.CONTRACT.at(chain, proposal.multisig(chain.selector()));
    this.signatures = proposal.commitment().bySigner(proposal.file.signatures());
  }

  /** Returns the arguments of {@code setRoot}, with the signatures that count. */
  MultisigAbi.SetRoot arguments() {
    return argumentsFor(count().signers());
  }

  private MultisigAbi.SetRoot argumentsFor(List<Address> signers) {
    return new MultisigAbi.SetRoot(
        proposal.root(),
        proposal.commitment().root.validUntil(),
        proposal.commitment().metadataOf(chain),
        proposal.metadataProof(chain.selector()),
        signers.stream().map(signer -> requireNonNull(signatures.get(signer))).toList());
  }

  Votes count() {
    return MultisigAbi.optional(
            multisig,
            "getConfig()",
            "((address signer,uint8 index,uint8 group)[] signers,uint8[32] quorums,uint8[32] parents) config")
        .map(result -> byConfig(result.get(0)))
        .orElseGet(this::byTrying);
  }

  private Votes byConfig(Row config) {
    Map<Address, Integer> groups = new TreeMap<>();
    config.<List<Row>>get(0).forEach(signer -> groups.put(signer.get(0), signer.get(2)));
    List<String> missing = new Groups(groups, config.get(1), config.get(2)).missingFrom(0);
    return votes(groups::containsKey, signers -> missing);
  }

  private Votes byTrying() {
    return votes(
        signer -> !isRefused(List.of(signer), MultisigAbi.INVALID_SIGNER),
        signers ->
            isRefused(signers, MultisigAbi.INSUFFICIENT_SIGNERS)
                ? List.of("more of its signers")
                : List.of());
  }

  private Votes votes(Predicate<Address> counts, Function<List<Address>, List<String>> missing) {
    List<Address> signers = signatures.keySet().stream().filter(counts).toList();
    return new Votes(
        signers,
        signatures.keySet().stream().filter(each -> !signers.contains(each)).toList(),
        missing.apply(signers));
  }

  private boolean isRefused(List<Address> signers, ContractError<?> error) {
    try {
      multisig.write(MultisigAbi.SET_ROOT, argumentsFor(signers)).simulate();
      return false;
    } catch (RevertException e) {
      return e.error(error).isPresent();
    }
  }

  /** A tree of groups. One that has its quorum is a vote in its parent. */
  private final class Groups {
    private final Map<Address, Integer> ofSigners;
    private final List<Integer> quorums;
    private final List<Integer> parents;

    Groups(Map<Address, Integer> ofSigners, List<Integer> quorums, List<Integer> parents) {
      this.ofSigners = ofSigners;
      this.quorums = quorums;
      this.parents = parents;
    }

    List<String> missingFrom(int group) {
      if (quorums.get(group) == 0) {
        return List.of("signers, of which it has none configured");
      }
      int lacking = quorums.get(group);
      List<String> candidates = new ArrayList<>();
      List<String> below = new ArrayList<>();
      for (Map.Entry<Address, Integer> signer : ofSigners.entrySet()) {
        if (signer.getValue() == group && signatures.containsKey(signer.getKey())) {
          lacking--;
        } else if (signer.getValue() == group) {
          candidates.add(signer.getKey().toString());
        }
      }
      for (int child = group + 1; child < quorums.size(); child++) {
        if (quorums.get(child) > 0 && parents.get(child) == group) {
          List<String> own = missingFrom(child);
          if (own.isEmpty()) {
            lacking--;
          } else {
            candidates.add("group " + child);
            below.addAll(own);
          }
        }
      }
      String own =
          (group == 0 ? "" : "for group " + group + ", ") + Votes.more(lacking, candidates);
      return lacking <= 0 ? List.of() : Stream.concat(Stream.of(own), below.stream()).toList();
    }
  }
}
