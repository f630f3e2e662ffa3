package dev.operationsgen.it.journal;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.BehindProxy;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RpcException;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Credentials;

class SecretsTest extends BehindProxy {
  private static final String KEY =
      "59c6995e998f97a5a0044966f0945389dc9e86dae88c7a8412f4603b6b78690d";

  /**
   * Prints all that it can of a chain, its failures and its reports. The arguments are the URL and
   * the journal.
   */
  public static final class Talkative {
    private Talkative() {}

    public static void main(String[] args) {
      Signer signer = Signer.fromPrivateKey(KEY);
      Operation<String, Object, Void> careless =
          Operation.of("careless", "1.0.0", "", Void.class, (bundle, none, input) -> null);
      try (EvmChain chain =
              EvmChain.builder().url(args[0]).signer(signer).options(IMPATIENT).connect();
          Bundle bundle = Bundle.journaled(Path.of(args[1]))) {
        List<Runnable> attempts =
            new ArrayList<>(
                Collections.nCopies(3, () -> bundle.execute(Token.deploy(chain, "T", TEN))));
        Stream.of(signer, chain, Credentials.create(KEY))
            .forEach(
                secret ->
                    attempts.add(() -> bundle.execute(careless.bind("", Map.of("held", secret)))));
        attempts.add(() -> EvmChain.connect(args[0].replace("http", "wss")));
        attempts.add(() -> Address.of(KEY));
        for (Runnable attempt : attempts) {
          try {
            attempt.run();
          } catch (RuntimeException e) {
            e.printStackTrace(System.out);
          }
        }
        System.out.println(signer + " " + chain + Report.toJson(bundle.reports()));
      }
    }
  }

  @Test
  void aForkDoesNotRepeatTheUrlOfItsOrigin() {
    try (LocalChain fork = LocalChain.builder().fork(proxy.url() + "/?apikey=s3cret").start()) {
      proxy.set(call -> Reply.DROP);
      RpcException error =
          assertThrows(
              RpcException.class,
              () -> fork.chain().request("eth_getBalance", Address.of("44".repeat(20)), "latest"));
      assertThat(error).hasMessageThat().contains("http://***");
      assertThat(error).hasMessageThat().doesNotContain("s3cret");
    }
  }

  @Test
  void aChainThatIsRefusedAsAnInputGoesAmongTheDependencies() {
    Operation<String, EvmChain, Void> asInput =
        Operation.of("add", "1.0.0", "", Void.class, (bundle, none, on) -> add(bundle, on));
    Operation<EvmChain, String, Void> asDependency =
        Operation.of("add", "1.0.0", "", Void.class, (bundle, on, none) -> add(bundle, on));

    assertThat(
            assertThrows(
                UnrecoverableException.class,
                () -> run(bundle -> bundle.execute(asInput.bind("", chain)))))
        .hasMessageThat()
        .contains("pass it among the dependencies");
    for (int i = 0; i < 2; i++) {
      run(bundle -> bundle.execute(asDependency.bind(chain, "")));
    }

    assertThat(count()).isEqualTo(1);
  }

  private Void add(Bundle bundle, EvmChain on) {
    bundle.execute(Vault.at(on, vault.address()).add());
    return null;
  }

  @Test
  void noKeyAndNoCredentialReachesALogExceptionReportOrJournal() throws Exception {
    String url =
        proxy.url().replace("//", "//s3cretUser:s3cretPassword@")
            + "/v3/s3cretPath?apikey=s3cretQuery";
    String basic = Base64.getEncoder().encodeToString("s3cretUser:s3cretPassword".getBytes(UTF_8));
    AtomicInteger estimates = new AtomicInteger();
    proxy.set(
        call -> {
          String echo = url + " " + call.exchange().getRequestHeaders().getFirst("Authorization");
          if (call.is("eth_estimateGas") && estimates.incrementAndGet() < 3) {
            return estimates.get() == 1
                ? call.error(-32000, "no plan for " + echo)
                : new Reply(401, echo);
          }
          return call.is(SEND)
              ? new Reply(503, call.error(-32000, "down: " + echo).body())
              : call.forward();
        });

    Run run =
        Run.of(
                Run.main(
                    Talkative.class,
                    List.of("-Dorg.slf4j.simpleLogger.defaultLogLevel=trace"),
                    url,
                    journal().toString()))
            .succeeded();
    String all = run.out() + run.err() + Files.readString(journal());

    assertThat(all)
        .containsMatch("(?s)no plan for.*HTTP 401.*OutcomeUnknownException.*holds a key");
    for (String secret : List.of("s3cret", basic, KEY, new BigInteger(KEY, 16).toString())) {
      assertThat(all).doesNotContain(secret);
    }
  }
}
