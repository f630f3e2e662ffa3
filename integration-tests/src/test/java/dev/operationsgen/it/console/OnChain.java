package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.web3j.crypto.ContractUtils;

/** A project whose environment {@code local} is one anvil behind a proxy. */
abstract class OnChain extends InProject {
  /** Takes the lines 3 to 5 of a pipeline, and the deployer's first nonce. */
  static final String VAULT =
      """
      - id: vault
        calls:
        - {deploy: Vault, args: ["${deployer}"]}
      """;

  static final String SEND = "eth_sendRawTransaction";
  static final String ALPHA =
      "name: alpha, chain_id: 31337, rpc_urls: ['${ALPHA}'], key: {env: KEY}";
  static final String BETA = "name: beta, chain_id: 1337, rpc_urls: ['${BETA}'], key: {env: KEY}";

  LocalChain local;
  EvmChain chain;
  FaultyProxy proxy;
  private LocalChain second;

  @BeforeEach
  final void start() throws IOException {
    local = LocalChain.start();
    chain = local.chain();
    proxy = new FaultyProxy(local.url());
    variables.put("ALPHA", proxy.url());
    environment("local", ALPHA);
    Changesets.work = environment -> ChangesetOutput.empty();
  }

  @AfterEach
  final void stop() {
    proxy.close();
    local.close();
    if (second != null) {
      second.close();
    }
  }

  EvmChain beta() {
    if (second == null) {
      second = LocalChain.builder().chainId(1337).start();
      variables.put("BETA", second.url());
    }
    return second.chain();
  }

  long sent() {
    return sent(chain);
  }

  static long sent(EvmChain chain) {
    return OnAnvil.nonce(chain, DEPLOYER);
  }

  /** Returns the vault that the deployer's first transaction has made. */
  Vault vault() {
    return Vault.at(
        chain,
        Address.of(ContractUtils.generateContractAddress(DEPLOYER.toString(), BigInteger.ZERO)));
  }

  long count() {
    return vault().count().call().longValueExact();
  }

  /** Applies without forks, for a test that is not about the plan. */
  Run apply(String... flags) {
    return operations(
        Stream.concat(Stream.of("apply", "--yes", "--no-plan"), Stream.of(flags))
            .toArray(String[]::new));
  }

  /** Has an apply leave its next transaction in the pool, and returns its hash. */
  String leaveOpen() throws IOException {
    return leaveOpen(ALPHA);
  }

  String leaveOpen(String entry) throws IOException {
    chain.request("evm_setAutomine", false);
    environment("local", entry + ", timeout_seconds: 1");
    assertThat(apply().exited(1).err()).contains("is unknown");
    environment("local", entry);
    return json("tx", "list").at("/transactions/0/hash").asText();
  }

  void mineAgain() {
    chain.request("evm_mine");
    chain.request("evm_setAutomine", true);
  }
}
