package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.internal.rpc.Message;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A write as a person is to see it.
 *
 * @param call such as {@code Vault.setLimit}, or {@code deploy Vault 1.0.0}
 * @param arguments each one's name and printed value, in order
 */
public record Intent(String call, Supplier<Map<String, String>> arguments, Message message) {
  /** Begins the call of a deployment. */
  public static final String DEPLOY = "deploy ";

  public boolean isDeployment() {
    return call.startsWith(DEPLOY);
  }
}
