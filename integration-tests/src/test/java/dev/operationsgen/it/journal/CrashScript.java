package dev.operationsgen.it.journal;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.WriteOutput;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The script that {@link CrashTest} kills. Its arguments are the URL, the journal, and after how
 * many signatures to stall.
 */
public final class CrashScript {
  static final int ROUNDS = 8;
  static final long TRANSACTIONS = 2 + ROUNDS * 10;
  static final String STALLED = "signed, and stalling";
  static final Address ALICE = Address.of("0x" + "11".repeat(20));

  private static final Sequence<Vault, Integer, WriteOutput> ROUND =
      Sequence.of(
          "round",
          "1.0.0",
          "",
          WriteOutput.class,
          (bundle, vault, round) -> {
            bundle.execute(vault.add());
            return bundle.execute(vault.deposit().withValue(BigInteger.ONE)).output();
          });

  private CrashScript() {}

  public static void main(String[] args) {
    SendOptions options =
        SendOptions.defaults()
            .withFeeCap(BigInteger.TEN.pow(12))
            .withBumpAfter(Duration.ofMillis(400));
    try (EvmChain chain =
            EvmChain.builder()
                .url(args[0])
                .signer(stalling(Integer.parseInt(args[2])))
                .options(options)
                .connect();
        Bundle bundle = Bundle.journaled(Path.of(args[1]))) {
      run(bundle, chain);
      System.out.println("unresolved: " + bundle.unresolved());
    }
  }

  static void run(Bundle bundle, EvmChain chain) {
    Token token =
        Token.at(
            chain, bundle.execute(Token.deploy(chain, "T", BigInteger.valueOf(1000))).output());
    Vault vault =
        Vault.at(
            chain,
            bundle.execute(Vault.deploy(chain, chain.signerAddress().orElseThrow())).output());
    for (int round = 0; round < ROUNDS; round++) {
      Step<WriteOutput> transfer = token.transfer(ALICE, BigInteger.ONE);
      bundle.executeAll(List.of(transfer, transfer, transfer));
      bundle.execute(transfer);
      BigInteger balance = bundle.execute(token.balanceOf(ALICE)).output();
      bundle.execute(vault.setLimit(ALICE, balance));
      try {
        bundle.execute(vault.withdraw(BigInteger.TEN));
      } catch (RevertException e) {
        bundle.execute(vault.add());
      }
      bundle.executeAll(List.of(transfer, ROUND.bind(vault, round % 2), transfer));
    }
  }

  private static Signer stalling(int after) {
    Signer key =
        Signer.fromPrivateKey("ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80");
    AtomicInteger signatures = new AtomicInteger();
    return new Signer() {
      @Override
      public Address address() {
        return key.address();
      }

      @Override
      public Signature sign(Bytes hash) {
        Signature signature = key.sign(hash);
        if (signatures.incrementAndGet() == after) {
          System.out.println(STALLED);
          new Semaphore(0).acquireUninterruptibly();
        }
        return signature;
      }
    };
  }
}
