package dev.operationsgen.runtime.deployment;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.internal.Printable;
import dev.operationsgen.runtime.internal.Versions;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A search among the references of a store. Each filter gives a narrower query. Immutable. */
public final class AddressQuery {
  private static final int NEAR_MISSES = 8;

  private record Filter(String text, Predicate<AddressRef> test) {}

  private final List<AddressRef> all;
  private final List<Filter> filters;

  AddressQuery(List<AddressRef> all) {
    this(all, List.of());
  }

  private AddressQuery(List<AddressRef> all, List<Filter> filters) {
    this.all = all;
    this.filters = filters;
  }

  /** Keeps the references to one chain. */
  public AddressQuery on(ChainSelector chain) {
    return and("chain " + chain, ref -> ref.chainSelector().equals(chain));
  }

  /** Keeps those of a type, in any version. */
  public AddressQuery type(String type) {
    return and("type " + type, ref -> ref.type().equals(type));
  }

  /** Keeps those of a type and version, such as a generated {@code TYPE_AND_VERSION}. */
  public AddressQuery type(TypeAndVersion contract) {
    return type(contract.type()).version(contract.version());
  }

  /** Keeps those of a version. */
  public AddressQuery version(String version) {
    return and(
        "version " + Versions.normalize(version),
        ref -> Versions.compare(ref.version(), version) == 0);
  }

  /** Keeps those with a qualifier, which may be the empty one. */
  public AddressQuery qualifier(String qualifier) {
    return and("qualifier '" + qualifier + "'", ref -> ref.qualifier().equals(qualifier));
  }

  /** Keeps those that have a label. */
  public AddressQuery label(String label) {
    return and("label " + label, ref -> ref.labels().contains(label));
  }

  /** Keeps those at an address. Hex matches in any case. */
  public AddressQuery address(String address) {
    return and("address " + address, ref -> RecordKey.sameAddress(ref.address(), address));
  }

  /** Returns the matches, in the order of the store's file. */
  public List<AddressRef> list() {
    return all.stream().filter(ref -> misses(ref) == 0).toList();
  }

  /**
   * Returns the only match. Of an upgraded proxy, which is there under each of its versions, that
   * is the newest.
   *
   * @throws NoSuchElementException if there is none, listing the near misses, or if there are
   *     several
   */
  public AddressRef one() {
    List<AddressRef> found = list();
    if (found.size() == 1 || areOneProxy(found)) {
      return found.get(found.size() - 1);
    }
    if (!found.isEmpty()) {
      throw new NoSuchElementException(
          found.size() + " addresses match " + this + ", not one:" + lines(found));
    }
    List<AddressRef> nearest =
        all.stream()
            .sorted(
                Comparator.comparingLong(this::misses).thenComparing(ref -> !isSpelledAlike(ref)))
            .toList();
    throw new NoSuchElementException(
        "no address matches "
            + this
            + (all.isEmpty() ? "; the store is empty" : "; the nearest are:" + lines(nearest)));
  }

  private static boolean areOneProxy(List<AddressRef> refs) {
    return refs.stream().allMatch(ref -> ref.labels().contains(Upgrade.LABEL))
        && refs.stream()
                .map(
                    ref -> List.of(ref.chainSelector(), ref.address(), ref.type(), ref.qualifier()))
                .distinct()
                .count()
            == 1;
  }

  private boolean isSpelledAlike(AddressRef ref) {
    String type = ref.type().toLowerCase(Locale.ROOT);
    return toString()
        .toLowerCase(Locale.ROOT)
        .contains("type " + type.substring(0, Math.min(3, type.length())));
  }

  private long misses(AddressRef ref) {
    return filters.stream().filter(filter -> !filter.test().test(ref)).count();
  }

  private static String lines(List<AddressRef> refs) {
    return refs.stream()
        .limit(NEAR_MISSES)
        .map(ref -> "\n  " + Printable.of(ref.toString()))
        .collect(joining());
  }

  private AddressQuery and(String text, Predicate<AddressRef> test) {
    return new AddressQuery(
        all, Stream.concat(filters.stream(), Stream.of(new Filter(text, test))).toList());
  }

  @Override
  public String toString() {
    return filters.stream().map(Filter::text).collect(joining(", ", "[", "]"));
  }
}
