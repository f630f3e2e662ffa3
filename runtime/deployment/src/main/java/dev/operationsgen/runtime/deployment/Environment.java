package dev.operationsgen.runtime.deployment;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.folder.Storing;
import dev.operationsgen.runtime.deployment.internal.offchain.Nodes;
import dev.operationsgen.runtime.deployment.internal.offchain.Offchain;
import dev.operationsgen.runtime.deployment.internal.offchain.RecordedDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.deployment.offchain.NodeSet;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ChainSelectors;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.NoCodeException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.evm.WriteOutput;
import dev.operationsgen.runtime.solana.AccountException;
import dev.operationsgen.runtime.solana.ProgramDeployment;
import java.nio.file.Path;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What a changeset or a view works on: a name, chains, the stores as they were, and a bundle. */
public final class Environment extends Storing {
  private final String name;
  private final SortedMap<ChainSelector, Chain> chains;
  private final DataStore dataStore;
  private final AddressBook addressBook;
  private final Bundle bundle;
  private final Deployments deployments;
  private final Offchain offchain;

  /** The chains of its folder, of which a step of a pipeline may be given only one. */
  final Set<ChainSelector> ofFolder;

  private Environment(
      String name,
      SortedMap<ChainSelector, Chain> chains,
      DataStore dataStore,
      AddressBook addressBook,
      Bundle bundle,
      Set<ChainSelector> ofFolder,
      Offchain offchain) {
    this.ofFolder = ofFolder;
    this.offchain = offchain;
    this.name = requireNonNull(name, "name");
    this.chains = chains;
    this.dataStore = requireNonNull(dataStore, "dataStore");
    this.addressBook = requireNonNull(addressBook, "addressBook");
    this.bundle = requireNonNull(bundle, "bundle");
    this.deployments = new Deployments(bundle);
  }

  /**
   * Returns an environment that is not stored. The chains and the bundle stay the caller's to
   * close.
   */
  public static Environment of(
      String name,
      List<? extends Chain> chains,
      DataStore dataStore,
      AddressBook addressBook,
      Bundle bundle) {
    SortedMap<ChainSelector, Chain> bySelector = new TreeMap<>();
    for (Chain chain : chains) {
      if (bySelector.put(chain.selector(), chain) != null) {
        throw new IllegalArgumentException("chain " + chain.selector() + " is given twice");
      }
    }
    return new Environment(
        name, bySelector, dataStore, addressBook, bundle, Set.of(), Offchain.none(name, List.of()));
  }

  /** Returns a copy with a Job Distributor, which stays the caller's to close, and its nodes. */
  public Environment withOffchain(JobDistributor distributor, List<String> nodeIds) {
    return new Environment(
        name, chains, dataStore, addressBook, bundle, ofFolder, Offchain.of(distributor, nodeIds));
  }

  /** Returns a name such as {@code testnet}. */
  public String name() {
    return name;
  }

  /**
   * Returns the chains of one family, such as {@code EvmChain.class}, or of all, in the order of
   * their selectors.
   */
  public <T extends Chain> List<T> chains(Class<T> family) {
    return chains.values().stream().filter(family::isInstance).map(family::cast).toList();
  }

  /**
   * Returns one chain.
   *
   * @throws NoSuchElementException if the environment has none of that family with this selector
   */
  public <T extends Chain> T chain(ChainSelector selector, Class<T> family) {
    Chain chain = chains.get(selector);
    if (!family.isInstance(chain)) {
      throw new NoSuchElementException(
          "environment "
              + name
              + " has no "
              + family.getSimpleName()
              + " "
              + selector
              + "; its chains are "
              + chains.keySet()
              + ChainSelectors.builtIn()
                  .selectorOf(selector.bits())
                  .map(meant -> ". " + selector + " is a chain id, whose selector is " + meant)
                  .orElse(""));
    }
    return family.cast(chain);
  }

  /** Returns the datastore, as it was before the changeset. */
  public DataStore dataStore() {
    return dataStore;
  }

  /** Returns the address book, as it was before the changeset. */
  public AddressBook addressBook() {
    return addressBook;
  }

  /**
   * Returns the Job Distributor. Each change through it is a step of the bundle, which a resumed
   * run does not repeat and a plan only shows. The jobs that it proposes join the changeset's
   * output.
   *
   * @throws NoSuchElementException if the environment has none
   */
  public JobDistributor offchain() {
    return RecordedDistributor.connected(offchain, bundle);
  }

  /**
   * Returns the ids of its Chainlink nodes: those of {@code node_ids}, then those of {@code
   * nodes.json}.
   */
  public List<String> nodeIds() {
    return offchain.nodeIds();
  }

  /**
   * Asks the Job Distributor for the peer ids, addresses and keys of those nodes.
   *
   * @throws JobDistributorException if one is unknown or disabled, or has not reported them
   */
  public NodeSet nodes() {
    return nodes(nodeIds());
  }

  /** Like {@link #nodes()}, for the nodes with these ids. */
  public NodeSet nodes(List<String> ids) {
    return Nodes.summary(offchain(), ids, chains(EvmChain.class));
  }

  /** Returns the bundle that executes steps. */
  public Bundle bundle() {
    return bundle;
  }

  /**
   * Returns the reference with this deployment's chain, type, version and qualifier. It deploys
   * only if neither the datastore nor an unfinished changeset has one, and warns if that one was
   * made from other bytecode or arguments. A new one joins the changeset's output by itself.
   *
   * @throws IllegalArgumentException if this changeset has asked for another contract under that
   *     key
   * @throws NoCodeException if the chain has no contract at the address that was found
   */
  public AddressRef deployIfAbsent(DeployCall<?> deployment) {
    return deployIfAbsent(deployment, ExecuteOptions.defaults());
  }

  /**
   * Like {@link #deployIfAbsent(DeployCall)}, with a retry policy, leave to diverge or {@code
   * tryingAnew()}. The reference's key takes the place of an idempotency key.
   */
  public AddressRef deployIfAbsent(DeployCall<?> deployment, ExecuteOptions options) {
    return deployments.deployIfAbsent(deployment, options, dataStore, bundle);
  }

  /**
   * Returns the datastore's program with this deployment's chain, type, version and qualifier, and
   * deploys it only if there is none. A new one joins the changeset's output by itself.
   *
   * @throws IllegalArgumentException if this changeset has asked for another program under that key
   * @throws AccountException if the chain has no program at the datastore's address
   */
  public AddressRef deployIfAbsent(ProgramDeployment<?> deployment) {
    return deployments.deployIfAbsent(new WantedProgram(deployment), dataStore, bundle);
  }

  /**
   * Deploys an implementation and then its ERC-1967 or transparent proxy, each unless the datastore
   * has it. The proxy is filed under the implementation's type, version and qualifier.
   *
   * @param proxy gives the proxy's deployment, with its initializer, for an implementation's
   *     address
   * @return the proxy's reference
   */
  public AddressRef deployBehindProxy(
      DeployCall<?> implementation, Function<Address, ? extends DeployCall<?>> proxy) {
    return new Proxies(this).deploy(implementation, proxy);
  }

  /**
   * Deploys an implementation and upgrades a UUPS or transparent proxy to it, which is sent or
   * prepared as under {@code access: auto}. The proxy is then also filed under the new type and
   * version. <b>Storage layouts are not compared.</b>
   *
   * @param call the calldata that the proxy then runs on itself, or {@link Bytes#EMPTY}
   * @throws OperationException if it was sent, and the proxy's slot does not show it
   */
  public WriteOutput upgrade(AddressRef proxy, DeployCall<?> implementation, Bytes call) {
    return upgrade(proxy, implementation, call, write -> write);
  }

  /**
   * Like the other {@code upgrade}, with a change to its write such as {@code
   * WriteCall::forMultisig}.
   */
  public WriteOutput upgrade(
      AddressRef proxy,
      DeployCall<?> implementation,
      Bytes call,
      UnaryOperator<WriteCall<?>> adjust) {
    return new Proxies(this).upgrade(proxy, implementation, call, adjust);
  }

  /**
   * Verifies and applies a changeset, as one step of the bundle. This environment's stores stay as
   * they are; {@link #after} gives the next one.
   *
   * @param id names this change: in a later run the same id resumes it
   * @throws OperationException if a prepared write is in none of its proposals
   */
  public <C> ChangesetOutput apply(String id, Changeset<C> changeset, C config) {
    return new Application<>(this, id, changeset, config).run(ExecuteOptions.defaults()).output();
  }

  /** Returns this environment with an output's records in its stores. */
  public Environment after(ChangesetOutput output) {
    return new Environment(
        name,
        chains,
        output.mergedInto(dataStore),
        addressBook.merge(output.addressBook()),
        bundle,
        ofFolder,
        offchain);
  }

  Environment on(Bundle other) {
    return new Environment(name, chains, dataStore, addressBook, other, ofFolder, offchain);
  }

  @Override
  protected Environment withStoresOf(Path folder, Set<ChainSelector> all, Offchain own) {
    return new Environment(
        name,
        chains,
        DataStoreFiles.loadOrEmpty(StoreFiles.dataStore(folder)),
        AddressBook.loadOrEmpty(StoreFiles.addressBook(folder)),
        bundle,
        all,
        own);
  }

  @Override
  protected <C> ChangesetOutput applyAndSave(Stores.Change<C> change) {
    Application.Result result =
        new Application<>(this, change.files().id(), change.changeset(), change.config())
            .run(change.options());
    change.beforeSave().accept(result.output());
    return StoreFiles.save(this, change.files(), result);
  }

  @Override
  public String toString() {
    return "environment " + name + " with chains " + chains.keySet();
  }
}
