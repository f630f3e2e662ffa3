package dev.operationsgen.java.internal;

import static com.google.common.truth.Truth.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  @ParameterizedTest
  @CsvSource({
    "FeeQuoter, fee_quoter",
    "EVM2EVMOnRamp, evm2evm_on_ramp",
    "CCTPVerifier, cctp_verifier",
    "MockReceiverV2, mock_receiver_v2",
    "ERC20LockBox, erc20_lock_box",
    "Fee_Quoter, fee_quoter"
  })
  void snakeCase(String name, String expected) {
    assertThat(Words.snake(name)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"v1_6_0-dev, v1_6_0_dev", "native, native_", "1inch, _1inch", "a b, a_b"})
  void packagesAreMadeLegal(String name, String expected) {
    assertThat(JavaNames.packageSegment(name)).isEqualTo(expected);
  }
}
