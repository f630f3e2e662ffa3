package dev.operationsgen.it.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code diff}. What breaks a caller follows from the ABI specification. */
class DiffTest {
  @TempDir Path folder;

  private void write(String file, String declarations) throws IOException {
    Project.write(folder.resolve(file), "['" + declarations.replace("; ", "', '") + "']");
  }

  @Test
  void eachKindOfChangeIsOnItsSide() throws Exception {
    write(
        "abi/v1_0_0/vault.json",
        "constructor(); receive(); function gone(); function same(uint a); function widened(uint8 a); "
            + "function swapped((address from, address to) t); function renamed(uint a); function paid() payable; "
            + "function read() view returns (uint); function more() view returns (string); function other() view returns (uint8); "
            + "function over(bool); event Moved(address a); event Old(); error Dropped(); error Grown()");
    write(
        "abi/v2_0_0/vault.json",
        "constructor(uint a); function same(uint a) payable; function widened(uint16 a); "
            + "function swapped((address to, address from) t); function renamed(uint b); function paid(); "
            + "function read() returns (uint); function more() view returns (string, bool); function other() view returns (bool); "
            + "function over(bool); function over(uint); event Moved(address indexed a); error Grown(uint)");
    Project.write(
        folder.resolve(Project.CONFIG),
        "version: 1\ninput: {abi_base_path: abi}\ncontracts: [{contract_name: Vault, version: [1.0.0, 2.0.0]}]");

    assertThat(
            Run.cli(folder, "diff", "Vault@1.0.0", "abi/v2_0_0/vault.json", "--exit-code")
                .exited(3)
                .out())
        .isEqualTo(
            """
            Breaks callers
              removed  function gone()
              changed  function other()
                       It returned (uint8), and returns (bool).
              changed  function paid()
                       It no longer takes ether.
              changed  function read()
                       It may now change state, so a static call may revert.
              changed  function swapped((address,address))
                       'from' has moved, and 'to' is in its place.
                       'to' has moved, and 'from' is in its place.
              changed  function widened(uint8)
                       It is now widened(uint16).
              removed  receive()
              changed  event Moved(address)
                       Its indexed fields were (), and are (a).
              removed  event Old()
              changed  error Grown()
                       It is now Grown(uint256).

            Does not break callers
              changed  constructor()
                       It is now constructor(uint256).
              changed  function more()
                       It returned (string), and returns (string,bool).
              added    function over(uint256)
              changed  function renamed(uint256)
                       'a' is now named 'b'.
              changed  function same(uint256)
                       It now takes ether.
              removed  error Dropped()

            16 changes, of which 10 break callers. Behaviour and storage were not compared.
            """);
    assertThat(Run.cli(folder, "diff", "Vault@2.0.0", "Vault@3.0.0").exited(1).err())
        .contains("it has Vault@1.0.0, Vault@2.0.0");
  }

  @Test
  void membersOfAnEnumThatTradePlacesBreakCallersAlthoughTheAbiIsTheSame() throws Exception {
    String output = Files.readString(Project.ROOT.resolve("testdata/evm/types/solc/output.json"));
    Project.write(folder.resolve("old.json"), output);
    Project.write(
        folder.resolve("new.json"),
        output.replace("Buy", "Was").replace("Sell", "Buy").replace("Was", "Sell"));

    assertThat(
            Run.cli(folder, "diff", "old.json:Market", "new.json:Market.sol:Market")
                .succeeded()
                .out())
        .containsMatch(
            "(?s)^Breaks callers.*echo.*The enum Side was \\[Buy, Sell], and is \\[Sell, Buy]");
    assertThat(Run.cli(folder, "diff", "old.json", "new.json").exited(1).err())
        .contains("It has Desk.sol:Desk, Market.sol:Market");
  }
}
