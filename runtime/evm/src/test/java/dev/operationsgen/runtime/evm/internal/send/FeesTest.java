package dev.operationsgen.runtime.evm.internal.send;

import static com.google.common.truth.Truth.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * anvil takes any higher fee, so the rule of geth and Hardhat is checked here: both fields up by a
 * tenth.
 */
class FeesTest {
  private static Fees fees(long max, long tip) {
    return new Fees(BigInteger.valueOf(max), BigInteger.valueOf(tip));
  }

  @ParameterizedTest
  @CsvSource({"100, 10", "1, 0", "7, 7", "30000000001, 1"})
  void aReplacementRaisesBothFieldsByATenthAndAtLeastOneWei(long max, long tip) {
    Fees next = fees(max, tip).replacement(fees(0, 0), null).orElseThrow();
    assertThat(next.max().longValueExact() * 10).isAtLeast(Math.max(max * 11, max * 10 + 10));
    assertThat(next.tip().longValueExact() * 10).isAtLeast(Math.max(tip * 11, tip * 10 + 10));
    assertThat(next.tip()).isAtMost(next.max());
  }

  @Test
  void theCapIsNeverPassedAndEndsBumpingWhereNoNodeWouldAccept() {
    assertThat(
            fees(100, 10).replacement(fees(500, 10), BigInteger.valueOf(110)).orElseThrow().max())
        .isEqualTo(BigInteger.valueOf(110));
    assertThat(fees(100, 10).replacement(fees(500, 10), BigInteger.valueOf(109))).isEmpty();
  }
}
