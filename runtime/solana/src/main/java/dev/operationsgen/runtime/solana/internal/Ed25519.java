package dev.operationsgen.runtime.solana.internal;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;

/** The JDK's Ed25519, on keys as Solana writes them. */
public final class Ed25519 {
  private static final String NAME = "Ed25519";
  private static final BigInteger P = BigInteger.TWO.pow(255).subtract(BigInteger.valueOf(19));
  private static final BigInteger D =
      BigInteger.valueOf(-121_665).multiply(BigInteger.valueOf(121_666).modInverse(P)).mod(P);

  /** What X.509 puts in front of the 32 bytes. */
  private static final byte[] X509 = HexFormat.of().parseHex("302a300506032b6570032100");

  private Ed25519() {}

  /** The JDK derives a public key only while it makes a new pair, from the bytes that it draws. */
  public static KeyPair pairOf(byte[] seed) {
    SecureRandom drawn =
        new SecureRandom() {
          private static final long serialVersionUID = 1L;

          @Override
          public void nextBytes(byte[] into) {
            System.arraycopy(seed, 0, into, 0, into.length);
          }
        };
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(NAME);
      generator.initialize(NamedParameterSpec.ED25519, drawn);
      KeyPair pair = generator.generateKeyPair();
      if (!(pair.getPrivate() instanceof EdECPrivateKey made
          && Arrays.equals(made.getBytes().orElse(null), seed))) {
        throw new GeneralSecurityException("its provider does not take a given seed");
      }
      return pair;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot use an Ed25519 key: " + e.getMessage(), e);
    }
  }

  public static byte[] publicKeyOf(KeyPair pair) {
    byte[] encoded = pair.getPublic().getEncoded();
    return Arrays.copyOfRange(encoded, X509.length, encoded.length);
  }

  public static byte[] sign(KeyPair pair, byte[] message) {
    try {
      Signature signature = Signature.getInstance(NAME);
      signature.initSign(pair.getPrivate());
      signature.update(message);
      return signature.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot sign with Ed25519", e);
    }
  }

  public static boolean verifies(byte[] publicKey, byte[] message, byte[] signed) {
    byte[] encoded =
        ByteBuffer.allocate(X509.length + publicKey.length).put(X509).put(publicKey).array();
    try {
      Signature signature = Signature.getInstance(NAME);
      signature.initVerify(
          KeyFactory.getInstance(NAME).generatePublic(new X509EncodedKeySpec(encoded)));
      signature.update(message);
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  /** Returns whether some x goes with this y. As in Solana, the point's order does not matter. */
  public static boolean isOnCurve(byte[] key) {
    byte[] bigEndian = new byte[key.length];
    for (int i = 0; i < key.length; i++) {
      bigEndian[i] = key[key.length - 1 - i];
    }
    BigInteger ySquared = new BigInteger(1, bigEndian).clearBit(255).pow(2);
    BigInteger product =
        ySquared.subtract(BigInteger.ONE).multiply(D.multiply(ySquared).add(BigInteger.ONE)).mod(P);
    return product.modPow(P.shiftRight(1), P).compareTo(BigInteger.ONE) <= 0;
  }
}
