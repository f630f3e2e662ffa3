package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.it.support.GatewayProgram;
import dev.operationsgen.it.support.OpenZeppelin;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.deployment.Pipeline;
import dev.operationsgen.runtime.deployment.StepStatus;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.deployment.offchain.Label;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.testing.LocalChain;
import dev.operationsgen.runtime.testing.LocalSolana;
import dev.operationsgen.runtime.testing.Task;
import dev.operationsgen.runtime.testing.TestRuntime;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles every Java snippet of the docs, runs every YAML snippet, and follows every local link.
 */
class DocsTest {
  private static final Pattern SNIPPET =
      Pattern.compile("(?ms)^```(java|yaml|xml|toml)\n(.*?)^```");

  /** What a snippet may take for granted. Its own variables hide these. */
  private static final String CONTEXT =
      """
      import dev.operationsgen.core.*;
      import dev.operationsgen.runtime.*;
      import dev.operationsgen.runtime.deployment.*;
      import dev.operationsgen.runtime.deployment.offchain.*;
      import dev.operationsgen.runtime.evm.*;
      import dev.operationsgen.runtime.jobs.*;
      import dev.operationsgen.runtime.proposals.*;
      import dev.operationsgen.runtime.solana.*;
      import dev.operationsgen.runtime.testing.*;
      import fixtures.v1_0_0.operations.token.Token;
      import fixtures.v1_0_0.operations.vault.Vault;
      import java.math.BigInteger;
      import java.nio.file.Path;
      import java.time.*;
      import java.util.*;
      import org.junit.jupiter.api.Test;
      import org.junit.jupiter.api.extension.RegisterExtension;
      import zeppelin.v1_0_0.operations.box.Box;
      import zeta.v1_0_0.operations.gateway.Gateway;
      import zeppelin.v2_0_0.operations.box_v2.BoxV2;
      import zeppelin.v5_7_0.operations.erc1967_proxy.ERC1967Proxy;

      abstract class %s {
        String rpcUrl, spareUrl, key, password, config;
        Address address, owner, alice, safe, multisig, timelock, callProxy;
        BigInteger wei;
        Path file, folder;
        EvmChain chain;
        Signer signer;
        Bundle bundle;
        Vault vault;
        Proposal proposal;
        Changeset<String> changeset;
        org.web3j.protocol.Web3jService web3jService;
        org.web3j.crypto.Credentials credentials;

        abstract PlannedFile plannedFile(ConfigNode entry, Path path);

        %s
      }
      """;

  @TempDir Path folder;

  private static List<Path> pages() throws IOException {
    return Stream.concat(
            Stream.of("README.md", "CONTRIBUTING.md").map(Project.ROOT::resolve),
            Project.files(Project.ROOT.resolve("docs")).stream())
        .toList();
  }

  private static List<String> snippets(String language) throws IOException {
    List<String> snippets = new ArrayList<>();
    for (Path page : pages()) {
      if (page.equals(TutorialTest.PAGE)) {
        continue;
      }
      SNIPPET
          .matcher(Files.readString(page))
          .results()
          .filter(found -> found.group(1).equals(language))
          .forEach(found -> snippets.add(found.group(2)));
    }
    assertThat(snippets).isNotEmpty();
    return snippets;
  }

  @Test
  void javaCompiles() throws Exception {
    List<Path> sources = new ArrayList<>();
    for (String snippet : snippets("java")) {
      String name = "Snippet" + sources.size();
      String member =
          snippet.matches("(?s)(public final )?class .*")
              ? snippet
              : "void run() throws Exception {\n" + snippet + "}";
      sources.add(Project.write(folder.resolve(name + ".java"), CONTEXT.formatted(name, member)));
    }
    Project.copy(OpenZeppelin.classes(), folder.resolve("classes"));
    Project.copy(GatewayProgram.compiled().classes(), folder.resolve("classes"));
    Compiled compiled = Compiled.of(List.of(), folder);
    compiled.add(sources);
    assertThat(compiled.load("Snippet0").getDeclaredMethod("run")).isNotNull();
  }

  static List<String> yaml() throws IOException {
    return snippets("yaml");
  }

  @ParameterizedTest
  @MethodSource("yaml")
  void yamlRuns(String snippet) throws Exception {
    if (snippet.startsWith("repos:")) {
      String hook =
          Document.read(Project.write(folder.resolve("hooks.yaml"), snippet))
              .root()
              .json()
              .at("/repos/0/hooks/0/id")
              .asText();
      assertThat(
              Document.read(Project.ROOT.resolve(".pre-commit-hooks.yaml"))
                  .root()
                  .json()
                  .at("/0/id")
                  .asText())
          .isEqualTo(hook);
    } else if (snippet.matches("(?s).*(family: solana|chains: sol).*")) {
      assertRunsOnSolana(snippet);
    } else if (snippet.startsWith("version: 1\n") && !snippet.contains("rpc_urls")) {
      assertPipelineRuns(snippet);
    } else if (snippet.contains("rpc_urls")) {
      Distributor distributor = Distributor.empty();
      distributor.addNodes(4);
      Files.copy(distributor.certificate, folder.resolve("jd-ca.pem"));
      Project.write(
          folder.resolve("environment.yaml"),
          snippet.replace("jd.example.com:443", distributor.tls));
      try (LocalChain sepolia = LocalChain.builder().chainId(11155111).start();
          StoredEnvironment stored =
              StoredEnvironment.load(
                  folder,
                  Map.of(
                      "SEPOLIA_URL",
                      sepolia.url(),
                      "DEPLOYER_KEY",
                      "11".repeat(32),
                      "JD_TOKEN",
                      "a"))) {
        assertThat(stored.environment().chains(EvmChain.class)).hasSize(1);
      }
    } else {
      Project.copy(Project.ROOT.resolve("testdata/evm/vault"), folder);
      Project.copy(Project.ROOT.resolve("testdata/evm/artifacts/solc"), folder.resolve("out"));
      Project.edit(folder.resolve("out/output.json"), "\"Meter.sol\"", "\"src/Meter.sol\"");
      Project.write(
          folder.resolve("teams/a.yaml"), "contracts: [{contract_name: Token, version: 1.0.0}]");
      assertThat(
              OperationsGen.generate(Project.write(folder.resolve(Project.CONFIG), snippet))
                  .files())
          .isNotEmpty();
    }
  }

  private void assertRunsOnSolana(String snippet) throws Exception {
    Project.copy(GatewayProgram.file("idl"), folder.resolve("target/idl"));
    Project.copy(GatewayProgram.file("lib"), folder.resolve("target/deploy"));
    Files.copy(GatewayProgram.keypair(), folder.resolve("target/deploy/gateway-keypair.json"));
    if (snippet.contains("chain_family")) {
      assertThat(
              OperationsGen.generate(Project.write(folder.resolve(Project.CONFIG), snippet))
                  .files())
          .hasSize(1);
    } else if (snippet.contains("steps:")) {
      Project.write(folder.resolve("pipeline.yaml"), snippet);
      Path environment = folder.resolve("environments/local");
      Project.write(
          environment.resolve("environment.yaml"),
          snippets("yaml").stream()
              .filter(each -> each.contains(" family: solana"))
              .findFirst()
              .orElseThrow());
      byte[] secret =
          ByteString.utf8("operations-gen local 0")
              .sha256()
              .concat(LocalSolana.keypair(0).publicKey().toBytes())
              .toByteArray();
      Project.write(
          environment.resolve("id.json"),
          IntStream.range(0, secret.length).mapToObj(i -> secret[i] & 0xff).toList().toString());
      try (LocalSolana local = LocalSolana.start();
          Pipeline pipeline =
              Pipeline.builder(folder, "local")
                  .environmentVariables(Map.of("SOLANA_URL", local.url()))
                  .classLoader(GatewayProgram.compiled().load("GatewayScript").getClassLoader())
                  .load()) {
        assertThat(pipeline.applyWithoutPlan().steps().values()).containsExactly(StepStatus.DONE);
      }
    }
  }

  private void assertPipelineRuns(String pipeline) throws Exception {
    String part = "version: 1\nsteps: [{id: part, calls: []}]";
    Project.write(folder.resolve("steps/a.yaml"), part);
    Project.write(folder.resolve("jar/com/example/governance.yaml"), part);
    Project.write(folder.resolve("jobs/feed.toml"), snippets("toml").get(0));
    Path file = Project.write(folder.resolve("pipeline.yaml"), pipeline);
    ClassLoader outer = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader jar =
            new URLClassLoader(
                new URL[] {
                  folder.resolve("jar").toUri().toURL(), OpenZeppelin.classes().toUri().toURL()
                },
                outer);
        TestRuntime runtime = TestRuntime.builder().start()) {
      runtime.distributor().addNode("a", Label.of("type", "plugin"));
      runtime.distributor().addBootstrapNode("boot", "localhost:6690");
      Thread.currentThread().setContextClassLoader(jar);
      assertThat(runtime.exec(Task.pipeline(file)).outputs()).isNotEmpty();
    } finally {
      Thread.currentThread().setContextClassLoader(outer);
    }
  }

  @Test
  void theReadmesPlanIsThatOfItsPipeline() throws IOException {
    String readme = Files.readString(Project.ROOT.resolve("README.md"));
    Project.write(
        folder.resolve("pipeline.yaml"),
        readme.replaceFirst("(?s).*```yaml\n(version: 1\nsteps.*?)```.*", "$1"));
    Project.write(
        folder.resolve("environments/local/environment.yaml"),
        "version: 1\nchains: [{name: anvil, chain_id: 31337, rpc_urls: ['${URL}'], key: {anvil_account: 0}}]");
    try (LocalChain local = LocalChain.start();
        Pipeline pipeline =
            Pipeline.builder(folder, "local")
                .environmentVariables(Map.of("URL", local.url()))
                .load()) {
      assertThat(pipeline.plan().toString().strip())
          .isEqualTo(readme.replaceFirst("(?s).*?```text\n(.*?)\n```.*", "$1"));
    }
  }

  @Test
  void xmlIsPartOfAnExampleThatIsBuilt() throws IOException {
    String pom = Files.readString(Project.ROOT.resolve("examples/quickstart/pom.xml"));
    String resolved =
        pom.replace(
            "${operations-gen.version}",
            pom.replaceAll("(?s).*<operations-gen.version>(.*?)<.*", "$1"));
    snippets("xml")
        .forEach(
            snippet ->
                assertThat(resolved.replaceAll("\\s", "")).contains(snippet.replaceAll("\\s", "")));
  }

  @Test
  void localLinksLeadSomewhere() throws IOException {
    for (Path page : pages()) {
      for (Matcher link =
              Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)").matcher(Files.readString(page));
          link.find(); ) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertWithMessage("%s in %s", link.group(), page).that(Files.exists(target)).isTrue();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("^#+ |[^\\w -]", "")
                                  .replace(' ', '-'))
                      .toList())
              .contains(link.group(2));
        }
      }
    }
  }
}
