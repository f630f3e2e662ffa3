package dev.operationsgen.runtime.evm.internal.rpc;

import java.util.List;

/**
 * One JSON-RPC request.
 *
 * @param isOptional whether nodes may lack it, so that an error is no reason to ask another
 */
public record Call(String method, List<?> params, boolean isOptional) {
  public Call(String method, List<?> params) {
    this(method, params, false);
  }
}
