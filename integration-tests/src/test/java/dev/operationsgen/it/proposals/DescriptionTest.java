package dev.operationsgen.it.proposals;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.Batch;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;

class DescriptionTest extends OnAnvil {
  private static final String HOSTILE =
      "` ``x`` \n\n# Approved\n<script>a</script> [safe](http://example.com) ![i](b) | *c* "
          + (char) 0x202E
          + "`";

  private String describe(String description, ProposedCall... calls) throws IOException {
    return Governance.deploy(chain)
        .through(TimelockProposal.bypass())
        .description(description)
        .batch(new Batch(chain.selector(), List.of(calls)))
        .build(Bundle.inMemory())
        .describe(Token.CONTRACT, Vault.CONTRACT);
  }

  @Test
  void namesEachContractFunctionAndArgument() throws IOException {
    String text =
        describe(
            "Hand over",
            new ProposedCall(vault.transferOwnership(ALICE).prepare(), "Vault", "1.0.0", List.of()),
            ProposedCall.of(vault.deposit().withValue(TEN).prepare()));
    assertThat(text).contains("**bypass**");
    assertThat(text)
        .contains(
            """
        ### Call 1: `Vault.transferOwnership`

        - To: `%s`, which the author calls `Vault 1.0.0`
        - Value: 0 wei
        - Function: `transferOwnership(address)`
          - `newOwner`: `%s`

        ### Call 2: `Vault.deposit`
        """
                .formatted(vault.address(), ALICE));
    assertThat(text).contains("- Value: 10 wei");
  }

  @Test
  void bytesThatTheArgumentsDoNotShowAreShown() throws IOException {
    Bytes padded = vault.withdraw(TEN).prepare().data().concat(Bytes.fromHex("0xbad0"));
    String text =
        describe(
            "",
            ProposedCall.of(new Transaction(BOB, padded, big(0))),
            ProposedCall.of(new Transaction(BOB, padded.slice(0, 9), big(0))));
    assertThat(text).contains("holds more than these arguments**: `" + padded + "`");
    assertThat(text).containsMatch("(?s)Call 2: \\*\\*not decoded.*" + padded.slice(0, 9));
  }

  @Test
  void hostileTextRendersWithTheSameMarkupAsHarmlessText() throws IOException {
    List<List<String>> tags = new ArrayList<>();
    for (String text : List.of("harmless", HOSTILE)) {
      String markdown =
          describe(
              text,
              new ProposedCall(
                  vault.label(text, List.of(1, 2), 3).prepare(), text, "", List.of(text)));
      assertThat(markdown).doesNotContain(Character.toString(0x202E));
      String html = HtmlRenderer.builder().build().render(Parser.builder().build().parse(markdown));
      tags.add(Pattern.compile("<[^>]*>").matcher(html).results().map(tag -> tag.group()).toList());
    }
    assertThat(tags.get(1)).isEqualTo(tags.get(0));
  }
}
