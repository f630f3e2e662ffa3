package dev.operationsgen.it.solana;

import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.testing.LocalSolana;
import fixtures.v1_0_0.operations.showcase.Showcase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster with the echo program at the address of {@link Showcase}, and a proxy in front of it.
 */
abstract class OnSolana {
  static final Keypair PAYER = LocalSolana.keypair(0);
  static final PublicKey ALICE = LocalSolana.keypair(1).publicKey();
  static final long SOL = 1_000_000_000;

  @TempDir Path folder;
  LocalSolana local;
  SolanaChain chain;
  FaultyProxy proxy;
  Showcase showcase;

  @BeforeEach
  final void start() throws IOException {
    local = LocalSolana.builder().program(Showcase.PROGRAM_ID, EchoProgram.binary(0)).start();
    proxy = new FaultyProxy(local.url());
    chain = SolanaChain.connect(proxy.url(), PAYER);
    showcase = Showcase.at(chain, Showcase.PROGRAM_ID);
  }

  @AfterEach
  final void stop() {
    proxy.close();
    local.close();
  }

  void control(String method, Object... params) {
    local.chain().request("litesvm_" + method, params);
  }

  void setAccount(PublicKey address, PublicKey owner, ByteString data) {
    control(
        "setAccount",
        address.toString(),
        SOL,
        owner.toString(),
        Base64.getEncoder().encodeToString(data.toByteArray()));
  }

  /** Runs a script under the test's one journal. */
  <T> T run(Function<Bundle, T> script) {
    try (Bundle bundle = Bundle.journaled(folder.resolve("run.journal"))) {
      return script.apply(bundle);
    }
  }
}
