package dev.operationsgen.runtime.proposals;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class SafeChecksumTest {
  @Test
  void matchesTheAppsChecksum() throws IOException {
    JsonNode file =
        new ObjectMapper()
            .readTree(
                """
        {"version":"1.0","chainId":"1","createdAt":1800000000000,
         "meta":{"name":"demo","description":"é \\"x\\" <y>","checksum":"not hashed"},
         "transactions":[{"to":"0x000000000000000000000000000000000000bEEF","value":"0","data":"0x8456cb59"}]}
        """);
    assertThat(SafeChecksum.of(file).toHex())
        .isEqualTo("0x86194446deda22e04dbcd8d4cf1eee22001de0cdf192639bcea0729c8e8521d5");
  }

  @Test
  void escapesAsJavaScriptDoes() {
    assertThat(SafeChecksum.serialise(TextNode.valueOf("\033\n/\\" + (char) 0xD83D + "😀")))
        .isEqualTo("\"\\u001b\\n/\\\\\\ud83d😀\"");
  }
}
