package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.anvil.DevAccounts;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.Proposal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Loads the classes that commands use, so that the launcher can archive them. */
public final class ClassWarmer {
  private static final Pattern USED =
      Pattern.compile(
          "(dev/operationsgen|picocli|okhttp3|okio|org/(slf4j|yaml|web3j/(crypto|rlp|utils))|com/(fasterxml|esaulpaugh))/.*\\.class");

  private static final String PIPELINE =
      "version: 1\nvars: {A: 1e18}\nsteps: [{id: a, chains: all, for: ['${A}'], calls: []}]";
  private static final String PROPOSAL =
      """
      {"version": "v1", "kind": "TimelockProposal", "validUntil": 1, "action": "schedule",
       "chainMetadata": {"5009297550715157269": {"mcmAddress": "$"}},
       "timelockAddresses": {"5009297550715157269": "$"},
       "operations": [{"chainSelector": 5009297550715157269,
         "transactions": [{"to": "$", "data": "", "additionalFields": {}}]}]}
      """
          .replace("$", "0x" + "1".repeat(40));

  private ClassWarmer() {}

  public static void main(String[] args) throws IOException {
    try (ZipFile jar = new ZipFile(System.getProperty("java.class.path"))) {
      jar.stream()
          .map(ZipEntry::getName)
          .filter(USED.asMatchPredicate())
          .forEach(ClassWarmer::load);
    }
    // This brings the JDK's own classes for files, HTTP and signatures. No node is asked.
    Path project = Files.createTempDirectory("operations");
    try {
      Dispatcher commands = new Dispatcher(project, Map.of(), Terminal.ofProcess());
      commands.run(List.of("init"));
      Files.writeString(project.resolve("pipeline.yaml"), PIPELINE);
      try (Bundle bundle =
          Bundle.journaled(project.resolve("environments/local/journals/other.journal"))) {
        bundle.remember("proposal", Proposal.class, () -> McmsProposal.parse(PROPOSAL)).describe();
      }
      Stream.of("check", "status", "--help").forEach(command -> commands.run(List.of(command)));
      DevAccounts.signer(0).sign(Bytes.EMPTY.keccak256());
      Preloader.load();
    } finally {
      DurableFiles.deleteTree(project);
    }
  }

  private static void load(String entry) {
    try {
      Class.forName(
          entry.replace('/', '.').replaceFirst("\\.class$", ""),
          false,
          ClassWarmer.class.getClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      // It needs a library that we leave out, and so is never used.
    }
  }
}
