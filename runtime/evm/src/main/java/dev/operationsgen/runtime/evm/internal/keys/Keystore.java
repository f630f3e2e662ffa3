package dev.operationsgen.runtime.evm.internal.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.files.TextFiles;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** A version 3 keystore. No message quotes the file or the password. */
public final class Keystore {
  private static final int KEY_SIZE = 32;
  private static final long MOST_MEMORY = 1L << 30;
  private static final int MOST_ROUNDS = 1 << 24;

  private final Path file;
  private final JsonNode crypto;

  private Keystore(Path file, JsonNode crypto) {
    this.file = file;
    this.crypto = crypto;
  }

  /** Returns the private key, or throws {@link IllegalArgumentException}. */
  public static byte[] open(Path file, String password) {
    Keystore keystore = read(file);
    // ethers normalises a password, while geth and Foundry take its bytes as they are.
    return Stream.of(password, Normalizer.normalize(password, Normalizer.Form.NFKC))
        .distinct()
        .flatMap(spelling -> keystore.decrypt(spelling.getBytes(UTF_8)).stream())
        .findFirst()
        .orElseThrow(() -> keystore.failure("the password is wrong"));
  }

  private static Keystore read(Path file) {
    JsonNode json;
    try {
      json = StoredValues.MAPPER.readTree(TextFiles.read(file));
    } catch (JsonProcessingException e) {
      throw malformed(file);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          file + ": cannot read the keystore: " + DurableFiles.cause(e));
    }
    if (json.path("version").asInt() != 3) {
      throw malformed(file);
    }
    return new Keystore(file, json.has("crypto") ? json.get("crypto") : json.path("Crypto"));
  }

  private Optional<byte[]> decrypt(byte[] password) {
    byte[] encrypted = hex(crypto.path("ciphertext"));
    if (!crypto.path("cipher").asText().equals("aes-128-ctr")) {
      throw failure("its cipher is not aes-128-ctr");
    }
    Bytes derived = Bytes.of(derive(password, crypto.path("kdfparams")));
    Bytes mac = derived.slice(KEY_SIZE / 2, KEY_SIZE).concat(Bytes.of(encrypted)).keccak256();
    if (!MessageDigest.isEqual(mac.toByteArray(), hex(crypto.path("mac")))) {
      return Optional.empty();
    }
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.DECRYPT_MODE,
          new SecretKeySpec(derived.slice(0, KEY_SIZE / 2).toByteArray(), "AES"),
          new IvParameterSpec(hex(crypto.at("/cipherparams/iv"))));
      return Optional.of(cipher.doFinal(encrypted));
    } catch (GeneralSecurityException e) {
      throw malformed(file);
    }
  }

  private byte[] derive(byte[] password, JsonNode parameters) {
    byte[] salt = hex(parameters.path("salt"));
    String kind = crypto.path("kdf").asText();
    if (kind.equals("pbkdf2") && parameters.path("prf").asText().equals("hmac-sha256")) {
      return Scrypt.pbkdf2(password, salt, count(parameters.path("c")), KEY_SIZE);
    } else if (!kind.equals("scrypt")) {
      throw failure("its key is derived by neither scrypt nor PBKDF2 with hmac-sha256");
    }
    int n = count(parameters.path("n"));
    int r = count(parameters.path("r"));
    int p = count(parameters.path("p"));
    if (n < 2 || Integer.bitCount(n) != 1 || 128L * r * Math.max(n, p) > MOST_MEMORY || p > 1024) {
      throw failure(
          "scrypt with n="
              + n
              + ", r="
              + r
              + " and p="
              + p
              + " is not valid, or needs more than 1 GiB");
    }
    return Scrypt.derive(password, salt, n, r, p, KEY_SIZE);
  }

  private int count(JsonNode number) {
    if (number.asLong() < 1 || number.asLong() > MOST_ROUNDS) {
      throw malformed(file);
    }
    return number.asInt();
  }

  private byte[] hex(JsonNode text) {
    if (!text.isTextual() || !text.asText().matches("(0x)?(\\p{XDigit}{2})++")) {
      throw malformed(file);
    }
    return Bytes.fromHex(text.asText()).toByteArray();
  }

  private static IllegalArgumentException malformed(Path file) {
    return new IllegalArgumentException(file + ": this is not a version 3 JSON keystore");
  }

  private IllegalArgumentException failure(String cause) {
    return new IllegalArgumentException(file + ": cannot decrypt the keystore: " + cause);
  }
}
