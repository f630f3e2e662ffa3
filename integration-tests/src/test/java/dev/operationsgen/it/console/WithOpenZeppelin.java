package dev.operationsgen.it.console;

import dev.operationsgen.it.support.OpenZeppelin;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.evm.Address;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** A project whose class path has OpenZeppelin's and Safe's contracts. */
abstract class WithOpenZeppelin extends OnChain {
  static final String FIRST_OWNERS_KEY =
      "0x4bbbf85ce3377467afe5d46f804f221813b2bb87f24d81f60f1fcdbf7cbf4356";
  static final String SECOND_OWNERS_KEY =
      "0xdbda1821b80551c9d65939329250298aa3472ba22feea921c0cf5d620ea67b97";

  private Path classes;

  @BeforeEach
  final void addClassesAndOwners() throws Exception {
    classes = OpenZeppelin.classes();
    variables.put("FIRST", FIRST_OWNERS_KEY);
    variables.put("SECOND", SECOND_OWNERS_KEY);
  }

  @Override
  Run operations(String... args) {
    return super.operations(
        Stream.concat(Stream.of(args), Stream.of("--class-path", classes.toString()))
            .toArray(String[]::new));
  }

  String call(String... words) {
    return operations(Stream.concat(Stream.of("call"), Stream.of(words)).toArray(String[]::new))
        .succeeded()
        .out()
        .strip();
  }

  Address addressOf(String type) {
    return Address.of(
        DataStore.load(folder.resolve("environments/local/datastore"))
            .addresses()
            .type(type)
            .one());
  }

  void addSteps(String yaml) throws IOException {
    Files.writeString(folder.resolve("pipeline.yaml"), yaml, StandardOpenOption.APPEND);
  }

  Run signAndExecute(String file) {
    operations("proposal", "sign", file, "--key-env", "FIRST").succeeded();
    operations("proposal", "sign", file, "--key-env", "SECOND").succeeded();
    return operations("proposal", "execute", file).succeeded();
  }

  static String fileOf(String step, String kind) {
    return "environments/local/proposals/" + step + "_" + kind + "_0.json";
  }
}
