package dev.operationsgen.runtime.solana;

import java.util.List;
import java.util.stream.IntStream;

/** An address lookup table, by which a version 0 message names an account in one byte. */
public record LookupTable(PublicKey address, List<PublicKey> addresses) {
  private static final int MOST = 256;
  private static final int HEADER = 56;
  private static final PublicKey PROGRAM =
      PublicKey.of("AddressLookupTab1e1111111111111111111111111");

  /** Copies the list, which has up to 256 addresses. */
  public LookupTable {
    addresses = List.copyOf(addresses);
    if (addresses.size() > MOST) {
      throw new IllegalArgumentException(
          "a lookup table has up to 256 addresses, not " + addresses.size());
    }
  }

  /**
   * Reads one from its chain.
   *
   * @throws AccountException if there is none at the address, or it has been deactivated
   */
  public static LookupTable read(SolanaChain chain, PublicKey address) {
    ByteString data = AccountException.dataOf(chain, address, PROGRAM, "lookup table");
    if (data.size() < HEADER
        || !data.startsWith(ByteString.fromHex("01000000" + "ff".repeat(Long.BYTES)))) {
      throw new AccountException(address + " is not an active lookup table");
    }
    return new LookupTable(
        address,
        IntStream.range(0, (data.size() - HEADER) / PublicKey.SIZE)
            .mapToObj(
                i ->
                    PublicKey.of(
                        data.slice(HEADER + i * PublicKey.SIZE, HEADER + (i + 1) * PublicKey.SIZE)))
            .toList());
  }
}
