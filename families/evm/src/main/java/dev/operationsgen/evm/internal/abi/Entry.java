package dev.operationsgen.evm.internal.abi;

import dev.operationsgen.core.Location;
import java.util.List;
import java.util.Optional;

/**
 * One entry of an ABI.
 *
 * @param name that of a function, event or error; else the kind in lower case
 * @param problem why no code can be generated for it, if none can
 */
public record Entry(
    Kind kind,
    String name,
    String signature,
    List<Parameter> inputs,
    List<Parameter> outputs,
    Mutability mutability,
    boolean anonymous,
    Optional<String> problem,
    Location location) {

  /** What an entry is. */
  public enum Kind {
    CONSTRUCTOR,
    FUNCTION,
    RECEIVE,
    FALLBACK,
    EVENT,
    ERROR
  }

  /** What calling it may do. */
  public enum Mutability {
    READ,
    WRITE,
    PAYABLE
  }

  /** Returns the signature, cut short where it would crowd out the rest of a message. */
  public String shownSignature() {
    return signature.length() > 200 ? signature.substring(0, 200) + "..." : signature;
  }

  public boolean isCallable() {
    return kind == Kind.FUNCTION || isEntryPoint();
  }

  public boolean isEntryPoint() {
    return kind == Kind.RECEIVE || kind == Kind.FALLBACK;
  }

  /**
   * Returns a text that is equal for entries that the chain cannot tell apart, and sorts by name.
   */
  public String key() {
    StringBuilder key =
        new StringBuilder(isCallable() ? "1" : "2")
            .append(kind)
            .append(kind == Kind.CONSTRUCTOR ? "" : signature);
    if (kind == Kind.EVENT) {
      for (Parameter input : inputs) {
        key.append(input.indexed() ? 'i' : 'd');
      }
      key.append(anonymous ? "a" : "");
    }
    return key.toString();
  }
}
