package dev.operationsgen.runtime.evm;

/** Calldata, return data or a log does not have the form that the ABI gives it. */
public final class AbiDecodingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  AbiDecodingException(String message) {
    super(message);
  }
}
