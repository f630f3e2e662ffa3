package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signature;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** All that a proposal's signers commit to: its leaves, their tree and the expiry. */
final class Commitment {
  final Map<ChainSelector, MultisigAbi.Metadata> metadata = new TreeMap<>();
  final List<MultisigAbi.Op> operations = new ArrayList<>();
  final MerkleTree tree;
  final MultisigAbi.Root root;
  private final Map<ChainSelector, List<MultisigAbi.Op>> byChain = new HashMap<>();

  /** Takes the operations as the multisigs run them, one call each. */
  Commitment(McmsFile file, List<Batch> calls, ToLongFunction<ChainSelector> chainIds) {
    for (Batch batch : calls) {
      ChainSelector chain = batch.chainSelector();
      McmsFile.Multisig multisig = requireNonNull(file.multisigs().get(chain));
      List<MultisigAbi.Op> earlier = byChain.computeIfAbsent(chain, unused -> new ArrayList<>());
      MultisigAbi.Op op =
          new MultisigAbi.Op(
              BigInteger.valueOf(chainIds.applyAsLong(chain)),
              multisig.address(),
              multisig.startingOpCount() + earlier.size(),
              batch.transactions().get(0));
      earlier.add(op);
      operations.add(op);
    }
    file.multisigs()
        .forEach(
            (chain, multisig) ->
                metadata.put(
                    chain,
                    new MultisigAbi.Metadata(
                        BigInteger.valueOf(chainIds.applyAsLong(chain)),
                        multisig.address(),
                        multisig.startingOpCount(),
                        multisig.startingOpCount() + operationsOn(chain).size(),
                        file.overridePreviousRoot())));
    tree =
        new MerkleTree(
            Stream.concat(
                    metadata.values().stream().map(MultisigAbi.Metadata::leaf),
                    operations.stream().map(MultisigAbi.Op::leaf))
                .toList());
    root = new MultisigAbi.Root(tree.root(), file.validUntil());
  }

  List<MultisigAbi.Op> operationsOn(ChainSelector chain) {
    return byChain.getOrDefault(chain, List.of());
  }

  MultisigAbi.Metadata metadataOf(ChainSelector chain) {
    MultisigAbi.Metadata found = metadata.get(chain);
    if (found == null) {
      throw new IllegalArgumentException(
          "the proposal is for chain " + metadata.keySet() + ", not for chain " + chain);
    }
    return found;
  }

  /** Returns a chain's leaf, having checked that the node is the chain that was hashed. */
  MultisigAbi.Metadata metadataOf(EvmChain chain) {
    MultisigAbi.Metadata found = metadataOf(chain.selector());
    if (found.chainId().longValueExact() != chain.chainId()) {
      throw new IllegalArgumentException(
          "the proposal is hashed for chain id " + found.chainId() + ", but this is " + chain);
    }
    return found;
  }

  Bytes signingMessage() {
    return MultisigAbi.ROOT.encode(root).keccak256();
  }

  Bytes signingHash() {
    return Bytes.utf8("\031Ethereum Signed Message:\n32").concat(signingMessage()).keccak256();
  }

  /** Returns one signature per signer, in the order that the contract wants. */
  SortedMap<Address, Signature> bySigner(List<Signature> signatures) {
    return bySigner(signatures, signingHash());
  }

  /** One that is nobody's counts for nothing, and keeps no other from counting. */
  static SortedMap<Address, Signature> bySigner(List<Signature> signatures, Bytes hash) {
    SortedMap<Address, Signature> signers = new TreeMap<>();
    for (Signature signature : signatures) {
      signature
          .recover(hash)
          .ifPresent(
              signer ->
                  signers.putIfAbsent(
                      signer, Signature.of(signature.r(), signature.s(), hash, signer)));
    }
    return signers;
  }
}
