package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.esaulpaugh.headlong.abi.Tuple;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files as Safe's Transaction Builder exports them, with a method and its form in place of data.
 */
class TransactionBuilderTest {
  private static final Address ALICE = LocalChain.signer(1).address();
  private static final String STRUCT =
      "{'name': 'x', 'type': 'tuple[]', 'components': [{'type': 'uint256'}, {'type': 'bool'}, {'type': 'string'}]}";

  @TempDir Path folder;

  private Path file(String transaction) throws IOException {
    return Project.write(
        folder.resolve("batch.json"),
        "{'version': '1.0', 'chainId': '1', 'createdAt': 1, 'meta': {'name': 'Theirs', 'createdFromSafeAddress': ''},\n'transactions': [{'to': '%s', 'value': '5', %s}]}"
            .formatted(ALICE, transaction)
            .replace('\'', '"'));
  }

  private Path method(String input, String text) throws IOException {
    return file(
        "'data': null, 'contractMethod': {'name': 'f', 'payable': true, 'inputs': [%s]}, 'contractInputsValues': {'x': %s}"
            .formatted(
                input.startsWith("{") ? input : "{'name': 'x', 'type': '" + input + "'}",
                TextNode.valueOf(text)));
  }

  private static Bytes dataIn(Path file) {
    return SafeBatch.load(file).batches().get(0).calls().get(0).transaction().data();
  }

  @Test
  void eachKindOfValueIsEncodedAsTheAppDoes() throws IOException {
    BigInteger large = BigInteger.TWO.pow(200);
    assertThat(dataIn(method("uint", " " + large))).isEqualTo(Calldata.of("f(uint256)", large));
    assertThat(dataIn(method("int8", "-5"))).isEqualTo(Calldata.of("f(int8)", -5));
    assertThat(dataIn(method("bool", "False"))).isEqualTo(Calldata.of("f(bool)", false));
    assertThat(dataIn(method("string", " [a] "))).isEqualTo(Calldata.of("f(string)", " [a] "));
    assertThat(dataIn(method("string[]", "[\"a, b\"]")))
        .isEqualTo(Calldata.of("f(string[])", List.of("a, b")));
    assertThat(dataIn(method("address[]", "[" + ALICE + ", \"" + ALICE + "\"]")))
        .isEqualTo(Calldata.of("f(address[])", List.of(ALICE, ALICE)));
    assertThat(dataIn(method("uint256[1][]", "[[0x10], [2]]")))
        .isEqualTo(
            Calldata.of(
                "f(uint256[1][])",
                List.of(List.of(BigInteger.valueOf(16)), List.of(BigInteger.TWO))));
    assertThat(dataIn(method(STRUCT, "[[" + large + ", false, \"t\"]]")))
        .isEqualTo(Calldata.of("f((uint256,bool,string)[])", List.of(Tuple.of(large, false, "t"))));
    assertThat(
            dataIn(
                file(
                    "'contractMethod': {'name': 'g', 'inputs': [{'name': '', 'type': 'bytes'}]}, 'contractInputsValues': {'0': '0x12'}")))
        .isEqualTo(Calldata.of("g(bytes)", Bytes.fromHex("12")));
  }

  @Test
  void dataWinsOverAMethodAndNeitherIsATransfer() throws IOException {
    assertThat(dataIn(file("'data': '0x', 'contractMethod': {'name': 'f', 'inputs': []}")))
        .isEqualTo(Bytes.EMPTY);
    assertThat(
            dataIn(
                file(
                    "'data': null, 'contractMethod': {'name': 'f', 'inputs': []}, 'contractInputsValues': null")))
        .isEqualTo(Calldata.of("f()"));
    SafeBatch transfer = SafeBatch.load(file("'data': null"));
    assertThat(transfer.describe()).containsMatch("(?s)Theirs.*no calldata.*5 wei");
    assertThrows(IllegalStateException.class, transfer::safe);
    assertThat(transfer.withSafe(ALICE).safe()).isEqualTo(ALICE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "uint8|256",
        "uint256|1e18",
        "uint256|1.5",
        "uint256|``",
        "bool|yes",
        "bytes32|0x12",
        "bytes|12",
        "address|0x12",
        "uint256[2]|[1]",
        "uint256[]|1",
        "uint256[]|[1,,2]",
        "function|0x",
        "uint7|1",
        STRUCT + "|[[1, \"false\", \"t\"]]",
        STRUCT + "|[[1, false]]"
      })
  void whatIsNotPlainIsAnErrorWithItsLine(String type, String text) throws IOException {
    Path file = method(type, text);
    assertThat(assertThrows(InvalidFileException.class, () -> SafeBatch.load(file)))
        .hasMessageThat()
        .contains("batch.json:2: transactions[0]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'data': '0x', 'operation': 1", "'Data': '0x12'", "'data': '0x1'"})
  void aCallThatTheAppWouldMakeOtherwiseIsRefused(String rest) throws IOException {
    Path file = file(rest);
    assertThrows(InvalidFileException.class, () -> SafeBatch.load(file));
  }
}
