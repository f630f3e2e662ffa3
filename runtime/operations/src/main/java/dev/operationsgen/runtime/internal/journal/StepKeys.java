package dev.operationsgen.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A step's key is its enclosing operation's key, {@code /}, a hash of its identity, {@code #} and
 * its occurrence. A user's operation has a label in front, a hash of its id and a dot, by which a
 * changed input is recognised. Keys are stored, so their making may never change.
 */
public final class StepKeys {
  public static final String ROOT = "";

  private static final Pattern OCCURRENCE = Pattern.compile("#\\d+");

  /** The innermost scope around two steps, and the step of that scope that leads to each. */
  public record Fork(String scope, String first, String second) {}

  private StepKeys() {}

  public static String name(String identity, String idempotencyKey) {
    return hash(identity.length() + " " + identity + idempotencyKey, 16);
  }

  public static String label(String id, String idempotencyKey) {
    return hash(id.length() + " " + id + idempotencyKey, 4);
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

  /** Returns where the paths to two steps part. Neither may enclose the other. */
  public static Fork fork(String first, String second) {
    int scopeEnd =
        first.lastIndexOf('/', Arrays.mismatch(first.toCharArray(), second.toCharArray()));
    return new Fork(
        first.substring(0, scopeEnd), branch(first, scopeEnd), branch(second, scopeEnd));
  }

  static String branch(String key, int scopeEnd) {
    int end = key.indexOf('/', scopeEnd + 1);
    return end < 0 ? key : key.substring(0, end);
  }

  public static boolean areOnOnePath(String first, String second) {
    return first.equals(second) || isInside(first, second) || isInside(second, first);
  }

  public static boolean isOperation(String key) {
    return key.lastIndexOf('.') > key.lastIndexOf('/');
  }

  /** Returns what operations with one id and idempotency key share; nothing for other steps. */
  public static String labelOf(String key) {
    return isOperation(key) ? key.substring(key.lastIndexOf('/') + 1, key.lastIndexOf('.')) : "";
  }

  /** Returns, for each operation at or around a step, how the keys under its label begin. */
  public static Stream<String> labelsAround(String key) {
    return Stream.iterate(key, step -> !step.isEmpty(), StepKeys::scopeOf)
        .filter(StepKeys::isOperation)
        .map(operation -> operation.substring(0, operation.lastIndexOf('.') + 1));
  }

  public static <V> SortedMap<String, V> beginning(NavigableMap<String, V> map, String prefix) {
    return map.subMap(prefix, prefix + Character.MAX_VALUE);
  }

  /** Returns a key without its occurrences, which equal steps in equal operations share. */
  public static String shapeOf(String key) {
    return OCCURRENCE.matcher(key).replaceAll("");
  }

  public static String hash(String text, int bytes) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
