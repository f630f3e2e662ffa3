package dev.operationsgen.runtime.deployment.internal.calls;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The variables that are known only once a step runs on its chain. */
public final class ChainValues implements UnaryOperator<String> {
  private final ChainEntry chain;
  private final Map<String, Expr> multisig;
  private final Supplier<Optional<?>> deployer;
  private DataStore store;

  public ChainValues(
      ChainEntry chain,
      Map<String, Expr> multisig,
      DataStore store,
      Supplier<Optional<?>> deployer) {
    this.chain = chain;
    this.multisig = multisig;
    this.store = store;
    this.deployer = deployer;
  }

  /** Makes a contract known that the step has deployed, before the datastore has it. */
  public void add(AddressRef ref) {
    store = store.mergeReplacing(DataStore.empty().with(ref));
  }

  public DataStore store() {
    return store;
  }

  @Override
  public String apply(String variable) {
    return switch (variable) {
      case Variables.DEPLOYER ->
          deployer
              .get()
              .orElseThrow(() -> new IllegalArgumentException(noDeployer(chain)))
              .toString();
      case Variables.MULTISIG ->
          (chain.isSolana() ? vault() : caller())
              .orElseThrow(() -> new IllegalArgumentException(noMultisig(chain)))
              .toString();
      default -> AddressName.of(variable).findIn(store, chain);
    };
  }

  /** Returns the account from which the calls of the chain's proposals come. */
  public Optional<Address> caller() {
    return multisig(ChainEntry.TIMELOCK)
        .or(() -> multisig(ChainEntry.SAFE))
        .or(() -> multisig(ChainEntry.MCMS));
  }

  /** Returns the account as which a Solana chain's multisig signs. */
  public Optional<PublicKey> vault() {
    return Optional.ofNullable(multisig.get(ChainEntry.VAULT)).map(new BorshInput(this)::address);
  }

  /** Returns the account that a connection of any family signs as. */
  public static Optional<?> signerOf(Chain chain) {
    return chain instanceof EvmChain evm
        ? evm.signerAddress()
        : ((SolanaChain) chain).signerAddress();
  }

  public Optional<Address> multisig(String role) {
    return Optional.ofNullable(multisig.get(role)).map(new Values(this)::address);
  }

  public static String noDeployer(ChainEntry chain) {
    return "chain " + chain + " has neither a 'key' nor a 'deployer' in environment.yaml";
  }

  public static String noMultisig(ChainEntry chain) {
    return "chain "
        + chain
        + " has no multisig; give it "
        + (chain.isSolana()
            ? "'multisig: {vault: ...}'"
            : "'multisig: {safe: ...}' or 'multisig: {mcms: ..., timelock: ...}'")
        + " in environment.yaml"
        + (chain.isInAFile()
            ? ""
            : ", and name that environment in the test, as in Task.pipeline(file, \"local\")");
  }
}
