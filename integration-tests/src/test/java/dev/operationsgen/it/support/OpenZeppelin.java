package dev.operationsgen.it.support;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The tests' contracts that build on OpenZeppelin's, compiled once, and generated classes for them
 * and for the published proxies, timelock and Safe.
 */
public final class OpenZeppelin {
  private static final String CONFIG =
      """
      version: 1
      input: {artifacts_path: out}
      output: {base_path: gen, java_package: zeppelin}
      x-auto: &auto [{name: "*", access: auto}]
      contracts:
        - {contract_name: Box, version: 1.0.0, functions: *auto}
        - {contract_name: BoxV2, version: 2.0.0, functions: *auto}
        - {contract_name: DeafBox, version: 1.0.0, functions: [{name: initialize}]}
        - {contract_name: Claimable, version: 1.0.0, functions: *auto}
        - {contract_name: Managed, version: 1.0.0, functions: [{name: add, access: auto}, {name: count}]}
        - contract_name: Roles
          version: 1.0.0
          functions:
            - {name: keep, access: role, role: KEEPER_ROLE}
            - {name: seven, access: role, role: 0x0000000000000000000000000000000000000000000000000000000000000007}
        - {contract_name: Minted, version: 1.0.0}
        - {contract_name: Signed, version: 1.0.0, functions: [{name: creator}]}
        - {contract_name: Hollow, version: 1.0.0}
        - {contract_name: Doubler, version: 1.0.0}
        - {contract_name: Linked, version: 1.0.0}
        - {contract_name: ERC1967Proxy, version: 5.7.0, artifact: "$5/ERC1967Proxy.json"}
        - {contract_name: TransparentUpgradeableProxy, version: 5.7.0, artifact: "$5/TransparentUpgradeableProxy.json"}
        - {contract_name: TransparentUpgradeableProxy, version: 4.9.6, artifact: "$4/TransparentUpgradeableProxy.json"}
        - {contract_name: ProxyAdmin, version: 4.9.6, artifact: "$4/ProxyAdmin.json", functions: [{name: transferOwnership, access: auto}]}
        - {contract_name: TimelockController, version: 5.7.0, artifact: "$5/TimelockController.json", functions: [{name: execute, access: auto}, {name: schedule, access: auto}]}
        - {contract_name: AccessManager, version: 5.7.0, artifact: "$5/AccessManager.json", functions: [{name: grantRole, access: auto}, {name: setTargetFunctionRole, access: auto}]}
        - {contract_name: Safe, version: 1.4.1, artifact: "$S/Safe.sol/Safe.json", functions: [{name: setup}]}
        - {contract_name: SafeProxy, version: 1.4.1, artifact: "$S/proxies/SafeProxy.sol/SafeProxy.json"}
        - {contract_name: MultiSendCallOnly, version: 1.4.1, artifact: "$S/libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json"}
      """;

  private static Path classes;

  private OpenZeppelin() {}

  /** Returns the compiler's input and output, in the form of Hardhat 2. */
  public static JsonNode buildInfo() throws IOException, InterruptedException {
    Path sources = Project.RESOURCES.resolve("contracts");
    Path folder =
        Npm.cached(
            "contracts-"
                + Bytes.utf8(Project.texts(sources, ".sol").toString()).keccak256().slice(0, 8),
            target ->
                Npm.run(
                    Npm.installed(Npm.SOLC),
                    "compile-contracts.cjs",
                    sources.toString(),
                    Npm.files(Npm.OPENZEPPELIN).toString(),
                    target.resolve("build.json").toString()));
    return Project.JSON.readTree(folder.resolve("build.json").toFile());
  }

  public static Path artifacts() throws IOException, InterruptedException {
    return Npm.files(Npm.OPENZEPPELIN).resolve("build/contracts");
  }

  /** The test JVMs share them, for as long as the generator and the contracts stay the same. */
  public static synchronized Path classes() throws IOException, InterruptedException {
    if (classes == null) {
      String output = buildInfo().get("output").toString();
      String key = Files.getLastModifiedTime(Project.JAR) + CONFIG + output;
      classes =
          Npm.cached(
                  "zeppelin-" + Bytes.utf8(key).keccak256().slice(0, 8),
                  folder -> {
                    Project.write(folder.resolve("out/output.json"), output);
                    Compiled.from(Project.write(folder.resolve(Project.CONFIG), config()));
                  })
              .resolve("classes");
    }
    return classes;
  }

  private static String config() throws IOException, InterruptedException {
    return CONFIG
        .replace("$5", artifacts().toString())
        .replace("$4", Npm.files(Npm.OPENZEPPELIN_4).resolve("build/contracts").toString())
        .replace("$S", Npm.files(Npm.SAFE).resolve("build/artifacts/contracts").toString());
  }

  /** Deploys a published artifact, with arguments that are encoded already. */
  public static DeployCall<Address> deploy(EvmChain chain, Path artifact, Bytes arguments)
      throws IOException {
    TypeAndVersion type = new TypeAndVersion("Published", "1.0.0");
    String code =
        Project.JSON.readTree(artifact.toFile()).get("bytecode").asText()
            + arguments.toHex().substring(2);
    return ContractType.of(type, List.of())
        .deploy(
            chain,
            ContractConstructor.of(type, "deploy", code, AbiTuple.none()),
            null,
            BoundContract::address);
  }

  /** Deploys a TimelockController with a delay of an hour, which it alone administers. */
  public static Address timelock(EvmChain chain, Address proposer, Address executor)
      throws Exception {
    Bytes arguments =
        Calldata.of(
            "f(uint256,address[],address[],address)",
            BigInteger.valueOf(3600),
            List.of(proposer),
            List.of(executor),
            Address.ZERO);
    return deploy(
            chain,
            artifacts().resolve("TimelockController.json"),
            arguments.slice(4, arguments.size()))
        .send();
  }
}
