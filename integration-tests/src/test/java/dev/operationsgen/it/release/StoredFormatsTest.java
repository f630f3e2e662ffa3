package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Releases;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.AddressBook;
import dev.operationsgen.runtime.deployment.ChangesetOutput;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.StoredEnvironment;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.SendOptions;
import dev.operationsgen.runtime.proposals.Proposal;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens what each release stored, from testdata/stored. The script here made those files, so what
 * it does may not change; {@code -Dstored.write=VERSION} adds a release's.
 */
class StoredFormatsTest {
  private static final TypeAndVersion TYPE = new TypeAndVersion("Fixed", "1.0.0");
  private static final String ANSWERS_ZERO = "0x6460206000f36000526005601bf3";
  private static final String REVERTS = "0x6460006000fd6000526005601bf3";
  private static final AbiTuple<BigInteger> NUMBER =
      AbiTuple.single("number", AbiCodec.bigInteger("uint256"));
  private static final ContractFunction<BigInteger, BigInteger> GET =
      ContractFunction.read(TYPE, "fixed:get", "get(uint256)", NUMBER, NUMBER);
  private static final ContractFunction<BigInteger, Void> OPEN =
      ContractFunction.write(
          TYPE, "fixed:open", "open(uint256)", NUMBER, AbiTuple.none(), Access.anyone());
  private static final ContractFunction<BigInteger, Void> OWNED =
      ContractFunction.write(
          TYPE, "fixed:owned", "owned(uint256)", NUMBER, AbiTuple.none(), Access.owner());
  private static final ContractType CONTRACT = ContractType.of(TYPE, List.of(GET, OPEN, OWNED));
  private static final String CONFIG =
      "version: 1\ninput: {abi_base_path: .}\noutput: {base_path: gen}\ncontracts: ";

  /** The transactions of the script. The last has been signed and has never reached the node. */
  private static final int TRANSACTIONS = 6;

  @TempDir Path folder;

  private static ChangesetOutput launch(Environment environment, BigInteger number) {
    EvmChain chain = environment.chains(EvmChain.class).get(0);
    Bundle bundle = environment.bundle();
    AddressRef ref = environment.deployIfAbsent(deploy(chain, ANSWERS_ZERO).withLabels("blue"));
    BoundContract contract = CONTRACT.at(chain, ref);
    bundle.execute(contract.write(OPEN, number));
    bundle.execute(contract.write(OWNED, number));
    Proposal proposal =
        TimelockProposal.schedule(Duration.ofHours(1))
            .chain(chain, contract.address(), contract.address())
            .validUntil(Instant.ofEpochSecond(4_000_000_000L))
            .writes(bundle.prepared())
            .build(bundle)
            .sign(LocalChain.signer(7));
    return ChangesetOutput.empty()
        .with(proposal)
        .with(AddressBook.empty().with(ref))
        .with(
            DataStore.empty()
                .withContractMetadata(ref, number)
                .withChainMetadata(chain.selector(), "chain")
                .withEnvironmentMetadata(Map.of("a", 1)));
  }

  private static ChangesetOutput cutOff(Environment environment, String config) {
    EvmChain chain = environment.chains(EvmChain.class).get(0);
    Bundle bundle = environment.bundle();
    BoundContract contract =
        CONTRACT.at(chain, environment.dataStore().addresses().qualifier("").one());
    BoundContract reverting =
        CONTRACT.at(
            chain, environment.deployIfAbsent(deploy(chain, REVERTS).withQualifier("reverting")));
    BigInteger random =
        bundle.remember("random", BigInteger.class, () -> new BigInteger(200, new Random()));
    assertThrows(
        RevertException.class,
        () ->
            bundle.execute(
                reverting
                    .write(OPEN, random)
                    .withOptions(SendOptions.defaults().withGasLimit(50_000))));
    bundle.execute(
        contract.write(OPEN, random.add(bundle.execute(contract.read(GET, random)).output())));
    bundle.execute(contract.write(OWNED, random));
    Proposal batch = SafeBatch.of(bundle, chain, contract.address(), "A batch", bundle.prepared());
    bundle.execute(contract.write(OPEN, random));
    return ChangesetOutput.empty().with(batch);
  }

  private static DeployCall<Address> deploy(EvmChain chain, String code) {
    return CONTRACT.deploy(
        chain,
        ContractConstructor.of(TYPE, "fixed:deploy", code, AbiTuple.none()),
        null,
        BoundContract::address);
  }

  private static StoredEnvironment load(Path environment, FaultyProxy proxy) {
    return StoredEnvironment.load(
        environment,
        Map.of(
            "NODE",
            proxy.url(),
            "KEY",
            "ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80"));
  }

  @BeforeAll
  static void writeThisReleasesIfAsked() throws IOException {
    for (Path release : Releases.all()) {
      if (Releases.isToBeWritten(release)) {
        write(release);
      }
    }
  }

  private static void write(Path release) throws IOException {
    Files.createDirectory(release.resolve("environment"));
    Project.write(
        release.resolve("environment/environment.yaml"),
        "version: 1\nchains:\n  - {chain_id: 31337, rpc_urls: [\"${NODE}\"], key: {env: KEY}, timeout_seconds: 3}\n");
    try (LocalChain local = LocalChain.start();
        FaultyProxy proxy = new FaultyProxy(local.url());
        StoredEnvironment stored = load(release.resolve("environment"), proxy)) {
      proxy.set(
          call ->
              call.is("eth_sendRawTransaction") && proxy.broadcasts().size() >= TRANSACTIONS
                  ? FaultyProxy.Reply.DROP
                  : Releases.disguised(call));
      stored.apply("launch", StoredFormatsTest::launch, BigInteger.TWO.pow(255));
      assertThrows(
          OutcomeUnknownException.class,
          () -> stored.apply("cut-off", StoredFormatsTest::cutOff, ""));
    }
    Project.write(
        release.resolve("generator/v1_0_0/gone.json"),
        "[{\"type\":\"function\",\"name\":\"f\",\"inputs\":[]}]\n");
    OperationsGen.generate(
        Project.write(
            release.resolve("generator").resolve(Project.CONFIG),
            CONFIG + "[{contract_name: Gone, version: 1.0.0, omit_deploy: true}]\n"));
  }

  @ParameterizedTest
  @MethodSource(Releases.ALL)
  void journalsReplayAndResumeWithNothingNewSigned(Path release) throws IOException {
    Path environment = Project.copy(release.resolve("environment"), folder);
    List<String> signed = new ArrayList<>();
    for (String id : List.of("launch", "cut-off")) {
      Pattern.compile("\"raw\":\"(\\w+)\"")
          .matcher(Files.readString(environment.resolve("journals/" + id + ".journal")))
          .results()
          .forEach(raw -> signed.add(raw.group(1)));
    }
    try (LocalChain local = LocalChain.start();
        FaultyProxy proxy = new FaultyProxy(local.url());
        StoredEnvironment stored = load(environment, proxy)) {
      signed
          .subList(0, TRANSACTIONS - 1)
          .forEach(raw -> local.chain().request("eth_sendRawTransactionSync", raw));
      proxy.set(Releases::disguised);

      ChangesetOutput launched =
          stored.apply("launch", StoredFormatsTest::launch, BigInteger.TWO.pow(255));
      assertThat(launched.dataStore()).isEqualTo(DataStore.load(environment.resolve("datastore")));
      assertThat(launched.proposals().get(0).toJson())
          .isEqualTo(
              Files.readString(
                  environment.resolve("proposals/launch_mcms_timelock_proposal_0.json")));
      assertThat(stored.apply("cut-off", StoredFormatsTest::cutOff, "").proposals()).hasSize(1);
      assertThat(Set.copyOf(proxy.broadcasts())).containsExactly(signed.get(TRANSACTIONS - 1));
      assertThat(OnAnvil.nonce(local.chain(), LocalChain.signer(0).address()))
          .isEqualTo(TRANSACTIONS);
    }
  }

  @ParameterizedTest
  @MethodSource(Releases.ALL)
  void storesAndProposalsOpenWhole(Path release) throws IOException {
    Path environment = release.resolve("environment");
    DataStore.load(environment.resolve("datastore")).save(folder.resolve("datastore"));
    AddressBook.load(environment.resolve("addresses.json")).save(folder.resolve("addresses.json"));
    String proposal = "proposals/launch_mcms_timelock_proposal_0.json";
    TimelockProposal.load(environment.resolve(proposal)).save(folder.resolve(proposal));

    assertThat(Project.texts(folder, ".json")).hasSize(6);
    assertThat(Project.texts(environment, ".json"))
        .containsAtLeastEntriesIn(Project.texts(folder, ".json"));
    assertThat(TimelockProposal.load(environment.resolve(proposal)).signers())
        .containsExactly(LocalChain.signer(7).address());
  }

  @ParameterizedTest
  @MethodSource(Releases.ALL)
  void aManifestStillSaysWhatToRemove(Path release) throws IOException {
    Path config = Project.copy(release.resolve("generator"), folder).resolve(Project.CONFIG);
    Project.edit(config, "contract_name: Gone", "contract_name: Here, abi_file: gone.json");
    OperationsGen.generate(config);
    assertThat(Project.texts(folder, ".java").keySet())
        .containsExactly("gen/v1_0_0/operations/here/Here.java");
  }
}
