package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.runtime.evm.Address;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A payment that moves to another step, as a pipeline is tidied, is not made again. */
class MovedWritesTest extends OnChain {
  private static final Address PAYEE = Address.of("0x00000000000000000000000000000000000000aa");
  private static final String PAY = "{transfer: '" + PAYEE + "', value: 1}";
  private static final String OTHER = "{transfer: '" + BOB + "', value: 1}";
  private static final String REFUSED = "has been made before";

  private long paid() {
    return chain.balanceOf(PAYEE).longValueExact();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "- {id: b, calls: [%1$s, %2$s]}",
        "- {id: b, together: true, calls: [%1$s]}",
        "- {id: b, for: [x], calls: [%1$s]}",
        "- {id: b, calls: [%1$s]}\n- {id: a, calls: [%2$s]}"
      })
  void aRenamedOrRegroupedStepNeedsTheFlagThatTheMessageNames(String edited) throws IOException {
    steps("- {id: a, calls: [" + PAY + ", " + OTHER + "]}\n");
    apply().succeeded();
    steps(edited.formatted(PAY, OTHER) + "\n");

    assertThat(operations("apply", "--yes", "b").exited(1).out())
        .containsMatch("(?s)" + REFUSED + ".*made by: a,.*--allow-divergence b");
    apply("b").exited(1);
    assertThat(paid()).isEqualTo(1);
    apply("b", "--allow-divergence", "b").succeeded();
    assertThat(paid()).isEqualTo(2);
  }

  @Test
  void puttingTheStepBackAndTakingTheWriteOutGoesOn() throws IOException {
    String first = "- {id: a, calls: [" + PAY + "]}\n";
    steps(first);
    assertThat(apply().succeeded().out()).contains("Commit environments/local:");
    assertThat(apply().succeeded().out()).doesNotContain("Commit");
    steps("- {id: b, calls: [" + PAY + ", " + OTHER + "]}\n");
    apply().exited(1);
    steps(first + "- {id: b, calls: [" + OTHER + "]}\n");
    apply().succeeded();
    assertThat(List.of(paid(), sent())).containsExactly(1L, 2L).inOrder();
  }

  @Test
  void anEntryOfForThatIsCorrectedOrGainsAFieldDoesNotRepeatWhatItHadSent() throws IOException {
    steps(
        "- {id: a, for: [{fee: 50000 ether}], calls: ["
            + PAY
            + ", {transfer: '"
            + BOB
            + "', value: '${item.fee}'}]}\n");
    apply().exited(1);
    edit("50000 ether", "1");
    assertThat(apply().exited(1).err()).contains(REFUSED);
    edit("{fee: 1}", "{fee: 1, memo: rent}");
    assertThat(apply().exited(1).err()).contains(REFUSED);
    assertThat(paid()).isEqualTo(1);
  }

  @Test
  void aMapThatBecomesAWordIsNoNewRound() throws IOException {
    steps("- {id: a, for: [{month: jan}], calls: [" + PAY + "]}\n");
    apply().succeeded();
    edit("{month: jan}", "jan");
    assertThat(apply().exited(1).err()).contains(REFUSED);
  }

  @Test
  void aNewWordOrAFurtherStepPaysAgain() throws IOException {
    steps("- {id: a, for: ['2026_1_11'], calls: [" + PAY + "]}\n");
    apply().succeeded();
    edit("2026_1_11", "2026_11_1");
    apply().succeeded();
    assertThat(paid()).isEqualTo(2);
    steps(
        "- {id: a, for: ['2026_1_11', '2026_11_1'], calls: ["
            + PAY
            + "]}\n- {id: b, calls: ["
            + PAY
            + "]}\n");
    apply().succeeded();
    assertThat(paid()).isEqualTo(3);
  }
}
