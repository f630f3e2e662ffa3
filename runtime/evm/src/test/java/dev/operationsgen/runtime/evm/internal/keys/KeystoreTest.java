package dev.operationsgen.runtime.evm.internal.keys;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Signer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.generators.SCrypt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.WalletUtils;

class KeystoreTest {
  private static final Path FILES = Path.of("../../testdata/keystores");
  private static final Address OWNER = Address.of("0x1A2947aAEED6D6e0aa0166c152FEacccc54bfCFF");

  @TempDir Path folder;

  @Test
  void aPasswordWorksAsEthersNormalisesItAndAsItIsTyped() throws Exception {
    assertThat(
            Signer.fromKeystore(FILES.resolve("ethers-full-width.json"), "test\uff01only")
                .address())
        .isEqualTo(OWNER);

    ECKeyPair key = ECKeyPair.create(BigInteger.TEN);
    Path raw =
        folder.resolve(
            WalletUtils.generateWalletFile("test\uff01only", key, folder.toFile(), false));
    assertThat(new BigInteger(1, Keystore.open(raw, "test\uff01only"))).isEqualTo(BigInteger.TEN);
    assertThat(assertThrows(IllegalArgumentException.class, () -> Keystore.open(raw, "other")))
        .hasMessageThat()
        .endsWith("the password is wrong");
  }

  @Test
  void scryptTakesTheFormatsOwnParametersAndNoneThatWouldFillTheMemory() throws IOException {
    Path file = FILES.resolve("scrypt-r1.json");
    assertThat(Signer.fromKeystore(file, "test-only").address()).isEqualTo(OWNER);

    Path greedy =
        Files.writeString(
            folder.resolve("greedy.json"),
            Files.readString(file).replace("\"r\": 1", "\"r\": 4096"));
    assertThat(assertThrows(IllegalArgumentException.class, () -> Keystore.open(greedy, "")))
        .hasMessageThat()
        .contains("n=262144, r=4096");
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 1", "16, 3, 2", "1024, 8, 4"})
  void scryptAgreesWithBouncyCastle(int n, int r, int p) {
    byte[] password = "password".getBytes(UTF_8);
    byte[] salt = "NaCl".getBytes(UTF_8);
    assertThat(Scrypt.derive(password, salt, n, r, p, 64))
        .isEqualTo(SCrypt.generate(password, salt, n, r, p, 64));
  }

  @Test
  void pbkdf2OpensWhatTheJdkHasDerived() throws Exception {
    byte[] salt = {1, 2, 3};
    byte[] derived =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
            .generateSecret(new PBEKeySpec("pw".toCharArray(), salt, 100, 256))
            .getEncoded();
    Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(derived, 0, 16, "AES"));
    Bytes encrypted = Bytes.of(cipher.doFinal(salt));
    String json =
        "{'version': 3, 'crypto': {'cipher': 'aes-128-ctr', 'cipherparams': {'iv': '%s'}, 'ciphertext': '%s', 'mac': '%s', 'kdf': 'pbkdf2', 'kdfparams': {'c': 100, 'prf': 'hmac-sha256', 'salt': '010203'}}}"
            .formatted(
                Bytes.of(cipher.getIV()),
                encrypted,
                Bytes.of(derived).slice(16, 32).concat(encrypted).keccak256());

    assertThat(
            Keystore.open(
                Files.writeString(folder.resolve("k.json"), json.replace('\'', '"')), "pw"))
        .isEqualTo(salt);
  }
}
