package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A {@link Site}'s Solana chains. */
final class SolanaConnections {
  private final Secrets secrets;
  private final Map<ChainEntry, SolanaChain> readers = new ConcurrentHashMap<>();
  private final Map<ChainEntry, SolanaChain> senders = new ConcurrentHashMap<>();

  SolanaConnections(Secrets secrets) {
    this.secrets = secrets;
  }

  SolanaChain reader(ChainEntry chain) {
    return readers.computeIfAbsent(chain, unused -> connect(chain, builder(chain)));
  }

  SolanaChain sender(ChainEntry chain) {
    return senders.computeIfAbsent(chain, unused -> connect(chain, withKey(chain)));
  }

  private static SolanaChain connect(ChainEntry chain, SolanaChain.Builder builder) {
    return chain.at().checked(builder::connect);
  }

  private SolanaChain.Builder builder(ChainEntry chain) {
    SolanaChain.Builder builder =
        SolanaChain.builder()
            .selector(chain.selector())
            .options(((Family.Solana) chain.family()).options());
    chain
        .at()
        .get("rpc_urls")
        .items()
        .forEach(url -> url.checked(() -> builder.url(secrets.url(url))));
    return builder;
  }

  /** Checks its variables and its key, and asks no node. */
  SolanaChain.Builder withKey(ChainEntry chain) {
    SolanaChain.Builder builder = builder(chain);
    keyOf(chain)
        .ifPresent(
            keypair -> {
              if (!deployer(chain).equals(Optional.of(keypair.publicKey()))) {
                throw chain
                    .at()
                    .get("deployer")
                    .error("the key is that of another account, " + keypair.publicKey());
              }
              builder.signer(keypair);
            });
    return builder;
  }

  private Optional<Keypair> keyOf(ChainEntry chain) {
    Family.Solana entry = (Family.Solana) chain.family();
    Document.Value key = chain.at().get("key");
    return entry
        .keyFile()
        .map(Keypair::fromFile)
        .or(
            () ->
                entry
                    .keyVariable()
                    .map(
                        name ->
                            key.get("env")
                                .checked(
                                    () ->
                                        Keypair.fromSecretKey(
                                            secrets.variable(name, key.get("env"))))));
  }

  Optional<PublicKey> deployer(ChainEntry chain) {
    return ((Family.Solana) chain.family())
        .deployer()
        .or(() -> keyOf(chain).map(Keypair::publicKey));
  }

  void close() {
    Stream.concat(readers.values().stream(), senders.values().stream()).forEach(SolanaChain::close);
  }
}
