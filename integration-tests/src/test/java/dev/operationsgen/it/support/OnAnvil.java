package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigInteger;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a fresh chain, with a vault that the deployer owns. */
public abstract class OnAnvil {
  protected static final Address OWNER = LocalChain.signer(0).address();
  protected static final Address ALICE = LocalChain.signer(1).address();
  protected static final Address BOB = LocalChain.signer(2).address();
  protected static final BigInteger TEN = BigInteger.TEN;

  protected LocalChain local;
  protected EvmChain chain;
  protected Vault vault;

  @BeforeEach
  final void startChain() {
    local = LocalChain.start();
    chain = local.chain();
    vault = Vault.deploy(chain, OWNER).send();
  }

  @AfterEach
  final void stopChain() {
    local.close();
  }

  protected final Vault vaultAsAlice() {
    return Vault.at(local.chain(LocalChain.signer(1)), vault.address());
  }

  protected final long nonce() {
    return nonce(chain, OWNER);
  }

  public static long nonce(EvmChain chain, Address account) {
    return Long.decode(chain.request("eth_getTransactionCount", account, "pending").asText());
  }

  protected static BigInteger big(long value) {
    return BigInteger.valueOf(value);
  }

  public static void eventually(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (!condition.call()) {
      assertWithMessage("the condition comes true")
          .that(System.nanoTime() - deadline)
          .isLessThan(0L);
      Thread.sleep(10);
    }
  }

  /** Returns what an action writes to standard error, which is where the tests' log goes. */
  protected static String logOf(Runnable action) {
    PrintStream original = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(original);
    }
    return log.toString(UTF_8);
  }
}
