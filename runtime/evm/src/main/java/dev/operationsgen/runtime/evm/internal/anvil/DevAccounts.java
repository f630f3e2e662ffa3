package dev.operationsgen.runtime.evm.internal.anvil;

import dev.operationsgen.runtime.evm.Signer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.web3j.crypto.Bip32ECKeyPair;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.MnemonicUtils;

/** The accounts of the mnemonic that anvil and Hardhat use. */
public final class DevAccounts {
  private static final String MNEMONIC =
      "test test test test test test test test test test test junk";
  private static final int HARDENED = Bip32ECKeyPair.HARDENED_BIT;
  private static final Bip32ECKeyPair PARENT =
      Bip32ECKeyPair.deriveKeyPair(
          Bip32ECKeyPair.generateKeyPair(MnemonicUtils.generateSeed(MNEMONIC, "")),
          new int[] {44 | HARDENED, 60 | HARDENED, HARDENED, 0});
  private static final Map<Integer, Signer> SIGNERS = new ConcurrentHashMap<>();

  private DevAccounts() {}

  public static Signer signer(int index) {
    return SIGNERS.computeIfAbsent(
        index,
        unused ->
            Signer.fromCredentials(
                Credentials.create(Bip32ECKeyPair.deriveKeyPair(PARENT, new int[] {index}))));
  }
}
