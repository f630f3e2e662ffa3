package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.RealSafe;
import dev.operationsgen.it.support.Run;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.SafeBatch;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Proxies, by commands alone. */
class UpgradeTest extends WithOpenZeppelin {
  private static final String BOX =
      "- {id: box, calls: [{deploy: Box, proxy: ERC1967Proxy, call: {function: initialize, args: ['${deployer}', 7]}}]}\n";
  private static final String UPGRADE =
      "- {id: upgrade, calls: [{upgrade: Box, to: BoxV2, call: {function: paint, args: [teal]}}]}\n";

  @Test
  void aProxyIsHandedToATimelockThatASafeControlsAndIsUpgraded() throws IOException {
    environment(
        "local",
        ALPHA
            + ", multisig: {safe: '${address:SafeProxy}', timelock: '${address:TimelockController}'}");
    steps(
        """
        - id: governance
          calls:
            - deploy: Safe
            - {deploy: SafeProxy, args: ["${address:Safe}"]}
            - write: Safe.setup
              at: "${address:SafeProxy}"
              args: [%s, 2, %s, 0x, %2$s, %2$s, 0, %2$s]
            - {deploy: TimelockController, args: [3600, ["${address:SafeProxy}"], ["${address:SafeProxy}"], %2$s]}
        """
                .formatted(RealSafe.OWNERS.stream().map(Signer::address).toList(), Address.ZERO)
            + BOX
            + "- {id: hand-over, calls: [{write: Box.transferOwnership, args: ['${multisig}']}]}\n"
            + UPGRADE
            + "- {id: check, calls: [{read: BoxV2.colour, equals: teal}, {read: BoxV2.size, equals: 7}]}\n");
    assertThat(operations("apply", "--yes").succeeded().out())
        .containsMatch(
            "(?s)send deploy Box 1.0.0 from ERC1967Proxy.*inside: Box.initialize.*multisig BoxV2?.upgradeToAndCall.*inside: BoxV2.paint");
    String file = fileOf("upgrade", "timelock_operation");

    assertThat(operations("proposal", "describe", file).succeeded().out())
        .containsMatch(
            "(?s)Domain hash.*upgradeToAndCall.*the datastore's `BoxV2Implementation.*Call 1.1: `BoxV2.paint`.*`newColour`: `\"teal\"`");
    operations("proposal", "rehearse", file).succeeded();
    assertThat(operations("proposal", "sign", file).exited(1).err()).contains("is not an owner");
    assertThat(signAndExecute(file).out()).contains("scheduled, and ready from");
    local.advanceTime(Duration.ofHours(1));
    assertThat(operations("proposal", "execute", file).succeeded().out())
        .contains("Only the Safe may execute it");
    assertThat(states()).containsAtLeast("upgrade waiting", "check pending");
    signAndExecute(file.replace(".json", "_execute.json"));

    assertThat(operations("apply", "--yes").succeeded().out()).contains("every step is done");
    assertThat(addressOf("BoxV2")).isEqualTo(addressOf("Box"));
    assertThat(chain.implementationOf(addressOf("Box"))).hasValue(addressOf("BoxV2Implementation"));
    assertThat(call("Box.owner")).isEqualTo(addressOf("TimelockController").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "|{contract: TransparentUpgradeableProxy, version: 5.7.0, admin: '${deployer}'}|ProxyAdmin.upgradeAndCall",
        "{deploy: ProxyAdmin},|{contract: TransparentUpgradeableProxy, version: 4.9.6, admin: '${address:ProxyAdmin}'}|ProxyAdmin.upgrade",
        "|{contract: TransparentUpgradeableProxy, version: 4.9.6, admin: '${deployer}'}|Box.upgradeTo",
        "|ERC1967Proxy, salt: {text: box}|Box.upgradeToAndCall"
      })
  void eachKindOfProxyIsUpgradedItsOwnWay(String before, String kind, String call)
      throws IOException {
    steps(
        BOX.replace("ERC1967Proxy", kind)
                .replace("calls: [", "calls: [" + Objects.toString(before, ""))
            + "- {id: upgrade, calls: [{upgrade: Box, to: BoxV2}]}\n");

    assertThat(apply().succeeded().out()).contains(call + " on alpha is in block");
    assertThat(chain.implementationOf(addressOf("BoxV2")))
        .hasValue(addressOf("BoxV2Implementation"));
    addSteps("- {id: plain, calls: [{deploy: BoxV2}]}\n");
    Run plain = apply().succeeded();
    assertThat(plain.out() + plain.err()).contains("which is a proxy");
  }

  @Test
  void theAdminThatAProxyMakesIsFiledAndAStepThatFailedGoesOn() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    steps(
        """
        - id: all
          calls:
            - deploy: Box
              proxy: {contract: TransparentUpgradeableProxy, version: 5.7.0, admin: "${deployer}"}
              call: {function: initialize, args: ["${deployer}", 7]}
            - {upgrade: Box, to: BoxV2, call: {function: paint, args: [teal]}}
            - {write: ProxyAdmin/Box.transferOwnership, args: ["${multisig}"]}
            - {read: BoxV2.size, equals: 8}
            - {upgrade: BoxV2, to: Box}
        """);
    apply().exited(1);
    edit("equals: 8", "equals: 7");
    apply().succeeded();

    assertThat(sent()).isEqualTo(5);
    assertThat(operations("proposal", "describe", fileOf("all", "safe_batch")).out())
        .contains("ProxyAdmin.upgradeAndCall");
  }

  @Test
  void anUpgradeThatLeavesTheSlotAsItWasFailsWhoeverMakesIt() throws Exception {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    steps(
        "- {id: box, calls: [{deploy: DeafBox, proxy: ERC1967Proxy, call: initialize}]}\n- {id: a, calls: [{upgrade: DeafBox, to: Box}]}\n");
    assertThat(apply().exited(1).err()).contains("the ERC-1967 slot of proxy");

    edit(
        "id: a, calls: [{upgrade: DeafBox,",
        "id: b, calls: [{for_multisig: true, upgrade: DeafBox,");
    assertThat(operations("plan", "--allow-divergence", "b").exited(1).out())
        .contains("the ERC-1967 slot of proxy");
    apply("--allow-divergence", "b").succeeded();
    Transaction upgrade =
        SafeBatch.load(folder.resolve(fileOf("b", "safe_batch")))
            .batches()
            .get(0)
            .calls()
            .get(0)
            .transaction();
    Calldata.send(chain, ALICE, upgrade.to(), upgrade.data());
    assertThat(states()).contains("b unfinished");
  }

  @Test
  void aPlainContractIsNeitherTakenForAProxyNorLeftToShadowOne() throws IOException {
    steps(BOX + "- {id: plain, calls: [{deploy: BoxV2}]}\n" + UPGRADE);
    assertThat(apply().exited(1).err()).contains("which a lookup would give in place of proxy");
    edit(
        "upgrade: Box, to: BoxV2, call: {function: paint, args: [teal]}",
        "upgrade: BoxV2, to: Box");
    assertThat(apply().exited(1).err()).contains("is not an ERC-1967 proxy");
    edit(
        "upgrade: BoxV2, to: Box",
        "deploy: BoxV2, proxy: ERC1967Proxy, call: {function: paint, args: [teal]}");
    assertThat(apply().exited(1).err()).contains("which is no proxy");
  }

  @Test
  void wrongKeysAreFoundBeforeAnythingRuns() throws IOException {
    steps(
        """
        - id: a
          calls:
            - {deploy: Box, proxy: Claimable, call: initialize}
            - {deploy: Box, proxy: {contract: TransparentUpgradeableProxy, version: 5.7.0}}
            - {deploy: Box, proxy: ERC1967Proxy, call: {function: initialize, args: [1]}}
            - {deploy: Box, call: initialize}
            - {upgrade: Box, to: BoxV2, call: colour}
            - {deploy: Box, salt: 7}
            - {transfer: "${deployer}"}
        """);
    assertThat(operations("check").exited(1).err())
        .containsMatch(
            "(?s):5:.*must be a proxy.*:6:.*who may upgrade it.*:7:.*takes 2.*:8:.*needs 'proxy'.*:9:.*changes state.*:10:.*bytes32.*:11:.*value: 1 ether");
  }

  @Test
  void oneSaltDoesNotMakeTwoQualifiersOneContract() throws IOException {
    String deploy = "{deploy: Doubler, qualifier: %s, salt: {text: same}}";
    steps(
        "- {id: a, calls: [" + deploy.formatted("usdc") + ", " + deploy.formatted("dai") + "]}\n");
    assertThat(apply().exited(1).err()).contains("give each its own salt");
    edit(
        ", " + deploy.formatted("dai") + "]}",
        "]}\n- {id: b, calls: [" + deploy.formatted("dai") + "]}");
    assertThat(apply().exited(1).err()).contains("give each its own salt");
    assertThat(states()).contains("a done");
  }
}
