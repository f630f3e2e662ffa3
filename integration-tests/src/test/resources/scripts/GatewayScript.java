import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.ProgramException;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.testing.LocalSolana;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import zeta.v1_0_0.operations.gateway.Gateway;

/**
 * Deploys the gateway and deposits. It takes a URL, a journal, the program's keypair, and the
 * amounts.
 */
public final class GatewayScript {
  private static final ByteString RECEIVER = ByteString.fromHex("11".repeat(20));

  private GatewayScript() {}

  public static void main(String[] args) {
    try (SolanaChain chain = SolanaChain.connect(args[0], LocalSolana.keypair(0));
        Bundle bundle = Bundle.journaled(Path.of(args[1]))) {
      PublicKey me = chain.signerAddress().orElseThrow();
      AddressRef ref =
          bundle.execute(Gateway.deploy(chain, Keypair.fromFile(Path.of(args[2])))).output();
      Gateway gateway = Gateway.at(chain, ref);
      bundle.execute(gateway.initialize(RECEIVER, BigInteger.valueOf(902), me));
      for (String amount : List.of(args).subList(3, args.length)) {
        bundle.execute(gateway.deposit(new BigInteger(amount), RECEIVER, Optional.empty(), me));
      }

      Gateway.Pda state = bundle.execute(gateway.readPda(gateway.findPda())).output();
      assertThat(List.of(state.authority(), state.chainId()))
          .containsExactly(me, BigInteger.valueOf(902));
      ProgramException notAllowed =
          assertThrows(
              ProgramException.class, gateway.setDepositPaused(true, gateway.findPda())::simulate);
      assertThat(notAllowed.is(Gateway.SIGNER_IS_NOT_AUTHORITY_ERROR)).isTrue();
      // Its code 0 is the System program's, which the gateway has called.
      ProgramException again =
          assertThrows(
              ProgramException.class, gateway.initialize(RECEIVER, BigInteger.ONE, me)::send);
      assertThat(again.program()).hasValue(PublicKey.SYSTEM_PROGRAM);
      assertThat(again).hasMessageThat().contains("AccountAlreadyInUse");
    }
  }
}
