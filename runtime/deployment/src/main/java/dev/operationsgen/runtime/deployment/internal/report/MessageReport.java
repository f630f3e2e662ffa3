package dev.operationsgen.runtime.deployment.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.status.FiledMessage;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import java.util.Optional;

/** How far a Solana message is. */
public record MessageReport(EnvironmentFile environment, FiledMessage filed) {
  public String summary() {
    UnsignedMessage message = filed.message();
    return String.join(", ", message.operationIds())
        + " on "
        + environment.nameOf(message.chainSelector())
        + filed
            .signature()
            .map(signature -> " has run in " + signature)
            .orElse(" waits for " + message.signer() + " to sign");
  }

  public Optional<NextStep> next() {
    return Optional.of(
            NextStep.of(
                "Import its 'base58' in the multisig's app, and have it executed once. Then name that transaction:",
                NextStep.command(
                    environment, "proposal", "status", filed.file(), "--tx", "SIGNATURE")))
        .filter(step -> !filed.isExecuted());
  }

  public ObjectNode toJson() {
    return Reports.object()
        .put("file", filed.file().toString())
        .put("step", filed.id())
        .put("chain", environment.nameOf(filed.message().chainSelector()))
        .put("signer", filed.message().signer().toString())
        .put("transaction", filed.signature().orElse(null));
  }
}
