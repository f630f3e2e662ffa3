package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.report.NextStep;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.report.TransactionsReport;
import dev.operationsgen.runtime.deployment.internal.run.Transactions;
import java.util.List;

/** {@code tx list}, {@code tx cancel} and {@code tx abandon}. */
record TransactionCommands(Context context, Site site) {
  Verdict list() {
    TransactionsReport report = new TransactionsReport(site.file(), new Transactions(site).open());
    Sheet sheet = new Sheet();
    report.addTo(sheet);
    NextStep.addTo(sheet, report.next().stream().toList());
    context.show(report.open().isEmpty() ? sheet.line(0, "No transaction is open.") : sheet);
    return Verdict.of(true, report.addTo(Reports.object()));
  }

  Verdict cancel() {
    String hash = shown();
    context.askIfPossible("Outbid it with an empty transaction?");
    boolean isCancelled = context.resumable(() -> new Transactions(site).cancel(hash));
    context.show(
        new Sheet()
            .line(
                0,
                isCancelled
                    ? "It can no longer take effect. The next apply signs its write anew, unless you take that out of the pipeline."
                    : "It was mined first, and has taken effect. The next apply goes on from it."));
    return Verdict.of(true, Reports.object().put("hash", hash).put("cancelled", isCancelled));
  }

  Verdict abandon() {
    String hash = shown();
    context.tell(
        new Sheet()
            .line(
                0,
                Sheet.Tone.BAD,
                new Transactions(site).find(hash).isOffchain()
                    ? "It is given up after one more time-out. If its job has been rejected or revoked since, its step proposes it again."
                    : "Its write will be signed anew. If this transaction has taken effect, that pays twice."));
    context.requireConsent("Are you sure that it never did?");
    new Transactions(site).abandon(hash);
    context.show(new Sheet().line(0, "It is abandoned. The next apply signs its write anew."));
    return Verdict.of(true, Reports.object().put("hash", hash));
  }

  private String shown() {
    String hash = context.typed.operands().get(0);
    Sheet sheet = new Sheet();
    new TransactionsReport(site.file(), List.of(new Transactions(site).find(hash))).addTo(sheet);
    context.tell(sheet.gap());
    return hash;
  }
}
