package dev.operationsgen.runtime.evm.internal.keys;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.engines.Salsa20Engine;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * RFC 7914, without its bound on n. Bouncy Castle's has that bound, and so refuses r=1 with
 * n=262144, which is the keystore format's own example and was the default of several wallets.
 */
final class Scrypt {
  private static final int BLOCK = 16;

  private Scrypt() {}

  static byte[] derive(byte[] password, byte[] salt, int n, int r, int p, int size) {
    byte[] lanes = pbkdf2(password, salt, 1, 128 * r * p);
    IntBuffer words = ByteBuffer.wrap(lanes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    int[] lane = new int[2 * BLOCK * r];
    int[] table = new int[n * lane.length];
    for (int i = 0; i < p; i++) {
      words.get(i * lane.length, lane);
      mixThroughTable(lane, table, n);
      words.put(i * lane.length, lane);
    }
    return pbkdf2(password, lanes, 1, size);
  }

  static byte[] pbkdf2(byte[] password, byte[] salt, int rounds, int size) {
    PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(new SHA256Digest());
    generator.init(password, salt, rounds);
    return ((KeyParameter) generator.generateDerivedParameters(8 * size)).getKey();
  }

  private static void mixThroughTable(int[] lane, int[] table, int n) {
    int[] spare = new int[lane.length];
    for (int row = 0; row < n; row++) {
      System.arraycopy(lane, 0, table, row * lane.length, lane.length);
      mixBlocks(lane, spare);
    }
    for (int i = 0; i < n; i++) {
      xor(table, (lane[lane.length - BLOCK] & (n - 1)) * lane.length, lane);
      mixBlocks(lane, spare);
    }
  }

  /** The even blocks of the result come first, and then the odd ones. */
  private static void mixBlocks(int[] lane, int[] spare) {
    int[] block = Arrays.copyOfRange(lane, lane.length - BLOCK, lane.length);
    int[] mixed = new int[BLOCK];
    for (int i = 0; i < lane.length / BLOCK; i++) {
      xor(lane, i * BLOCK, block);
      Salsa20Engine.salsaCore(8, block, mixed);
      System.arraycopy(mixed, 0, block, 0, BLOCK);
      System.arraycopy(mixed, 0, spare, i / 2 * BLOCK + i % 2 * (lane.length / 2), BLOCK);
    }
    System.arraycopy(spare, 0, lane, 0, lane.length);
  }

  private static void xor(int[] source, int from, int[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] ^= source[from + i];
    }
  }
}
