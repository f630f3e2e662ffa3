package dev.operationsgen.runtime.proposals.internal;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.evm.Address;
import java.util.List;

/**
 * What a multisig makes of a proposal's signatures.
 *
 * @param strangers those who have signed and are not its signers
 * @param missing what the quorum still needs, in words
 */
public record Votes(List<Address> signers, List<Address> strangers, List<String> missing) {
  public boolean areEnough() {
    return missing.isEmpty();
  }

  public static String more(long count, List<?> candidates) {
    return count + " more of " + candidates.stream().map(Object::toString).collect(joining(", "));
  }
}
