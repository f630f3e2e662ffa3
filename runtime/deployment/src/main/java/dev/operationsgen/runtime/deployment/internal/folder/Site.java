package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Problems;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.deployment.internal.offchain.Nodes;
import dev.operationsgen.runtime.deployment.internal.offchain.Offchain;
import dev.operationsgen.runtime.deployment.internal.pipeline.Outline;
import dev.operationsgen.runtime.deployment.internal.pipeline.Scopes;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.internal.json.Fault;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A stored environment whose keys are read, and whose nodes are asked, only once that is needed.
 */
public final class Site implements AutoCloseable {
  private final EnvironmentFile file;
  private final Secrets secrets;
  private final Ledger ledger;
  private final Map<KeySource, Signer> signers = new HashMap<>();
  private final Map<ChainEntry, EvmChain> readers = new ConcurrentHashMap<>();
  private final Map<ChainEntry, EvmChain> senders = new ConcurrentHashMap<>();

  private final SolanaConnections solana;
  private final ClassLoader loader;
  private @Nullable JobDistributor distributor;

  public Site(EnvironmentFile file, Secrets secrets, ClassLoader loader) {
    this.loader = loader;
    this.file = file;
    this.secrets = secrets;
    this.solana = new SolanaConnections(secrets);
    this.ledger = new Ledger(file.folder());
  }

  public EnvironmentFile file() {
    return file;
  }

  public Secrets secrets() {
    return secrets;
  }

  public Ledger ledger() {
    return ledger;
  }

  /** Checks every variable and key, and then connects to every chain or to none. */
  public List<Chain> connectAll() {
    List<ChainEntry> evm = file.chains().stream().filter(chain -> !chain.isSolana()).toList();
    evm.forEach(this::builder);
    evm.forEach(this::signer);
    file.chains().stream().filter(ChainEntry::isSolana).forEach(solana::withKey);
    try {
      file.offchain().ifPresent(entry -> requireKnown(distributor(entry)));
      return file.chains().stream().map(this::anySender).toList();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public Offchain offchain() {
    List<String> ids = List.copyOf(file.nodes().keySet());
    return file.offchain()
        .map(entry -> new Offchain(() -> distributor(entry), ids, Offchain.Listener.NONE))
        .orElseGet(() -> Offchain.none(file.name(), ids));
  }

  private synchronized JobDistributor distributor(OffchainEntry entry) {
    if (distributor == null) {
      distributor = entry.connect(secrets, loader);
    }
    return distributor;
  }

  /** Throws, with the place of each, if the distributor lacks any of the environment's nodes. */
  public void requireKnown(JobDistributor connected) {
    Set<String> known = Nodes.known(connected, List.copyOf(file.nodes().keySet())).keySet();
    Problems problems = new Problems();
    file.nodes()
        .forEach(
            (id, at) -> {
              if (!known.contains(id)) {
                problems.add(Fault.at(at, "the Job Distributor has no node " + id));
              }
            });
    problems.throwAll();
  }

  /** Like {@link #reader}, for a chain of any family. */
  public Chain anyReader(ChainEntry chain) {
    return chain.isSolana() ? solana.reader(chain) : reader(chain);
  }

  /** Like {@link #sender}, for a chain of any family. */
  public Chain anySender(ChainEntry chain) {
    return chain.isSolana() ? solana.sender(chain) : sender(chain);
  }

  /** Like {@link #deployer}, for a chain of any family. */
  public Optional<?> anyDeployer(ChainEntry chain) {
    return chain.isSolana() ? solana.deployer(chain) : deployer(chain);
  }

  /** Returns a connection that has no key. */
  public EvmChain reader(ChainEntry chain) {
    return readers.computeIfAbsent(chain, unused -> connect(chain, builder(chain)));
  }

  /** Returns a connection with the chain's key, if it has one. */
  public EvmChain sender(ChainEntry chain) {
    return senders.computeIfAbsent(
        chain,
        unused -> {
          EvmChain.Builder builder = builder(chain);
          signer(chain).ifPresent(builder::signer);
          EvmChain connected = requireLocalIfPublic(chain, connect(chain, builder));
          Connections.multisig(connected, () -> values(chain).caller());
          return connected;
        });
  }

  private static EvmChain connect(ChainEntry chain, EvmChain.Builder builder) {
    return chain.at().checked(builder::connect);
  }

  private static EvmChain requireLocalIfPublic(ChainEntry chain, EvmChain connected) {
    if (chain.evm().key() instanceof KeySource.DevAccount
        && !Connections.node(connected).isLocal()) {
      connected.close();
      throw chain
          .at()
          .get("key")
          .error("anvil's keys are public, and this node is neither anvil nor Hardhat's");
    }
    return connected;
  }

  private EvmChain.Builder builder(ChainEntry chain) {
    EvmChain.Builder builder =
        EvmChain.builder()
            .options(chain.evm().options())
            .selector(chain.selector())
            .selectors(chain.evm().table());
    chain.at().get("rpc_urls").items().forEach(url -> builder.url(secrets.url(url)));
    return builder;
  }

  /** Returns the key that a chain's entry names, whoever's it is. */
  public synchronized Optional<Signer> keyOf(ChainEntry chain) {
    return Optional.ofNullable(chain.evm().key())
        .map(key -> signers.computeIfAbsent(key, it -> it.signer(secrets, chain.at().get("key"))))
        .or(() -> Optional.ofNullable(secrets.signer()));
  }

  private Optional<Signer> signer(ChainEntry chain) {
    Optional<Signer> signer = keyOf(chain);
    if (signer.isPresent()
        && chain.evm().deployer() != null
        && !signer.get().address().equals(chain.evm().deployer())) {
      throw chain
          .at()
          .get("deployer")
          .error("the key is that of another account, " + signer.get().address());
    }
    return signer;
  }

  /** Returns the account that writes. Only where the file does not name it is its key read. */
  public Optional<Address> deployer(ChainEntry chain) {
    return Optional.ofNullable(chain.evm().deployer()).or(() -> keyOf(chain).map(Signer::address));
  }

  /** Returns a chain's multisig and addresses, as the datastore has them now. */
  public ChainValues values(ChainEntry chain) {
    Problems problems = new Problems();
    Map<String, Expr> multisig =
        new Scopes(file, Map.of(), pipelineVars(problems), problems).multisigOf(chain);
    problems.throwAll();
    return new ChainValues(
        chain, multisig, reading(List.of()).dataStore(), () -> anyDeployer(chain));
  }

  /** The project's pipeline need not be free of errors for this, or be there at all. */
  public Map<String, Document.Value> pipelineVars(Problems problems) {
    Path pipeline = file.folder().resolve("../../" + Outline.FILE).normalize();
    return new Problems()
        .attempt(() -> Document.read(pipeline).root().get("vars"))
        .map(vars -> Variables.definedIn(vars, problems))
        .orElse(Map.of());
  }

  /** Returns the stores as they are now, with keyless connections to some chains. */
  public Environment reading(List<ChainEntry> chains) {
    return Stores.forReading(
        file.folder(), file.name(), chains.stream().map(this::anyReader).toList(), offchain());
  }

  @Override
  public synchronized void close() {
    Optional.ofNullable(distributor).ifPresent(JobDistributor::close);
    solana.close();
    readers.values().forEach(EvmChain::close);
    senders.values().forEach(EvmChain::close);
  }
}
