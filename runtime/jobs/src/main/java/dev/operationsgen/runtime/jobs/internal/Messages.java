package dev.operationsgen.runtime.jobs.internal;

import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.Job;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.deployment.offchain.LabelSelector;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The field numbers of the records that several methods share. */
final class Messages {
  private static final List<LabelSelector.Operator> OPERATORS =
      List.of(
          LabelSelector.Operator.EQ,
          LabelSelector.Operator.NOT_EQ,
          LabelSelector.Operator.IN,
          LabelSelector.Operator.NOT_IN,
          LabelSelector.Operator.EXIST,
          LabelSelector.Operator.NOT_EXIST);
  private static final List<JobProposal.Status> STATUSES =
      List.of(
          JobProposal.Status.UNKNOWN,
          JobProposal.Status.PROPOSED,
          JobProposal.Status.APPROVED,
          JobProposal.Status.REJECTED,
          JobProposal.Status.CANCELLED,
          JobProposal.Status.PENDING,
          JobProposal.Status.REVOKED);
  private static final List<JobProposal.Delivery> DELIVERIES =
      List.of(
          JobProposal.Delivery.UNKNOWN,
          JobProposal.Delivery.DELIVERED,
          JobProposal.Delivery.ACKNOWLEDGED,
          JobProposal.Delivery.FAILED);
  private static final List<String> FAMILIES =
      List.of("", "evm", "solana", "starknet", "aptos", "tron", "ton", "sui", "stellar", "canton");
  private static final List<String> PLUGINS =
      List.of("commit", "execute", "median", "mercury", "rebalancer");

  private Messages() {}

  static Wire.Out write(Label label) {
    return new Wire.Out().text(1, label.key()).texts(2, label.value().stream().toList());
  }

  static Wire.Out write(LabelSelector selector) {
    return new Wire.Out()
        .text(1, selector.key())
        .number(2, OPERATORS.indexOf(selector.operator()))
        .texts(
            3,
            selector.values().isEmpty() ? List.of() : List.of(String.join(",", selector.values())));
  }

  static Wire.Out write(ChainlinkNode.Filter filter) {
    return new Wire.Out()
        .texts(1, filter.ids())
        .number(2, filter.enabled().map(enabled -> enabled ? 1 : 2).orElse(0))
        .messages(3, filter.labels(), Messages::write)
        .texts(4, filter.publicKeys());
  }

  static Wire.Out write(Job.Filter filter) {
    return new Wire.Out()
        .texts(1, filter.ids())
        .texts(2, filter.nodeIds())
        .messages(3, filter.labels(), Messages::write)
        .texts(4, filter.uuids())
        .number(5, filter.deletedToo() ? 1 : 0);
  }

  private static List<Label> labels(Wire holder, int number) {
    return holder
        .messages(number)
        .filter(label -> !label.text(1).isEmpty())
        .map(label -> new Label(label.text(1), label.optionalText(2)))
        .toList();
  }

  static ChainlinkNode node(Wire node) {
    return new ChainlinkNode(
        node.id(1),
        node.text(2),
        node.text(3),
        node.flag(4),
        node.flag(5),
        labels(node, 6),
        node.messages(10).map(bundle -> bundle.text(1)).toList(),
        node.text(9),
        node.text(14));
  }

  /** Go writes its zero time, which is before 1970, where a record was never deleted. */
  static Job job(Wire job) {
    return new Job(
        job.id(1),
        job.text(2),
        job.text(3),
        job.texts(4),
        labels(job, 8),
        job.time(5),
        job.time(7).isAfter(Instant.EPOCH));
  }

  static JobProposal proposal(Wire proposal) {
    return new JobProposal(
        proposal.id(1),
        proposal.text(6),
        proposal.number(2),
        proposal.member(3, STATUSES).orElse(JobProposal.Status.UNKNOWN),
        proposal.member(4, DELIVERIES).orElse(JobProposal.Delivery.UNKNOWN),
        proposal.text(5),
        proposal.time(7));
  }

  static ChainConfig chainConfig(Wire config) {
    Wire chain = config.message(1);
    return new ChainConfig(
        config.text(8),
        chain.member(2, FAMILIES).orElse(Long.toString(chain.number(2))),
        chain.text(1),
        config.text(2),
        config.text(7),
        config.text(3),
        config.message(4).flag(1),
        ocr(config.message(5)),
        ocr(config.message(6)));
  }

  /** Both versions number the fields that they share alike. */
  private static Optional<ChainConfig.Ocr> ocr(Wire ocr) {
    Wire keys = ocr.message(4);
    Wire plugins = ocr.message(6);
    return !ocr.flag(1)
        ? Optional.empty()
        : Optional.of(
            new ChainConfig.Ocr(
                ocr.flag(2),
                ocr.message(3).text(1),
                ocr.text(5),
                keys.text(1),
                keys.text(2),
                keys.text(3),
                keys.text(4),
                keys.text(5),
                PLUGINS.stream().filter(name -> plugins.flag(PLUGINS.indexOf(name) + 1)).toList(),
                ocr.text(7)));
  }
}
