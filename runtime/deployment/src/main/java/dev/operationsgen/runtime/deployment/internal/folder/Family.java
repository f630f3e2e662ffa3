package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaOptions;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a chain's entry says that only its family has. */
public sealed interface Family {
  /** An EVM chain. */
  record Evm(
      long chainId,
      ChainSelectors table,
      SendOptions options,
      @Nullable KeySource key,
      @Nullable Address deployer)
      implements Family {}

  /** A Solana cluster. Its key is a variable's name or a file. */
  record Solana(
      SolanaOptions options,
      Optional<String> keyVariable,
      Optional<Path> keyFile,
      Optional<PublicKey> deployer)
      implements Family {}
}
