package dev.operationsgen.runtime.deployment.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.status.OpenTransaction;
import java.util.List;
import java.util.Optional;

/** The transactions that may be on their way. */
public record TransactionsReport(EnvironmentFile environment, List<OpenTransaction> open) {
  public void addTo(Sheet sheet) {
    if (!open.isEmpty()) {
      sheet.heading("Open transactions");
    }
    for (OpenTransaction each : open) {
      sheet.line(2, Sheet.Tone.NOTICE, each.newest().hash());
      sheet.line(
          4,
          each.id()
              + (each.isOffchain()
                  ? ", to the Job Distributor"
                  : " on "
                      + environment.nameOf(each.chain())
                      + each.nonce().map(nonce -> ", nonce " + nonce).orElse("")));
      sheet.line(4, (each.newest().cancellation() ? "cancels " : "") + each.call());
    }
  }

  public Optional<NextStep> next() {
    return open.stream()
        .findFirst()
        .map(
            first ->
                first.isOffchain()
                    ? NextStep.of(
                        "Applying again looks for an open request before it sends anything. Only if no step has it any more, give it up:",
                        NextStep.command(environment, "tx", "abandon", first.newest().hash()))
                    : first.nonce().isEmpty()
                        ? NextStep.of(
                            "The command that sent an open transaction takes it up when it is run again. Only if no node has its history, and you know that it is in no block, give it up:",
                            NextStep.command(environment, "tx", "abandon", first.newest().hash()))
                        : NextStep.of(
                            "The command that sent an open transaction takes it up when it is run again. To outbid it instead:",
                            NextStep.command(environment, "tx", "cancel", first.newest().hash())));
  }

  public ObjectNode addTo(ObjectNode json) {
    return Reports.objects(
        json,
        "transactions",
        open,
        each ->
            Reports.object()
                .put("hash", each.newest().hash())
                .put("step", each.id())
                .put("chain", each.isOffchain() ? null : environment.nameOf(each.chain()))
                .put("from", each.newest().account())
                .put("nonce", each.nonce().orElse(null))
                .put("call", each.call()));
  }
}
