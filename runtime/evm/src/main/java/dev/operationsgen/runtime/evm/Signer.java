package dev.operationsgen.runtime.evm;

import java.nio.file.Path;
import org.web3j.crypto.Credentials;

/**
 * Holds a key. To sign with a KMS or a hardware wallet, implement the two methods; {@link
 * Signature#of} completes what such a device returns. It must be safe for several threads.
 */
public interface Signer {
  /** Returns the account that this signs for. */
  Address address();

  /** Signs a 32-byte hash as it is, adding no prefix. */
  Signature sign(Bytes hash);

  /** Returns a signer for 64 hex digits, with or without {@code 0x}. */
  static Signer fromPrivateKey(String hex) {
    return KeySigner.parse(hex);
  }

  /** Returns a signer for web3j's credentials. */
  static Signer fromCredentials(Credentials credentials) {
    return new KeySigner(credentials);
  }

  /** Returns a signer for an encrypted JSON keystore, as geth, Foundry and ethers write it. */
  static Signer fromKeystore(Path file, String password) {
    return KeySigner.decrypt(file, password);
  }
}
