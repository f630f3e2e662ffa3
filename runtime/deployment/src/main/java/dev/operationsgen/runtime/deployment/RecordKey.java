package dev.operationsgen.runtime.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What makes a record unique in its store: a chain, if it has one, and further texts. */
record RecordKey(@Nullable ChainSelector chain, List<String> parts)
    implements Comparable<RecordKey> {
  /** The order of Go's strings, which is that of their UTF-8 bytes. */
  static final Comparator<String> BY_BYTES =
      (a, b) -> Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8));

  private static final Comparator<RecordKey> ORDER =
      Comparator.comparing(
              RecordKey::chain, Comparator.nullsFirst(Comparator.<ChainSelector>naturalOrder()))
          .thenComparing(key -> String.join("\0", key.parts()), BY_BYTES);

  static RecordKey of(AddressRef ref) {
    return new RecordKey(
        ref.chainSelector(),
        List.of(ref.type(), ref.version().replaceFirst("\\+.*", ""), ref.qualifier()));
  }

  /** Hex addresses are the same in any case; other families' are not. */
  static boolean sameAddress(String a, String b) {
    return a.startsWith("0x") ? a.equalsIgnoreCase(b) : a.equals(b);
  }

  @Override
  public int compareTo(RecordKey other) {
    return ORDER.compare(this, other);
  }
}
