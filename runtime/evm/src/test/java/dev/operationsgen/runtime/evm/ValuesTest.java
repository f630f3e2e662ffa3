package dev.operationsgen.runtime.evm;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  /** From EIP-55. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed",
        "0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359",
        "0x52908400098527886E0F7030069857D2E4169EE7"
      })
  void anAddressPrintsItsChecksum(String text) {
    assertThat(Address.of(text.toLowerCase(Locale.ROOT)).toString()).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD",
        "0x5aAeb6",
        "",
        "0x5aaeb6053f3e94c9b9a09f33669435e7ef1beaeg"
      })
  void aMistypedAddressIsRejected(String text) {
    assertThrows(IllegalArgumentException.class, () -> Address.of(text));
  }

  @Test
  void bytesCannotBeChangedThroughAnArray() {
    byte[] array = {1, (byte) 0xff};
    Bytes bytes = Bytes.of(array);
    array[0] = 9;
    bytes.toByteArray()[1] = 9;
    assertThat(bytes.toHex()).isEqualTo("0x01ff");
    assertThrows(IllegalArgumentException.class, () -> Bytes.fromHex("0x123"));
  }

  @Test
  void offsetsThatAllPointAtOneValueCannotMultiplyIt() {
    int count = 2_000;
    String word = "%064x";
    String data =
        word.formatted(32)
            + word.formatted(count)
            + word.formatted(count * 32).repeat(count)
            + word.formatted(64_000)
            + "00".repeat(64_000);
    assertThrows(
        AbiDecodingException.class,
        () -> AbiCodec.bytes("bytes").array().decode(Bytes.fromHex(data)));
  }

  @Test
  void aPlaceholderFromBeforeSolc05IsLinkedByItsShortName() {
    String placeholder = "__lib/Math.sol:Math_____________________";
    Bytecode code = new Bytecode("73" + placeholder + "73" + placeholder, List.of());
    assertThat(assertThrows(IllegalStateException.class, code::toBytes))
        .hasMessageThat()
        .contains("library lib/Math.sol:Math;");
    assertThat(code.link("Math", Address.of("11".repeat(20))).toBytes().toHex())
        .isEqualTo("0x" + ("73" + "11".repeat(20)).repeat(2));
  }
}
