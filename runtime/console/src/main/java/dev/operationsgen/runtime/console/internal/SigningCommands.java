package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.proposal.ProposalFile;
import dev.operationsgen.runtime.deployment.internal.proposal.SafeSigner;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.deployment.internal.status.FiledProposal;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.internal.Tracking;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/** What a signer does with a proposal's file, for which no environment is needed. */
record SigningCommands(Context context) {
  private ProposalCommands others() {
    return new ProposalCommands(context);
  }

  private Verdict atSiteIfAny(Function<Optional<Site>, Verdict> command) {
    if (!context.typed.has(Flag.ENV) && context.project.environments().size() != 1) {
      return command.apply(Optional.empty());
    }
    try (Site site = context.site()) {
      return command.apply(Optional.of(site));
    }
  }

  private Proposal read(Optional<Site> site) {
    return ProposalFile.read(others().file(), site.map(it -> it.file().chains()).orElse(List.of()));
  }

  private OptionalLong nonce() {
    return others().nonce();
  }

  private SafeSigner safeSigner(Optional<Site> site) {
    return new SafeSigner(
        others()
            .open(
                site.orElseThrow(
                    () ->
                        new UsageException(
                            "the Safe has to be asked for this batch, so choose an environment with -e"))));
  }

  Verdict describe() {
    return atSiteIfAny(
        site -> {
          Proposal proposal = read(site);
          Optional<SafeBatch> batch = FiledProposal.safeBatchOf(proposal);
          if (nonce().isPresent()) {
            proposal = SafeSigner.with(proposal, safeSigner(site).numbered(nonce()));
          } else if (site.isPresent() && batch.filter(it -> it.nonce().isEmpty()).isPresent()) {
            proposal = withLikelyNonce(proposal, site);
          }
          String markdown = others().description(proposal, site);
          context.showRaw(markdown);
          return Verdict.of(true, others().json().put("markdown", markdown));
        });
  }

  private Proposal withLikelyNonce(Proposal proposal, Optional<Site> site) {
    try {
      Proposal numbered =
          SafeSigner.with(proposal, safeSigner(site).numbered(OptionalLong.empty()));
      note(
          "The first signature fixes the nonce, and with it the hashes. These are for the next that is free.");
      return numbered;
    } catch (OperationException | IllegalArgumentException e) {
      note("It has no nonce yet, and so no hashes: " + e.getMessage());
      return proposal;
    }
  }

  private void note(String text) {
    context.terminal.note(new Sheet().message(0, Sheet.Tone.DIM, text));
  }

  Verdict sign() {
    return atSiteIfAny(
        site -> {
          Proposal proposal = read(site);
          Signer signer =
              proposal instanceof McmsProposal mcms && nonce().isEmpty()
                  ? sign(mcms, site)
                  : signForSafe(proposal, site);
          Proposal signed = read(site);
          List<Address> signers =
              signed instanceof McmsProposal mcms
                  ? mcms.signers()
                  : SafeSigner.batchOf(signed, others().file()).signers();
          Sheet sheet =
              new Sheet()
                  .line(
                      0,
                      Sheet.Tone.GOOD,
                      "Signed as "
                          + signer.address()
                          + ". It has "
                          + Sheet.count(signers.size(), "signature")
                          + ".");
          ObjectNode json = Reports.strings(others().json(), "signers", signers);
          FiledProposal.safeBatchOf(signed)
              .ifPresent(
                  batch -> {
                    sheet
                        .line(2, "nonce " + batch.nonce().orElseThrow())
                        .line(2, "hash " + batch.signingHash());
                    json.put("nonce", batch.nonce().orElseThrow())
                        .put("safeTxHash", batch.signingHash().toHex());
                  });
          context.show(sheet);
          return Verdict.of(true, json);
        });
  }

  private Signer sign(McmsProposal proposal, Optional<Site> site) {
    Signer signer = signer(site, proposal);
    others().ask(proposal, site, "Sign this as " + signer.address() + "?");
    proposal.sign(signer).save(others().file());
    return signer;
  }

  private Signer signForSafe(Proposal proposal, Optional<Site> site) {
    SafeBatch batch = SafeSigner.batchOf(proposal, others().file());
    Signer signer = signer(site, proposal);
    if (nonce().isPresent() || !((Tracking.Searched) Tracking.of(batch)).isReadyToSign()) {
      SafeSigner safe = safeSigner(site);
      safe.requireOwner(signer.address());
      batch = safe.numbered(nonce());
    }
    others().ask(SafeSigner.with(proposal, batch), site, "Sign this as " + signer.address() + "?");
    batch.sign(signer).save(others().file());
    return signer;
  }

  private Signer signer(Optional<Site> site, Proposal proposal) {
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
        .or(
            () ->
                site.flatMap(
                    it ->
                        it.file()
                            .chain(FiledProposal.chainsOf(proposal).get(0))
                            .flatMap(it::keyOf)))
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
}
