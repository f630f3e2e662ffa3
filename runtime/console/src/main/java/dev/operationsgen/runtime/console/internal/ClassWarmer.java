package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.anvil.DevAccounts;
import dev.operationsgen.runtime.evm.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Loads the classes that commands use, so that the launcher can archive them. */
public final class ClassWarmer {
  private static final Pattern USED =
      Pattern.compile(
          "(dev/operationsgen|picocli|okhttp3|okio|org/(slf4j|yaml|web3j/(crypto|rlp|utils))|com/(fasterxml|esaulpaugh))/.*\\.class");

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
      for (String command : List.of("init", "check", "status", "--help")) {
        new Dispatcher(project, Map.of(), Terminal.ofProcess()).run(List.of(command));
      }
      DevAccounts.signer(0).sign(Bytes.EMPTY.keccak256());
      new HttpTransport("http://127.0.0.1", Duration.ofSeconds(1)).close();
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
