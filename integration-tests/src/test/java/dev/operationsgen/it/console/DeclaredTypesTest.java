package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import declared.types.leg_5f7369a0.Leg;
import declared.types.market_status_ae9a09fd.Status;
import declared.types.order_1b4a11f6.Order;
import declared.types.side_477eb799.Side;
import declared.v1_0_0.operations.desk.Desk;
import declared.v1_0_0.operations.market.Market;
import dev.operationsgen.it.support.Calldata;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Shared structs and enums, on a chain, in JSON and in pipelines. */
class DeclaredTypesTest extends OnChain {
  @Test
  void oneContractsResultIsAnothersArgument() {
    Order order = new Order(Side.Sell, BigInteger.TWO, List.of(new Leg(ALICE, 21)));
    Order echoed = Market.deploy(chain).send().echo(order).call();
    assertThat(Desk.deploy(chain).send().weigh(echoed).call()).isEqualTo(BigInteger.valueOf(42));
  }

  @Test
  void aUniswapPoolKeyPassesBetweenItsManagerAndARouter() throws Exception {
    StringBuilder config =
        new StringBuilder(
            "version: 1\ninput: {artifacts_path: '%s'}\noutput: {shared_types: true}\ncontracts:\n"
                .formatted(Npm.files(Npm.UNISWAP_V4).resolve("out")));
    for (String name : List.of("PoolManager", "PoolModifyLiquidityTest", "TestERC20")) {
      config.append(
          "- {contract_name: %s, version: 1.0.0, functions: [{name: '*'}]}\n".formatted(name));
    }
    Compiled.from(Project.write(folder.resolve("v4/config.yaml"), config.toString()))
        .run("PoolKeyScript", chain);
  }

  @Test
  void anEnumIsItsPositionOnChainAndAFilter() {
    Market market = Market.deploy(chain).send();
    assertThat(market.setStatus(Status.Closed).prepare().data())
        .isEqualTo(Calldata.of("setStatus(uint8)", 2));
    market.setStatus(Status.Closed).send();
    market.setStatus(Status.Paused).send();
    assertThat(market.status().call()).isEqualTo(Status.Paused);
    assertThat(
            market
                .events(Market.STATUS_SET_EVENT)
                .where(Market.StatusSetEvent.STATUS, Status.Closed)
                .list())
        .hasSize(1);

    // This code returns 7 to any call.
    chain.request("anvil_setCode", market.address(), "0x600760005260206000f3");
    assertThat(assertThrows(AbiDecodingException.class, market.status()::call))
        .hasMessageThat()
        .contains("the enum Status has no member 7; it has Open, Paused, Closed");
  }

  @Test
  void jsonHasSoliditysNamesAndStillReadsNumbers() throws IOException {
    var odd = declared.types.desk_status_30419142.Status.class_;
    assertThat(Project.JSON.writeValueAsString(odd)).isEqualTo("\"class\"");
    assertThat(Project.JSON.readValue("\"class\"", odd.getDeclaringClass())).isEqualTo(odd);
    assertThat(Project.JSON.readValue("{\"status\": 2}", Market.StatusSetEvent.class).status())
        .isEqualTo(Status.Closed);
    assertThrows(IOException.class, () -> Project.JSON.readValue("3", Status.class));
  }

  @Test
  void aPipelineAndADescriptionNameTheMembers() throws IOException {
    environment("local", ALPHA + ", multisig: {safe: " + ALICE + "}");
    steps(
        """
        - id: a
          calls:
            - deploy: Market
            - {write: Market.setStatus, args: [Paused]}
            - {read: Market.status, equals: Paused}
        - {id: b, calls: [{write: Market.setStatus, args: [7], for_multisig: true}]}
        """);
    assertThat(operations("check").exited(1).err())
        .containsMatch(":8:.*has no member '7'; it has Open, Paused, Closed");
    edit("[7]", "[Closed]");
    apply().succeeded();
    assertThat(operations("call", "Market.status").succeeded().out()).contains("Paused");
    assertThat(
            operations("proposal", "describe", "environments/local/proposals/b_safe_batch_0.json")
                .out())
        .contains("`next`: `Closed`");

    edit("args: [Paused]", "args: [1]");
    assertThat(states()).contains("a done");
  }
}
