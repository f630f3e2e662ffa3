package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.TreeSet;

/**
 * Where a contract is deployed. Its JSON is that of the datastore's {@code address_refs.json}.
 *
 * @param address in the spelling of the chain's family
 * @param chainSelector the chain
 * @param labels free words, kept sorted and without repeats
 * @param qualifier tells deployments of one type and version on one chain apart; may be empty
 * @param type such as {@code Router}
 * @param version a semantic version
 */
public record AddressRef(
    String address,
    ChainSelector chainSelector,
    List<String> labels,
    String qualifier,
    String type,
    String version) {
  /** Sorts the labels and completes the version. */
  public AddressRef {
    requireNonNull(address, "address");
    requireNonNull(chainSelector, "chainSelector");
    requireNonNull(qualifier, "qualifier");
    labels = List.copyOf(new TreeSet<>(requireNonNull(labels, "labels")));
    version = new TypeAndVersion(type, version).version();
  }

  /** Returns a reference without labels or a qualifier. */
  public static AddressRef of(
      ChainSelector chainSelector, String address, TypeAndVersion contract) {
    return new AddressRef(
        address, chainSelector, List.of(), "", contract.type(), contract.version());
  }

  /** Returns the type and the version together. */
  public TypeAndVersion typeAndVersion() {
    return new TypeAndVersion(type, version);
  }

  /** Returns a copy with another qualifier. */
  public AddressRef withQualifier(String newQualifier) {
    return new AddressRef(address, chainSelector, labels, newQualifier, type, version);
  }

  /** Returns a copy with these labels in place of its own. */
  public AddressRef withLabels(String... newLabels) {
    return new AddressRef(address, chainSelector, List.of(newLabels), qualifier, type, version);
  }

  @Override
  public String toString() {
    return type
        + " "
        + version
        + (qualifier.isEmpty() ? "" : " '" + qualifier + "'")
        + (labels.isEmpty() ? "" : " " + labels)
        + " at "
        + address
        + " on chain "
        + chainSelector;
  }
}
