package dev.operationsgen.runtime.evm.internal.rpc;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeaningTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          NONCE_TAKEN | Transaction nonce is too low. Try incrementing the nonce.
          NONCE_TAKEN | There is another transaction with same nonce in the queue
          NONCE_TAKEN | invalid transaction nonce
          NONCE_TAKEN | submit transaction to pool failed: Pool(Stale)
          NONCE_TAKEN | there is another tx which has the same nonce in the tx pool
          NONCE_TAKEN | transaction already finalized
          NONCE_TAKEN | call failed: OwnNonceAlreadyUsed
          NONCE_TAKEN | failed to forward tx to sequencer, please try again. Error message: 'nonce too low'
          KNOWN | submit transaction to pool failed: Pool(AlreadyImported)
          KNOWN | this transaction is already in the TxPool
          REFUSED | FeeTooLowToCompete
          REFUSED | failed precheck with status INSUFFICIENT_PAYER_BALANCE
          REFUSED | Gas price '830000000000' is below configured minimum gas price '950000000000'
          NOT_YET | sequencer pending tx pool full, please try again
          CUT_OFF | network is unreachable
          BEHIND | block range extends beyond current head block
          """)
  void realNodesWordsHaveTheirMeaning(Meaning meaning, String words) {
    assertThat(Meaning.of(-32000, words)).contains(meaning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "unknown transaction type",
        "failed to publish transaction to any of the forwarding targets"
      })
  void otherWordsHaveNone(String words) {
    assertThat(Meaning.of(-32000, words)).isEmpty();
  }

  @Test
  void everyRowOfTheTableHasASource() throws IOException {
    try (InputStream in = Meaning.class.getResourceAsStream("node-words.tsv")) {
      List<String> rows =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .toList();
      assertThat(rows).isNotEmpty();
      rows.forEach(row -> assertThat(row).matches("[A-Z_]+\t[^\t]+\t[^\t]+"));
    }
  }
}
