package dev.operationsgen.runtime.proposals;

import static dev.operationsgen.runtime.evm.internal.Printable.code;

import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.Transaction;
import java.util.Optional;

/** Markdown for signers. All text that is not ours stands in a code span, on one line. */
final class Description {
  private final KnownContracts known;
  private final StringBuilder out = new StringBuilder();

  Description(ContractType... contracts) {
    known = new KnownContracts(contracts);
  }

  String of(McmsProposal proposal) {
    TimelockProposal timelocked = proposal instanceof TimelockProposal it ? it : null;
    title(timelocked == null ? "MCMS proposal" : "Timelock proposal", proposal);
    if (timelocked != null) {
      fact(
          "Action",
          switch (timelocked.action()) {
            case SCHEDULE ->
                "schedule the batches, with a delay of " + GoDuration.format(timelocked.delay());
            case CANCEL -> "**cancel** the batches, so that none of their calls is made";
            case BYPASS -> "**bypass** the timelock's delay, and run the batches at once";
          });
      fact("Salt", code(timelocked.salt()));
    }
    fact("Valid until", proposal.validUntil().toString());
    fact("Root", code(proposal.root()));
    fact("Signing message", code(proposal.signingMessage()));
    fact("Signing hash", code(proposal.signingHash()));
    if (proposal.file.overridePreviousRoot()) {
      fact("**Overrides the previous root**", "its operations that have not run never will");
    }
    proposal
        .commitment()
        .metadata
        .forEach(
            (chain, metadata) ->
                fact(
                    "Chain " + chain,
                    "chain id "
                        + metadata.chainId()
                        + ", multisig "
                        + code(metadata.multiSig())
                        + ", operation count from "
                        + metadata.preOpCount()
                        + " to "
                        + metadata.postOpCount()));
    for (int i = 0; i < proposal.batches().size(); i++) {
      Batch batch = proposal.batches().get(i);
      heading(
          "## "
              + (timelocked == null ? "Operation " : "Batch ")
              + (i + 1)
              + ", on chain "
              + batch.chainSelector());
      if (timelocked != null) {
        out.append('\n');
        fact("Timelock", code(timelocked.timelock(batch.chainSelector())));
      }
      calls(batch);
    }
    return out.toString();
  }

  String of(SafeBatch batch) {
    title("Safe batch", batch);
    fact(
        "Chain " + batch.batches().get(0).chainSelector(),
        "chain id " + batch.chainId() + ", Safe " + code(batch.safe()));
    heading("## Calls");
    calls(batch.batches().get(0));
    return out.toString();
  }

  private void title(String kind, Proposal proposal) {
    out.append("# ").append(kind).append("\n\n");
    if (!proposal.description().isEmpty()) {
      fact("Its author says", code(proposal.description()));
    }
  }

  private void calls(Batch batch) {
    int number = 1;
    for (ProposedCall call : batch.calls()) {
      Transaction transaction = call.transaction();
      Optional<KnownContracts.Match> match = known.decode(call);
      String name =
          match
              .map(
                  found ->
                      code(
                          found.contract().typeAndVersion().type()
                              + "."
                              + found.call().function().name()))
              .orElse(transaction.data().size() == 0 ? "no calldata" : "**not decoded**");
      heading("### Call " + number++ + ": " + name + "\n");
      fact(
          "To",
          code(transaction.to())
              + (call.contractType().isEmpty()
                  ? ""
                  : ", which the author calls "
                      + code((call.contractType() + " " + call.contractVersion()).strip())));
      fact("Value", transaction.value() + " wei");
      match.ifPresent(
          found -> {
            fact("Function", code(found.call().function().signature()));
            found
                .call()
                .describeArguments()
                .forEach(
                    (argument, value) ->
                        out.append("  - ")
                            .append(code(argument))
                            .append(": ")
                            .append(code(value))
                            .append('\n'));
          });
      if (transaction.data().size() > 0 && match.filter(KnownContracts.Match::exact).isEmpty()) {
        fact(
            match.isPresent() ? "**The calldata holds more than these arguments**" : "Calldata",
            code(transaction.data()));
      }
    }
  }

  private void heading(String line) {
    out.append('\n').append(line).append('\n');
  }

  private void fact(String label, String value) {
    out.append("- ").append(label).append(": ").append(value).append('\n');
  }
}
