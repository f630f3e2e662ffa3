package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Child;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.GatewayProgram;
import dev.operationsgen.it.support.Slow;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.testing.LocalSolana;
import java.math.BigInteger;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills a real program's deployment and its deposits, at requests that have or have not reached the
 * node.
 */
class GatewayCrashTest {
  /** What the program adds to each deposit. */
  private static final long DEPOSIT_FEE = 2_000_000;

  @TempDir Path folder;

  @Slow
  @Test
  void killedFiftyTimes() throws Exception {
    assertEachAmountArrivesOnce(12, 38);
  }

  private void assertEachAmountArrivesOnce(int inUpload, int later) throws Exception {
    // Each amount stands twice, and has a digit of its own in base 3.
    List<Long> amounts =
        IntStream.range(0, 2 * (later / 2 + 2))
            .mapToObj(i -> BigInteger.valueOf(3).pow(i / 2).longValue())
            .toList();
    Random random = new Random(later);
    try (LocalSolana local = LocalSolana.start();
        FaultyProxy proxy = new FaultyProxy(local.url())) {
      String[] args =
          Stream.concat(
                  Stream.of(proxy.url(), folder.resolve("run.journal"), GatewayProgram.keypair()),
                  amounts.stream())
              .map(Object::toString)
              .toArray(String[]::new);
      for (int kill = 0; kill < inUpload + later; kill++) {
        killOnce(proxy, args, kill < inUpload, random);
        local.chain().request("litesvm_mine", random.nextInt(3) == 0 ? 200 : 1);
      }
      proxy.heal();
      GatewayProgram.compiled()
          .load("GatewayScript")
          .getMethod("main", String[].class)
          .invoke(null, (Object) args);

      PublicKey pda =
          Keypair.fromFile(GatewayProgram.keypair())
              .publicKey()
              .derive(ByteString.utf8("meta"))
              .address();
      int size =
          local
              .chain()
              .request("getAccountInfo", pda.toString())
              .at("/value/data/0")
              .binaryValue()
              .length;
      long rent = local.chain().request("getMinimumBalanceForRentExemption", size).asLong();
      assertThat(local.chain().balanceOf(pda) - rent)
          .isEqualTo(amounts.stream().mapToLong(amount -> amount + DEPOSIT_FEE).sum());
    }
  }

  /**
   * Behind the upload, it dies at a transaction that is no write to the buffer, or at one of the
   * two requests after that.
   */
  private void killOnce(FaultyProxy proxy, String[] args, boolean isInUpload, Random random)
      throws Exception {
    CompletableFuture<Child> running = new CompletableFuture<>();
    AtomicInteger left =
        new AtomicInteger(isInUpload ? 2 + random.nextInt(30) : 1 + random.nextInt(3));
    AtomicBoolean counts = new AtomicBoolean(isInUpload);
    boolean arrives = random.nextBoolean();
    proxy.set(
        call -> {
          if (call.is("sendTransaction") && call.param(0).asText().length() < 800) {
            counts.set(true);
          }
          if (!counts.get() || left.decrementAndGet() != 0) {
            return call.forward();
          }
          running.join().kill();
          return arrives ? call.forwardAndDrop() : FaultyProxy.Reply.DROP;
        });
    String[] withClasses =
        Stream.concat(Stream.of(GatewayProgram.compiled().classes().toString()), Stream.of(args))
            .toArray(String[]::new);
    try (Child child = new Child(folder, GatewayCrashTest.class, withClasses)) {
      running.complete(child);
      assertThat(child.awaitKilled()).isTrue();
    }
  }

  public static void main(String[] args) throws Exception {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {Path.of(args[0]).toUri().toURL()})) {
      loader
          .loadClass("GatewayScript")
          .getMethod("main", String[].class)
          .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
    }
  }
}
