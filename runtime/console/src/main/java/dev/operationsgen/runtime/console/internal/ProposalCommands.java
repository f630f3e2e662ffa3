package dev.operationsgen.runtime.console.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.EnvironmentFile;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.report.NextStep;
import dev.operationsgen.runtime.deployment.internal.report.ProposalReport;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.run.ProposalFile;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The {@code proposal} commands. A signer can describe and sign with no environment at all. */
record ProposalCommands(Context context) {
  private Path file() {
    return context.path(context.typed.operands().get(0));
  }

  private Optional<Site> siteIfAny() {
    return context.typed.has(Flag.ENV) || context.project.environments().size() == 1
        ? Optional.of(context.site())
        : Optional.empty();
  }

  private Proposal read(Optional<Site> site) {
    return ProposalFile.read(file(), site.map(it -> it.file().chains()).orElse(List.of()));
  }

  /** The pipeline says which proposals are withdrawn, but need not be free of errors for this. */
  private ProposalFile open(Site site) {
    Problems problems = new Problems();
    return ProposalFile.of(
        site,
        file(),
        problems.attempt(() -> context.project.outline(context.environment(), problems)));
  }

  private String description(Proposal proposal) {
    return proposal.describe(context.project.contracts().types());
  }

  Verdict describe() {
    String markdown = description(read(siteIfAny()));
    context.showRaw(markdown);
    return Verdict.of(true, json().put("markdown", markdown));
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

  Verdict sign() {
    Optional<Site> site = siteIfAny();
    McmsProposal proposal = ProposalFile.asMcms(read(site), file());
    Signer signer = signer(site, proposal);
    ask(proposal, "Sign this as " + signer.address() + "?");
    proposal.sign(signer).save(file());
    List<Address> signers = ProposalFile.asMcms(read(site), file()).signers();
    context.show(
        new Sheet()
            .line(
                0,
                Sheet.Tone.GOOD,
                "Signed as "
                    + signer.address()
                    + ". It has "
                    + Sheet.count(signers.size(), "signature")
                    + "."));
    return Verdict.of(true, Reports.strings(json(), "signers", signers));
  }

  private void ask(Proposal proposal, String question) {
    if (context.terminal.person().isPresent() && !context.typed.has(Flag.YES)) {
      Sheet sheet = new Sheet();
      description(proposal)
          .lines()
          .forEach(line -> sheet.line(line.length() - line.stripLeading().length(), line.strip()));
      context.tell(sheet.gap());
      context.askIfPossible(question);
    }
  }

  private Signer signer(Optional<Site> site, McmsProposal proposal) {
    Optional<String> keystore = context.typed.one(Flag.KEYSTORE);
    if (context.typed.has(Flag.KEY_ENV) && keystore.isPresent()) {
      throw new UsageException("give either --key-env or --keystore");
    } else if (keystore.isPresent()) {
      Path path = context.path(keystore.get());
      if (!Files.isRegularFile(path)) {
        throw new UsageException("--keystore names no file");
      }
      String password =
          variable(Flag.PASSWORD_ENV)
              .or(() -> context.project.secrets().passwords().apply(path))
              .orElseThrow(
                  () ->
                      new UsageException(
                          "without a terminal to ask in, --keystore needs --password-env"));
      return Signer.fromKeystore(path, password);
    }
    return variable(Flag.KEY_ENV)
        .map(Signer::fromPrivateKey)
        .or(() -> site.flatMap(it -> it.file().chain(proposal.chains().get(0)).flatMap(it::keyOf)))
        .orElseThrow(
            () -> new UsageException("say whose signature it is, with --keystore or --key-env"));
  }

  private Optional<String> variable(Flag flag) {
    // The name is not quoted, since it may be the secret itself.
    return context
        .typed
        .one(flag)
        .map(
            name ->
                Optional.ofNullable(context.project.secrets().variables().get(name))
                    .orElseThrow(
                        () ->
                            new UsageException(
                                flag.word
                                    + " must name an environment variable that is set, and never hold its value")));
  }

  Verdict status(Site site) {
    ProposalFile proposal = open(site);
    List<String> hashes = context.typed.listed(Flag.TX);
    return report(
        proposal, hashes.isEmpty() ? proposal.standings() : List.of(proposal.executedIn(hashes)));
  }

  Verdict execute(Site site) {
    ProposalFile proposal = open(site);
    ask(
        ProposalFile.asMcms(proposal.proposal(), file()),
        "Execute this in " + site.file().name() + "?");
    return report(
        proposal,
        context.resumable(
            () -> {
              proposal.execute(context.progress());
              return proposal.standings();
            }));
  }

  private Verdict report(ProposalFile proposal, List<FiledProposal> standings) {
    EnvironmentFile environment = proposal.site().file();
    List<ProposalReport> reports =
        standings.stream().map(each -> new ProposalReport(environment, each.at(file()))).toList();
    List<Address> signers =
        proposal.proposal() instanceof McmsProposal mcms ? mcms.signers() : List.of();
    Sheet sheet = new Sheet().heading(file().toString());
    reports.forEach(
        each ->
            sheet.line(
                2,
                each.filed().isExecuted() ? Sheet.Tone.GOOD : Sheet.Tone.NOTICE,
                each.summary()));
    signers.forEach(signer -> sheet.line(2, "signed by " + signer));
    List<NextStep> next =
        reports.stream().flatMap(each -> each.next().stream()).distinct().toList();
    NextStep.addTo(
        sheet,
        next.isEmpty()
            ? List.of(
                NextStep.of(
                    "See what is left of the pipeline:", NextStep.command(environment, "status")))
            : next);
    context.show(sheet);
    ObjectNode json =
        Reports.objects(
            Reports.strings(json(), "signers", signers),
            "proposals",
            reports,
            ProposalReport::toJson);
    return Verdict.of(true, Reports.objects(json, "next", next, NextStep::toJson));
  }

  private ObjectNode json() {
    return Reports.object().put("file", file().toString());
  }
}
