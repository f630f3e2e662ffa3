package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;

/** An option of the command line. None takes a key or a password. */
enum Flag {
  ENV("--env", "ENV", "The environment; not needed if there is only one.", "-e", "--environment"),
  VAR("--var", "NAME=value", "Sets a variable of the pipeline."),
  ENV_FILE("--env-file", "FILE", "Reads keys and URLs from lines of NAME=value."),
  CLASS_PATH(
      "--class-path",
      "PATH",
      "The generated code and changesets. With it nothing is compiled.",
      "-cp"),
  JSON("--json", "", "Prints the result as one JSON object."),
  TAGS("--tags", "TAG", "Only the steps with these tags, and what they depend on."),
  SKIP_TAGS(
      "--skip-tags", "TAG", "Leaves out the steps with these tags, and what depends on them."),
  ALLOW_DIVERGENCE(
      "--allow-divergence", "STEP", "Lets a step write although it no longer matches its journal."),
  FORMAT("--format", "FORMAT", "text, or markdown for a plan and mermaid for the graph."),
  EXIT_CODE("--exit-code", "", "Exits with 3 if there is something to do."),
  YES("--yes", "", "Does not ask. It is needed where there is no terminal.", "-y"),
  NO_PLAN("--no-plan", "", "Applies without a plan, where no fork can be had."),
  PARALLEL("--parallel", "N", "Runs up to N independent steps at once, on different chains."),
  CHAIN("--chain", "CHAIN", "A chain's name, id or selector."),
  AT("--at", "ADDRESS", "The contract, if it is not the datastore's only one."),
  QUALIFIER("--qualifier", "TEXT", "Chooses among the datastore's contracts of one type."),
  CONTRACT_VERSION("--contract-version", "VERSION", "Chooses among the generated versions."),
  KEY_ENV("--key-env", "NAME", "The environment variable that holds the signer's key."),
  KEYSTORE("--keystore", "FILE", "The signer's keystore, whose password is asked for."),
  PASSWORD_ENV("--password-env", "NAME", "The environment variable that holds that password."),
  TX("--tx", "HASH", "A transaction that has executed a Safe batch; it is checked and noted."),
  NONCE("--nonce", "N", "The Safe's nonce for a batch. The default is the next that is free."),
  REPEAT_CALLS(
      "--repeat-calls", "", "Executes a Safe batch although the Safe has made equal calls."),
  ARTIFACTS(
      "--artifacts",
      "PATH",
      "The compiler's output. The default is out, artifacts and the generator's artifacts_path."),
  ALL_SOURCES(
      "--all-sources", "", "Also publishes the files of a build that a contract does not import."),
  ALL("--all", "", "Also the nodes that the environment does not list, and deleted jobs."),
  LABEL("--label", "KEY[=VALUE]", "Only those with this label."),
  HELP("--help", "", "Prints this help.", "-h", "-help"),
  VERSION("--version", "", "Prints the version.", "-version");

  final String word;
  private final String label;
  private final String description;
  private final String aliases;

  Flag(String word, String label, String description, String... aliases) {
    this.word = word;
    this.label = label;
    this.description = description;
    this.aliases = String.join(" ", aliases);
  }

  boolean takesValue() {
    return !label.isEmpty();
  }

  List<String> names() {
    return List.of((aliases + " " + word).strip().split(" ", -1));
  }

  OptionSpec spec() {
    OptionSpec.Builder option = OptionSpec.builder(names().toArray(String[]::new));
    return takesValue()
        ? option.type(List.class).auxiliaryTypes(String.class).build()
        : option.type(boolean.class).arity("0").build();
  }

  void addTo(Sheet help) {
    String shortest = names().get(0).length() == 2 ? names().get(0) + ", " : "";
    help.line(2, (shortest + word + " " + label).strip()).line(6, Sheet.Tone.DIM, description);
  }
}
