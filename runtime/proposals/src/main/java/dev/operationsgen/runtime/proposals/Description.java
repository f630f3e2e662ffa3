package dev.operationsgen.runtime.proposals;

import static dev.operationsgen.runtime.internal.Printable.code;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.proposals.internal.MultiSend;
import dev.operationsgen.runtime.proposals.internal.NamedCall;
import dev.operationsgen.runtime.proposals.internal.SafeTransaction;

/** Markdown for signers. All text that is not ours stands in a code span, on one line. */
final class Description {
  private final KnownContracts known;
  private final StringBuilder out = new StringBuilder();

  Description(KnownContracts known) {
    this.known = known;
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
    chain(batch.file);
    return signing(batch).callsOf(batch);
  }

  String of(TimelockOperation operation) {
    title("Timelock operation", operation);
    chain(operation.file);
    fact("Timelock", named(operation.file.chain(), operation.timelock()));
    fact(
        "Action",
        operation.safeBatch().map(safe -> "the Safe").orElse(code(operation.proposer()))
            + " calls `scheduleBatch` with these calls, and a delay of "
            + GoDuration.format(operation.delay()));
    fact("Operation id", code(operation.id()));
    fact("Salt", code(operation.scheduled.salt()));
    fact("Predecessor", code(operation.scheduled.predecessor()));
    operation.safeBatch().ifPresent(this::signing);
    return callsOf(operation);
  }

  private void chain(BuilderFile file) {
    fact(
        "Chain " + file.chain(),
        "chain id " + file.chainId() + file.safe().map(safe -> ", Safe " + code(safe)).orElse(""));
  }

  private Description signing(SafeBatch batch) {
    if (batch.nonce().isEmpty()) {
      return this;
    }
    SafeTransaction transaction = batch.transaction();
    Address to = transaction.call().to();
    heading("## What a wallet shows\n");
    fact("Nonce", Long.toString(batch.nonce().orElseThrow()));
    fact(
        "To",
        code(to)
            + (!transaction.isDelegated()
                ? ", as a call (operation 0)"
                : MultiSend.isPublished(to)
                    ? ", Safe's MultiSendCallOnly, as a delegate call (operation 1)"
                    : ", as a delegate call (operation 1). **This is not an address that Safe has published**, so check its code"));
    fact("Domain hash", code(batch.domainHash()));
    fact("Message hash", code(batch.messageHash()));
    fact("Safe transaction hash", code(batch.signingHash()));
    return this;
  }

  private String callsOf(Proposal proposal) {
    heading("## Calls");
    calls(proposal.batches().get(0));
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
      String note = (call.contractType() + " " + call.contractVersion()).strip();
      call(
          batch.chainSelector(),
          known.name(batch.chainSelector(), call),
          Integer.toString(number++),
          call.contractType().isEmpty() ? "" : note);
    }
  }

  private void call(ChainSelector chain, NamedCall call, String number, String note) {
    Transaction transaction = call.transaction();
    String name =
        call.isDecoded()
            ? code(call.function())
            : transaction.data().size() == 0 ? "no calldata" : "**not decoded**";
    heading((number.contains(".") ? "####" : "###") + " Call " + number + ": " + name + "\n");
    if (!call.remark().isEmpty()) {
      out.append("- **It ").append(call.remark()).append("**\n");
    }
    fact(
        "To",
        named(chain, transaction.to())
            + (note.isEmpty() ? "" : ", which the author calls " + code(note)));
    fact("Value", transaction.value() + " wei");
    if (call.isDecoded()) {
      fact("Function", code(call.signature()));
      call.arguments()
          .forEach(
              (argument, value) ->
                  out.append("  - ")
                      .append(code(argument))
                      .append(": ")
                      .append(argument(chain, value))
                      .append('\n'));
    }
    if (!call.isExact()) {
      fact(
          call.isDecoded() ? "**The calldata holds more than these arguments**" : "Calldata",
          code(transaction.data()));
    }
    if (!call.inner().isEmpty()) {
      fact(
          "Inside it",
          call.inner().size() == 1
              ? "call " + number + ".1"
              : "calls " + number + ".1 to " + number + "." + call.inner().size());
    }
    for (int i = 0; i < call.inner().size(); i++) {
      call(chain, call.inner().get(i), number + "." + (i + 1), "");
    }
  }

  private String argument(ChainSelector chain, String value) {
    return value.matches("0x\\p{XDigit}{40}") && !known.at(chain, Address.of(value)).isEmpty()
        ? named(chain, Address.of(value))
        : code(value);
  }

  private String named(ChainSelector chain, Address address) {
    return code(address)
        + known.at(chain, address).stream()
            .findFirst()
            .map(
                ref ->
                    ", the datastore's "
                        + code(
                            ref.typeAndVersion()
                                + (ref.qualifier().isEmpty() ? "" : " '" + ref.qualifier() + "'")))
            .orElse("");
  }

  private void heading(String line) {
    out.append('\n').append(line).append('\n');
  }

  private void fact(String label, String value) {
    out.append("- ").append(label).append(": ").append(value).append('\n');
  }
}
