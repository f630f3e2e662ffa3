package dev.operationsgen.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One deployment and 40 writes, as whole processes on a slow chain, beside forge script. */
final class SendingBenchmark {
  private static final int WRITES = 40;
  private static final int READS = 500;
  private static final Duration BLOCK_TIME = Duration.ofSeconds(2);
  private static final Duration LATENCY = Duration.ofMillis(50);

  /** The first of anvil's accounts, whose keys are public. */
  private static final String KEY =
      "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

  private final Path folder;

  SendingBenchmark(Path folder) {
    this.folder = folder;
  }

  void run() throws Exception {
    ForgeProject forge =
        ForgeProject.create(Files.createDirectory(folder.resolve("forge")), WRITES);
    System.out.printf("%-28s %6s %8s %14s%n", "", "Blocks", "Seconds", "HTTP requests");
    measure("forge script 1.7.1", url -> forge.script(url, KEY));
    measure("executeAll, journaled", url -> own(url, "together"));
    measure("a loop of execute, journaled", url -> own(url, "loop"));
    try (LocalChain local = LocalChain.start();
        SlowLink link = new SlowLink(local.url(), LATENCY);
        EvmChain chain = EvmChain.connect(link.url())) {
      Vault vault = Vault.at(chain, Vault.deploy(local.chain(), payee(1)).send().address());
      chain.callAll(IntStream.range(0, READS).mapToObj(i -> vault.limitOf(payee(i))).toList());
      System.out.printf(
          "%-28s %6s %8s %14d%n", "callAll of " + READS + " reads", "", "", link.requests());
    }
  }

  private Command own(String url, String way) {
    return Command.java(
        "-XX:TieredStopAtLevel=1",
        "-cp",
        Command.CLASS_PATH,
        SendingBenchmark.class.getName(),
        url,
        folder.resolve(way + ".journal"),
        way);
  }

  private static void measure(String name, Function<String, Command> script) throws Exception {
    try (LocalChain local = LocalChain.builder().blockTime(BLOCK_TIME).start();
        SlowLink link = new SlowLink(local.url(), LATENCY)) {
      long start = System.nanoTime();
      script.apply(link.url()).run();
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.printf(
          "%-28s %6d %8.1f %14d%n", name, span(local.chain()), seconds, link.requests());
    }
  }

  /**
   * Returns the number of blocks from the first transaction to the last, once all have succeeded.
   */
  private static long span(EvmChain chain) {
    List<Long> blocks = new ArrayList<>();
    for (long block = 0; block <= chain.blockNumber(); block++) {
      for (JsonNode receipt :
          chain.request("eth_getBlockReceipts", "0x" + Long.toHexString(block))) {
        if (receipt.path("status").asText().equals("0x1")) {
          blocks.add(block);
        }
      }
    }
    if (blocks.size() != WRITES + 1) {
      throw new IllegalStateException(blocks.size() + " transactions have succeeded");
    }
    return blocks.get(WRITES) - blocks.get(0) + 1;
  }

  private static Address payee(int number) {
    return Address.of("0x%040x".formatted(number));
  }

  /** Takes the URL, the journal and the way to send. */
  public static void main(String[] args) {
    Signer signer = Signer.fromPrivateKey(KEY);
    try (EvmChain chain = EvmChain.connect(args[0], signer);
        Bundle bundle = Bundle.journaled(Path.of(args[1]))) {
      Vault vault = Vault.at(chain, bundle.execute(Vault.deploy(chain, signer.address())).output());
      List<WriteCall<Void>> writes =
          IntStream.rangeClosed(1, WRITES)
              .mapToObj(i -> vault.setLimit(payee(i), BigInteger.valueOf(i)))
              .toList();
      if (args[2].equals("together")) {
        bundle.executeAll(writes);
      } else {
        writes.forEach(bundle::execute);
      }
    }
  }
}
