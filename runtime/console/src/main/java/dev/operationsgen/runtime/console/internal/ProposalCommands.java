package dev.operationsgen.runtime.console.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.proposal.MessageFile;
import dev.operationsgen.runtime.deployment.internal.proposal.ProposalExecutor;
import dev.operationsgen.runtime.deployment.internal.proposal.ProposalFile;
import dev.operationsgen.runtime.deployment.internal.proposal.Renewer;
import dev.operationsgen.runtime.deployment.internal.proposal.SafeSigner;
import dev.operationsgen.runtime.deployment.internal.report.MessageReport;
import dev.operationsgen.runtime.deployment.internal.report.NextStep;
import dev.operationsgen.runtime.deployment.internal.report.ProposalReport;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.run.Observer;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;

/** The {@code proposal} commands that need the environment's chains. */
record ProposalCommands(Context context) {
  Path file() {
    return context.path(context.typed.operands().get(0));
  }

  OptionalLong nonce() {
    Optional<String> nonce = context.typed.one(Flag.NONCE);
    if (nonce.filter(text -> !text.matches("\\d{1,18}")).isPresent()) {
      throw new UsageException("--nonce takes a number");
    }
    return nonce.stream().mapToLong(Long::parseLong).findFirst();
  }

  ProposalFile open(Site site) {
    return open(site, file());
  }

  /** The pipeline says which proposals are withdrawn, but need not be free of errors for this. */
  private ProposalFile open(Site site, Path file) {
    Problems problems = new Problems();
    return ProposalFile.of(
        site,
        file,
        problems.attempt(() -> context.project.outline(context.environment(), problems)));
  }

  String description(Proposal proposal, Optional<Site> site) {
    DataStore store = site.map(it -> it.reading(List.of()).dataStore()).orElse(DataStore.empty());
    return Tracking.of(proposal).describe(context.project.contracts().known(store));
  }

  void ask(Proposal proposal, Optional<Site> site, String question) {
    if (context.terminal.person().isPresent() && !context.typed.has(Flag.YES)) {
      Sheet sheet = new Sheet();
      description(proposal, site)
          .lines()
          .forEach(line -> sheet.line(line.length() - line.stripLeading().length(), line.strip()));
      context.tell(sheet.gap());
      context.askIfPossible(question);
    }
  }

  Verdict rehearse(Site site) {
    ProposalFile proposal = open(site);
    proposal.rehearse(context.project.contracts().types());
    context.show(
        new Sheet()
            .line(
                0,
                Sheet.Tone.GOOD,
                "Every call succeeds on a fork of "
                    + proposal.chains().stream().map(ChainEntry::name).collect(joining(", "))
                    + "."));
    return Verdict.of(true, json());
  }

  private Verdict status(MessageFile message, List<String> signatures) {
    EnvironmentFile environment = message.site().file();
    MessageReport report =
        new MessageReport(
            environment, signatures.isEmpty() ? message.filed() : message.executedIn(signatures));
    Sheet sheet =
        new Sheet()
            .heading(file().toString())
            .line(
                2,
                report.filed().isExecuted() ? Sheet.Tone.GOOD : Sheet.Tone.NOTICE,
                report.summary());
    NextStep.addTo(
        sheet,
        List.of(
            report
                .next()
                .orElse(
                    NextStep.of(
                        "See what is left of the pipeline:",
                        NextStep.command(environment, "status")))));
    context.show(sheet);
    return Verdict.of(true, report.toJson());
  }

  Verdict status(Site site) {
    List<String> hashes = context.typed.listed(Flag.TX);
    if (MessageFile.isOne(file())) {
      return status(new MessageFile(site, file()), hashes);
    }
    ProposalFile proposal = open(site);
    return report(
        proposal,
        hashes.isEmpty() ? proposal.standings() : List.of(proposal.executedIn(hashes)),
        Optional.empty());
  }

  Verdict submit(Site site) {
    ProposalFile proposal = open(site);
    new SafeSigner(proposal).submit();
    context.show(
        new Sheet()
            .line(
                0,
                Sheet.Tone.GOOD,
                "It is in the Safe's queue, where its owners can sign and execute it."));
    return report(proposal, proposal.standings(), Optional.empty());
  }

  Verdict execute(Site site) {
    return send(
        site,
        "Execute",
        (file, observer) ->
            ProposalExecutor.execute(file, context.typed.has(Flag.REPEAT_CALLS), observer));
  }

  Verdict cancel(Site site) {
    return send(
        site, "Cancel", (file, observer) -> ProposalExecutor.cancel(file, nonce(), observer));
  }

  private Verdict send(
      Site site, String verb, BiFunction<ProposalFile, Observer, Optional<Path>> work) {
    ProposalFile proposal = open(site);
    ask(proposal.proposal(), Optional.of(site), verb + " this in " + site.file().name() + "?");
    Optional<Path> forSafe = context.resumable(() -> work.apply(proposal, context.progress()));
    return report(
        proposal,
        proposal.standings(),
        forSafe.map(
            batch ->
                NextStep.of(
                    "Only the Safe may "
                        + verb.toLowerCase(Locale.ROOT)
                        + " it. Have its owners sign this batch, and then execute that:",
                    NextStep.command(site.file(), "proposal", "sign", batch),
                    NextStep.command(site.file(), "proposal", "execute", batch))));
  }

  Verdict renew(Site site) {
    ProposalFile renewal = open(site, new Renewer(open(site)).renew());
    return report(renewal, renewal.standings(), Optional.empty());
  }

  private Verdict report(
      ProposalFile proposal, List<FiledProposal> standings, Optional<NextStep> instead) {
    EnvironmentFile environment = proposal.site().file();
    List<ProposalReport> reports =
        standings.stream().map(each -> new ProposalReport(environment, each)).toList();
    Sheet sheet = new Sheet().heading(proposal.file().toString());
    for (ProposalReport each : reports) {
      sheet.line(
          2, each.filed().isExecuted() ? Sheet.Tone.GOOD : Sheet.Tone.NOTICE, each.summary());
      each.signatures().forEach(line -> sheet.line(4, line));
    }
    List<NextStep> next =
        instead
            .map(List::of)
            .orElseGet(
                () -> reports.stream().flatMap(each -> each.next().stream()).distinct().toList());
    NextStep.addTo(
        sheet,
        next.isEmpty()
            ? List.of(
                NextStep.of(
                    "See what is left of the pipeline:", NextStep.command(environment, "status")))
            : next);
    context.show(sheet);
    ObjectNode json =
        Reports.strings(
            json().put("file", proposal.file().toString()), "signers", reports.get(0).signers());
    Reports.objects(json, "proposals", reports, ProposalReport::toJson);
    return Verdict.of(true, Reports.objects(json, "next", next, NextStep::toJson));
  }

  ObjectNode json() {
    return Reports.object().put("file", file().toString());
  }
}
