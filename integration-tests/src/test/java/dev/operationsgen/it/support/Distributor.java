package dev.operationsgen.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.jobs.JobDistributorClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A Job Distributor on grpc-js. One process serves all tests of a JVM, and ends with that. */
public final class Distributor {
  private static Distributor running;

  /** Made for 127.0.0.1. */
  public final Path certificate;

  /** Made for the same host, with another key. */
  public final Path otherCertificate;

  public final String plaintext;
  public final String tls;
  private final BufferedReader answers;
  private final Writer commands;

  private Distributor() throws Exception {
    Path folder = Npm.cached("distributor-certificates", Distributor::certify);
    certificate = folder.resolve("own.pem");
    otherCertificate = folder.resolve("other.pem");
    ProcessBuilder node =
        new ProcessBuilder(
            "node",
            Project.RESOURCES.resolve("distributor/server.js").toString(),
            folder.resolve("own.key").toString(),
            certificate.toString());
    Optional.ofNullable(System.getProperty("distributor.schema"))
        .ifPresent(words -> node.command().addAll(List.of(words.split(",", -1))));
    node.environment().put("NODE_PATH", Npm.installed(Npm.GRPC, Npm.PROTO_LOADER).toString());
    Process process = node.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(UTF_8);
    commands = process.outputWriter(UTF_8);
    JsonNode ports = Project.JSON.readTree(answers.readLine());
    plaintext = "127.0.0.1:" + ports.get("plaintext");
    tls = "127.0.0.1:" + ports.get("tls");
  }

  /** Returns it with nothing in it. */
  public static synchronized Distributor empty() throws Exception {
    if (running == null) {
      running = new Distributor();
    }
    running.ask("reset", "null");
    return running;
  }

  private static void certify(Path folder) throws IOException, InterruptedException {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    String password = "of-a-test";
    for (String name : List.of("own", "other")) {
      Run.of(
              folder,
              keytool,
              "-genkeypair",
              "-keystore",
              "store.p12",
              "-storepass",
              password,
              "-alias",
              name,
              "-keyalg",
              "EC",
              "-dname",
              "CN=" + name,
              "-ext",
              "san=ip:127.0.0.1",
              "-startdate",
              "-1d",
              "-validity",
              "36500")
          .succeeded();
      try {
        KeyStore store =
            KeyStore.getInstance(folder.resolve("store.p12").toFile(), password.toCharArray());
        Files.writeString(
            folder.resolve(name + ".pem"),
            pem("CERTIFICATE", store.getCertificate(name).getEncoded()));
        Files.writeString(
            folder.resolve(name + ".key"),
            pem("PRIVATE KEY", store.getKey(name, password.toCharArray()).getEncoded()));
      } catch (GeneralSecurityException e) {
        throw new IOException(e);
      }
    }
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
        .formatted(kind, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes));
  }

  /** Runs one of the server's commands. The argument is JSON with single quotes. */
  public synchronized JsonNode ask(String command, String argument) {
    return assertDoesNotThrow(
        () -> {
          commands
              .append(
                  "[\"" + command + "\", " + argument.replace('\'', '"').replace('\n', ' ') + "]\n")
              .flush();
          return Project.JSON.readTree(answers.readLine());
        });
  }

  /** Has the next call of a method go wrong, such as with {@code 'cut': true}. */
  public void fault(String method, String how) {
    ask("fault", "{'method': '^" + method + "$', " + how + "}");
  }

  public List<JsonNode> requests(String method) {
    return ask("requests", "null")
        .valueStream()
        .filter(each -> each.get("method").asText().matches(method))
        .toList();
  }

  /** Returns the number of revisions of each job, in the order in which the jobs were made. */
  public List<Integer> revisions() {
    return ask("state", "null")
        .get("jobs")
        .valueStream()
        .map(job -> job.get("proposal_ids").size())
        .toList();
  }

  public JobDistributor connect() {
    return JobDistributorClient.at(plaintext).plaintext().connect();
  }

  /** Registers nodes, whose ids are node_1 and so on. */
  public List<String> addNodes(int count) {
    try (JobDistributor client = connect()) {
      return IntStream.rangeClosed(1, count)
          .mapToObj(
              number ->
                  client
                      .registerNode(
                          "n" + number,
                          "key" + number,
                          Label.of("half", number % 2 == 0 ? "even" : "odd"))
                      .id())
          .toList();
    }
  }

  public static String spec(int number, String rest) {
    return "externalJobID = \"00000000-0000-4000-8000-%012x\"\n%s".formatted(number, rest);
  }
}
