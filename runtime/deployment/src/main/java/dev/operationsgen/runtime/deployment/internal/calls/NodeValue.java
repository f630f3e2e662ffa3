package dev.operationsgen.runtime.deployment.internal.calls;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.offchain.ChainlinkNode;
import dev.operationsgen.runtime.deployment.offchain.NodeSet;
import dev.operationsgen.runtime.internal.Printable;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What {@code ${node.*}} can put into a spec. */
enum NodeValue {
  ID,
  NAME,
  PEER_ID,
  KEY_BUNDLE_ID,
  TRANSMITTER,
  /** Those of all the environment's nodes. */
  BOOTSTRAPPERS;

  static NodeValue named(String name, boolean hasChain) {
    List<String> names = Stream.of(values()).map(NodeValue::toString).toList();
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "a node has no '" + name + "'" + Spelling.hint(name, names, "values of a node"));
    }
    NodeValue value = values()[names.indexOf(name)];
    if (value.needsChain() && !hasChain) {
      throw new IllegalArgumentException(
          "a node's " + name + " needs one chain; give the step 'chains'");
    }
    return value;
  }

  boolean isList() {
    return this == BOOTSTRAPPERS;
  }

  boolean needsChain() {
    return this == KEY_BUNDLE_ID || this == TRANSMITTER;
  }

  List<String> of(
      ChainlinkNode node,
      Function<List<String>, NodeSet> summaries,
      List<String> all,
      ChainSelector chain) {
    Supplier<NodeSet.Member> member = () -> summaries.apply(List.of(node.id())).members().get(0);
    List<String> values =
        switch (this) {
          case ID -> List.of(node.id());
          case NAME -> List.of(node.name());
          case PEER_ID -> List.of(member.get().peerId());
          case KEY_BUNDLE_ID -> List.of(member.get().on(chain).keyBundleId());
          case TRANSMITTER -> List.of(member.get().on(chain).transmitter());
          case BOOTSTRAPPERS -> summaries.apply(all).bootstrappers();
        };
    if (values.isEmpty() || values.contains("")) {
      throw new IllegalArgumentException(
          isList()
              ? "none of the environment's nodes is a bootstrap node"
              : "node " + Printable.of(node.id()) + " has reported no " + this);
    }
    return values;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
