package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.evm.internal.TrustedSigner;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.keys.Keystore;
import java.math.BigInteger;
import java.nio.file.Path;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;

/**
 * Signs with a key in memory. No message here quotes its input, and no cause is kept that might.
 */
final class KeySigner implements TrustedSigner {
  private final ECKeyPair key;
  private final Address address;

  KeySigner(Credentials credentials) {
    key = credentials.getEcKeyPair();
    address = Address.of(credentials.getAddress());
  }

  static KeySigner parse(String hex) {
    String digits =
        requireNonNull(hex, "the private key is null").strip().replaceFirst("^0[xX]", "");
    BigInteger key =
        digits.matches("[0-9a-fA-F]{64}") ? new BigInteger(digits, 16) : BigInteger.ZERO;
    if (key.signum() == 0 || key.compareTo(Sign.CURVE_PARAMS.getN()) >= 0) {
      throw new IllegalArgumentException(
          "not a private key, which is 64 hex digits within the range of secp256k1");
    }
    return new KeySigner(Credentials.create(ECKeyPair.create(key)));
  }

  static KeySigner decrypt(Path file, String password) {
    return new KeySigner(Credentials.create(ECKeyPair.create(Keystore.open(file, password))));
  }

  @Override
  public Address address() {
    return address;
  }

  @Override
  public Signature sign(Bytes hash) {
    if (hash.size() != Encoder.WORD) {
      throw new IllegalArgumentException("a hash to sign has 32 bytes, not " + hash.size());
    }
    Sign.SignatureData signed = Sign.signMessage(hash.array(), key, false);
    return new Signature(
        new BigInteger(1, signed.getR()), new BigInteger(1, signed.getS()), signed.getV()[0] - 27);
  }

  @Override
  public String toString() {
    return "Signer " + address;
  }
}
