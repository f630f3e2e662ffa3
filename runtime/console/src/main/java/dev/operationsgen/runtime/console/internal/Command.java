package dev.operationsgen.runtime.console.internal;

import java.util.List;
import java.util.stream.Stream;

/** What the command line can do. */
@SuppressWarnings("ImmutableEnumChecker") // Its lists cannot be changed.
enum Command {
  INIT(
      "init",
      "",
      "Writes a POM, a pipeline and the environment 'local', where they are missing.",
      List.of(Flag.CLASS_PATH),
      "init"),
  CHECK(
      "check",
      "",
      "Finds every error in the pipeline and the environments, without a chain.",
      Flags.READING,
      "check",
      "check -e mainnet --var LIMIT=5e18"),
  LIST(
      "list",
      "",
      "Shows the steps, and the changesets and contracts on the class path.",
      Flags.READING,
      "list"),
  GRAPH(
      "graph",
      "",
      "Draws which steps depend on which.",
      Flags.with(Flags.READING, Flag.FORMAT),
      "graph",
      "graph --format mermaid"),
  STATUS(
      "status",
      "",
      "Shows how far each step is, and what to do next.",
      Flags.READING,
      "status -e testnet"),
  PLAN(
      "plan",
      "[STEP...]",
      "Runs what is not done on forks, and shows what would be sent.",
      Flags.with(Flags.RUNNING, Flag.FORMAT, Flag.EXIT_CODE),
      "plan -e testnet",
      "plan -e mainnet --format markdown > plan.md"),
  APPLY(
      "apply",
      "[STEP...]",
      "Shows the plan, asks, and sends it. Run it again to go on after any stop.",
      Flags.with(Flags.RUNNING, Flag.YES, Flag.NO_PLAN),
      "apply -e local",
      "apply 0002-vault -e testnet --env-file testnet.env",
      "apply -e testnet,mainnet --parallel 4 --yes"),
  TX_LIST(
      "tx list",
      "",
      "Shows the transactions whose outcome is unknown.",
      Flags.SITE,
      "tx list -e testnet"),
  TX_CANCEL(
      "tx cancel",
      "HASH",
      "Outbids such a transaction with an empty one.",
      Flags.with(Flags.SITE, Flag.YES),
      "tx cancel 0x5c50... -e testnet"),
  TX_ABANDON(
      "tx abandon",
      "HASH",
      "Gives one up whose nonce something else has used, so that it is signed anew.",
      Flags.with(Flags.SITE, Flag.YES),
      "tx abandon 0x5c50... -e testnet"),
  PROPOSAL_DESCRIBE(
      "proposal describe",
      "FILE",
      "Shows a proposal's calls, decoded, as Markdown.",
      Flags.with(Flags.SITE, Flag.NONCE),
      "proposal describe raise.json -e mainnet"),
  PROPOSAL_REHEARSE(
      "proposal rehearse",
      "FILE",
      "Makes a proposal's calls on forks.",
      Flags.SITE,
      "proposal rehearse raise.json -e mainnet"),
  PROPOSAL_SIGN(
      "proposal sign",
      "FILE",
      "Adds a signature to a proposal. The default key is the environment's.",
      Flags.with(Flags.SITE, Flag.KEY_ENV, Flag.KEYSTORE, Flag.PASSWORD_ENV, Flag.NONCE, Flag.YES),
      "proposal sign raise.json -e mainnet --keystore mine.json"),
  PROPOSAL_SUBMIT(
      "proposal submit",
      "FILE",
      "Queues a signed Safe batch in Safe's Transaction Service.",
      Flags.SITE,
      "proposal submit batch.json -e mainnet"),
  PROPOSAL_STATUS(
      "proposal status",
      "FILE",
      "Asks the chains how far a proposal is, who has signed and what is missing.",
      Flags.with(Flags.SITE, Flag.TX),
      "proposal status raise.json -e mainnet",
      "proposal status batch.json -e mainnet --tx 0x5c50..."),
  PROPOSAL_EXECUTE(
      "proposal execute",
      "FILE",
      "Sends a signed proposal, and after a timelock's delay its calls.",
      Flags.with(Flags.SITE, Flag.YES, Flag.REPEAT_CALLS),
      "proposal execute raise.json -e mainnet"),
  PROPOSAL_CANCEL(
      "proposal cancel",
      "FILE",
      "Cancels a signed Safe batch, or an operation in OpenZeppelin's timelock.",
      Flags.with(Flags.SITE, Flag.YES, Flag.NONCE),
      "proposal cancel upgrade.json -e mainnet"),
  PROPOSAL_RENEW(
      "proposal renew",
      "FILE",
      "Proposes anew what an expired or superseded proposal has not done.",
      Flags.SITE,
      "proposal renew raise.json -e mainnet"),
  CALL(
      "call",
      "CONTRACT.FUNCTION [ARGUMENT...]",
      "Makes one read. Arguments are written as in a pipeline.",
      Flags.with(Flags.READING, Flag.CHAIN, Flag.AT, Flag.QUALIFIER, Flag.CONTRACT_VERSION),
      "call Vault.owner",
      "call Vault.limitOf '${deployer}' -e testnet --chain sepolia"),
  ADDRESSES(
      "addresses",
      "",
      "Shows the datastore.",
      Flags.with(Flags.SITE, Flag.CHAIN),
      "addresses -e testnet"),
  VIEW(
      "view",
      "[CLASS]",
      "Writes a View to the environment's state.json.",
      Flags.SITE,
      "view com.example.VaultView -e testnet"),
  VERIFY(
      "verify",
      "[CONTRACT...]",
      "Publishes the source of deployed contracts at their chains' verifiers.",
      Flags.with(Flags.SITE, Flag.CHAIN, Flag.ARTIFACTS, Flag.ALL_SOURCES, Flag.YES),
      "verify -e mainnet",
      "verify Vault -e mainnet --artifacts ../contracts/out"),
  NODES(
      "nodes",
      "",
      "Shows the environment's Chainlink nodes, as the Job Distributor has them.",
      Flags.with(Flags.SITE, Flag.ALL, Flag.LABEL),
      "nodes -e testnet",
      "nodes -e testnet --all --label type=bootstrap"),
  JOBS(
      "jobs",
      "[NODE...]",
      "Shows the jobs of those nodes, each with its newest proposal.",
      Flags.with(Flags.SITE, Flag.ALL, Flag.LABEL),
      "jobs -e testnet"),
  SCHEMA(
      "schema",
      "[pipeline|environment]",
      "Prints a file's JSON Schema, for editors.",
      List.of(),
      "schema pipeline > pipeline.schema.json"),
  COMPLETION(
      "completion",
      "[bash|zsh]",
      "Prints a script for completion in bash and zsh.",
      List.of(),
      "completion > ~/.operations.sh");

  /** The flags that commands share. */
  private static final class Flags {
    static final List<Flag> SITE = List.of(Flag.ENV, Flag.ENV_FILE, Flag.CLASS_PATH, Flag.JSON);
    static final List<Flag> READING = with(SITE, Flag.VAR);
    static final List<Flag> RUNNING =
        with(READING, Flag.TAGS, Flag.SKIP_TAGS, Flag.PARALLEL, Flag.ALLOW_DIVERGENCE);

    static List<Flag> with(List<Flag> flags, Flag... more) {
      return Stream.concat(flags.stream(), Stream.of(more)).toList();
    }
  }

  final String name;
  final String operands;
  final String description;
  final List<Flag> flags;
  final List<String> examples;

  Command(String name, String operands, String description, List<Flag> flags, String... examples) {
    this.name = name;
    this.operands = operands;
    this.description = description;
    this.flags = flags;
    this.examples = List.of(examples);
  }

  List<String> words() {
    return List.of(name.split(" ", -1));
  }

  boolean takes(int count) {
    int least = operands.isEmpty() || operands.startsWith("[") ? 0 : 1;
    int most = operands.endsWith("...]") ? Integer.MAX_VALUE : operands.isEmpty() ? 0 : 1;
    return count >= least && count <= most;
  }
}
