package dev.operationsgen.simulation.rules;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.evm.RevertException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** Resumes journals that release 0.1.0 wrote on the model chain, with the scripts here. */
class FormatOneTest extends Scenario {
  private String open(String name) throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/format-1/" + name + ".journal")) {
      String text = new String(in.readAllBytes(), UTF_8);
      disk.replace(JOURNAL, text);
      connect();
      Pattern.compile("\"raw\":\"(\\w+)\"")
          .matcher(text)
          .results()
          .forEach(raw -> a.chain().request("eth_sendRawTransaction", raw.group(1)));
      return text;
    }
  }

  Step<Void> turn(int payee) {
    return sequence("pay", steps -> steps.execute(a.pay(payee, 1)));
  }

  void withFallbacks(Bundle bundle, List<Integer> payees) {
    for (int payee : payees) {
      try {
        bundle.execute(turn(payee));
      } catch (RevertException e) {
        bundle.execute(b.credit(payee, 2));
      }
    }
  }

  /** It paid 7:100, and then 8:1 with leave in place of that. */
  @Test
  void aWaiverStillLetsTheScriptGoOnButNoLongerCoversACopy() throws IOException {
    String before = open("waived");
    refused(bundle -> List.of(a.pay(8, 1), a.pay(7, 101)).forEach(bundle::execute));
    assertEndsWith(
        bundle -> List.of(a.pay(8, 1), a.pay(9, 5)).forEach(bundle::execute),
        "7:100",
        "8:1",
        "9:5");
    assertThat(disk.text(JOURNAL)).startsWith(before);
    run(bundle -> bundle.execute(a.pay(7, 100)));
    refused(bundle -> List.of(a.pay(8, 1), a.pay(9, 5), b.credit(6, 6)).forEach(bundle::execute));
  }

  /** Both turns reverted, and fell back. */
  @Test
  void turnsThatFailedUnderOneNumberMeetTheirFailuresAgain() throws IOException {
    open("fallbacks");
    run(bundle -> withFallbacks(bundle, List.of(7, 8, 9)));
    run(bundle -> withFallbacks(bundle, List.of(7, 8, 9)));
    assertThat(paid()).containsExactly("7:2", "8:2", "9:1");
  }

  /** It paid 7 and then 8. */
  @Test
  void turnsWithoutRecordedCapturesResumeInAnotherOrder() throws IOException {
    open("turns");
    refused(bundle -> bundle.execute(turn(9)));
    run(bundle -> List.of(9, 8, 7).forEach(payee -> bundle.execute(turn(payee), LEAVE)));
    assertEndsWith(
        bundle -> List.of(7, 8, 9).forEach(payee -> bundle.execute(turn(payee))),
        "7:1",
        "8:1",
        "9:1");
  }

  /** The turn reverted on a pool thread, another sequence paid 8:2, and the next run paid 7:1. */
  @Test
  void aFailureThatALaterRunHasGonePastDoesNotComeBack() throws IOException {
    open("gone-past");
    assertEndsWith(bundle -> bundle.execute(turn(7)), "8:2", "7:1");
  }

  @Test
  void aRunInALaterFormatIsRefused() {
    String json = "{\"type\":\"run\",\"time\":\"2030-01-01T00:00:00Z\",\"version\":3}";
    CRC32C checksum = new CRC32C();
    checksum.update(json.getBytes(UTF_8));
    disk.replace(
        JOURNAL,
        "operations-gen journal 1\n"
            + HexFormat.of().toHexDigits((int) checksum.getValue())
            + " "
            + json
            + "\n");
    assertThat(assertThrows(JournalException.class, () -> run(bundle -> {})))
        .hasMessageThat()
        .contains("pay.journal:2: a later release");
  }
}
