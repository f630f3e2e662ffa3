package dev.operationsgen.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;

/**
 * A step's key is its enclosing operation's key, {@code /}, a hash of its identity, {@code #} and
 * its occurrence. A user's operation has a hash of its id and a dot in front, by which a changed
 * input is recognised. Keys are stored, so their making may never change.
 */
public final class StepKeys {
  public static final String ROOT = "";

  private StepKeys() {}

  public static String name(String identity, String idempotencyKey) {
    return hash(identity.length() + " " + identity + idempotencyKey, 16);
  }

  public static String operationName(String id, String identity, String idempotencyKey) {
    return hash(id.length() + " " + id + idempotencyKey, 4) + "." + name(identity, idempotencyKey);
  }

  public static String key(String scope, String name, int occurrence) {
    return scope + "/" + name + "#" + occurrence;
  }

  public static String scopeOf(String key) {
    return key.substring(0, key.lastIndexOf('/'));
  }

  public static String nameOf(String key) {
    return key.substring(key.lastIndexOf('/') + 1, key.lastIndexOf('#'));
  }

  public static boolean isInside(String key, String scope) {
    return key.startsWith(scope) && key.startsWith("/", scope.length());
  }

  /** Returns the entries of a step and of all inside it. */
  public static <V> SortedMap<String, V> atOrInside(NavigableMap<String, V> map, String key) {
    // '0' follows '/', and no key continues another with a character before that.
    return map.subMap(key, key + "0");
  }

  /**
   * Returns the operation beside {@code scope}, with its id but another input, that holds a key.
   */
  public static Optional<String> variantHolding(String key, String scope) {
    String sameId = scope.substring(0, scope.lastIndexOf('.') + 1);
    if (!key.startsWith(sameId)) {
      return Optional.empty();
    }
    String variant = key.substring(0, key.indexOf('/', sameId.length()));
    return nameOf(variant).equals(nameOf(scope)) ? Optional.empty() : Optional.of(variant);
  }

  private static String hash(String text, int bytes) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
