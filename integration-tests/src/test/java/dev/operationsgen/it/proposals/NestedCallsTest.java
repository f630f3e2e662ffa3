package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a description shows of calls inside calls. */
class NestedCallsTest {
  private static final Address TARGET = LocalChain.signer(1).address();
  private static final Bytes WORD = Bytes.of(new byte[32]);
  private static final Bytes INNERMOST =
      Calldata.of("setLimit(address,uint256)", TARGET, BigInteger.valueOf(4711));

  @TempDir Path folder;

  private String describe(Bytes data) throws IOException {
    String json =
        "{'chainId': '1', 'meta': {}, 'transactions': [{'to': '%s', 'value': '0', 'data': '%s'}]}"
            .formatted(TARGET, data);
    return SafeBatch.load(Project.write(folder.resolve("batch.json"), json.replace('\'', '"')))
        .describe(Vault.CONTRACT);
  }

  private static Bytes packed(int operation, Bytes data) {
    return Bytes.of(new byte[] {(byte) operation})
        .concat(TARGET.toBytes())
        .concat(WORD)
        .concat(AbiCodec.bigInteger("uint256").encode(BigInteger.valueOf(data.size())))
        .concat(data);
  }

  @Test
  void theInnermostCallIsShownAndNoCalldataStaysHex() throws IOException {
    Bytes multicall = Calldata.of("multicall(bytes[])", List.of(Calldata.of("pause()"), INNERMOST));
    Bytes upgrade = Calldata.of("upgradeToAndCall(address,bytes)", TARGET, multicall);
    Bytes schedule =
        Calldata.of(
            "schedule(address,uint256,bytes,bytes32,bytes32,uint256)",
            TARGET,
            BigInteger.TEN,
            upgrade,
            WORD,
            WORD,
            BigInteger.TWO);

    String description = describe(Calldata.of("multiSend(bytes)", packed(0, schedule)));

    assertThat(
            description
                .lines()
                .filter(line -> line.contains("# Call "))
                .map(line -> line.replaceFirst("#+ ", ""))
                .toList())
        .containsExactly(
            "Call 1: `MultiSend.multiSend`",
            "Call 1.1: `TimelockController.schedule`",
            "Call 1.1.1: `Proxy.upgradeToAndCall`",
            "Call 1.1.1.1: `Multicall.multicall`",
            "Call 1.1.1.1.1: `Vault.pause`",
            "Call 1.1.1.1.2: `Vault.setLimit`")
        .inOrder();
    assertThat(description).containsMatch("(?s)`delay`: `2`.*Value: 10 wei.*`limit`: `4711`");
    assertThat(description).doesNotContainMatch("0x\\p{XDigit}{65}");
  }

  @Test
  void aDelegateCallStandsOutAndBytesThatNoCallExplainsStay() throws IOException {
    assertThat(describe(Calldata.of("multiSend(bytes)", packed(1, INNERMOST))))
        .contains("**It is a delegate call");

    Bytes trailing = packed(0, INNERMOST).concat(Bytes.fromHex("beef"));
    assertThat(describe(Calldata.of("multiSend(bytes)", trailing))).contains(trailing.toHex());
    Bytes longer = Calldata.of("multicall(bytes[])", List.of(INNERMOST)).concat(WORD);
    assertThat(describe(longer)).contains("holds more than these arguments**: `" + longer);
    assertThat(describe(Calldata.of("multicall(bytes[])", List.of(Bytes.fromHex("deadbeef")))))
        .containsMatch("(?s)1.1: ..not decoded.*0xdeadbeef");
  }

  @Test
  void nestingEndsAtADepthAndLeavesTheRestAsItIs() throws IOException {
    Bytes data = INNERMOST;
    for (int i = 0; i < 50; i++) {
      data = Calldata.of("multicall(bytes[])", List.of(data));
    }
    assertThat(describe(data)).contains(INNERMOST.toHex().substring(2));
  }
}
