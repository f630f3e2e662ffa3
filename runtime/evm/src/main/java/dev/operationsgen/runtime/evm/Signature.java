package dev.operationsgen.runtime.evm;

import java.math.BigInteger;
import java.util.Optional;
import java.util.stream.Stream;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;

/**
 * A secp256k1 signature.
 *
 * @param r the first number
 * @param s the second number
 * @param yParity 0 or 1; Ethereum's {@code v} is 27 more
 */
public record Signature(BigInteger r, BigInteger s, int yParity) {
  /** Rejects numbers outside the curve's order and any other parity. */
  public Signature {
    BigInteger order = Sign.CURVE_PARAMS.getN();
    if (r.signum() <= 0
        || s.signum() <= 0
        || r.compareTo(order) >= 0
        || s.compareTo(order) >= 0
        || (yParity & ~1) != 0) {
      throw new IllegalArgumentException("not a secp256k1 signature");
    }
  }

  /**
   * Completes the two numbers that a KMS returns: lowers a high {@code s}, which Ethereum refuses,
   * and finds the parity.
   *
   * @throws IllegalArgumentException if they are not the signer's signature of the hash
   */
  public static Signature of(BigInteger r, BigInteger s, Bytes hash, Address signer) {
    BigInteger low = s.min(Sign.CURVE_PARAMS.getN().subtract(s));
    return Stream.of(new Signature(r, low, 0), new Signature(r, low, 1))
        .filter(candidate -> candidate.recover(hash).equals(Optional.of(signer)))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("the signature is not that of " + signer));
  }

  /** Returns the account that would have made this signature of a 32-byte hash, if there is one. */
  public Optional<Address> recover(Bytes hash) {
    try {
      return Optional.ofNullable(
              Sign.recoverFromSignature(yParity, new ECDSASignature(r, s), hash.array()))
          .map(publicKey -> Address.of(Keys.getAddress(publicKey)));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
