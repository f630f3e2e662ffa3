package dev.operationsgen.runtime.evm;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.Sign;
import org.web3j.crypto.WalletUtils;

class SignerTest {
  private static final String KEY = "46".repeat(32);

  /** The example of EIP-155. */
  @Test
  void signsDeterministicallyAndCompletesWhatAKmsReturns() {
    Bytes hash =
        Bytes.fromHex("0xdaf5a779ae972f972197303d7b574746c7ef83eadac0f2791ad23db92e4c8e53");
    BigInteger r =
        new BigInteger(
            "18515461264373351373200002665853028612451056578545711640558177340181847433846");
    BigInteger s =
        new BigInteger(
            "46948507304638947509940763649030358759909902576025900602547168820602576006531");
    Signer signer = Signer.fromPrivateKey("0x" + KEY + "\n");

    assertThat(signer.sign(hash)).isEqualTo(new Signature(r, s, 0));
    assertThat(Signature.of(r, Sign.CURVE_PARAMS.getN().subtract(s), hash, signer.address()))
        .isEqualTo(new Signature(r, s, 0));
    assertThrows(IllegalArgumentException.class, () -> Signature.of(r, s, hash, Address.ZERO));
  }

  @Test
  void aBadKeyIsNotQuoted() {
    for (String bad : List.of(KEY + "4", KEY.substring(2), "00".repeat(32), "ff".repeat(32))) {
      assertThat(assertThrows(IllegalArgumentException.class, () -> Signer.fromPrivateKey(bad)))
          .hasMessageThat()
          .doesNotContain(bad.substring(0, 8));
    }
  }

  @Test
  void aKeystoreOpensWithItsPasswordAlone(@TempDir Path folder) throws Exception {
    Path file =
        folder.resolve(
            WalletUtils.generateWalletFile(
                "secret", Credentials.create(KEY).getEcKeyPair(), folder.toFile(), false));
    assertThat(Signer.fromKeystore(file, "secret").address())
        .isEqualTo(Address.of("0x9d8a62f656a8d1615c1294fd71e9cfb3e4855a4f"));
    assertThat(
            assertThrows(IllegalArgumentException.class, () -> Signer.fromKeystore(file, "wrong")))
        .hasMessageThat()
        .startsWith(file + ": cannot decrypt");
  }
}
