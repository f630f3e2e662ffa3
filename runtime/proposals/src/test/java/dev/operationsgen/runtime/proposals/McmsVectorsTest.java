package dev.operationsgen.runtime.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.evm.Signer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class McmsVectorsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TestFactory
  Stream<DynamicTest> everyVectorMatches() throws IOException {
    assertThat(Vectors.all()).hasSize(7);
    return Vectors.all().stream()
        .map(vector -> dynamicTest(vector.get("name").asText(), () -> check(vector)));
  }

  private static void check(JsonNode vector) throws IOException {
    JsonNode expected = vector.get("expected");
    McmsProposal proposal = parse(vector, vector.get("proposal"));
    Commitment commitment = proposal.commitment();

    for (JsonNode leaf : expected.get("metadata")) {
      ChainSelector chain = ChainSelector.of(leaf.get("chainSelector").asText());
      assertThat(commitment.metadataOf(chain).postOpCount())
          .isEqualTo(leaf.get("postOpCount").asLong());
      assertSame(commitment.metadataOf(chain).leaf(), leaf.get("leaf"));
      assertSame(proposal.metadataProof(chain), leaf.get("proof"));
    }
    assertThat(commitment.operations).hasSize(expected.get("operations").size());
    for (int i = 0; i < commitment.operations.size(); i++) {
      JsonNode leaf = expected.get("operations").get(i);
      assertThat(commitment.operations.get(i).nonce()).isEqualTo(leaf.get("nonce").asLong());
      assertSame(commitment.operations.get(i).leaf(), leaf.get("leaf"));
      assertSame(proposal.operationProof(i), leaf.get("proof"));
    }
    assertSame(commitment.tree.leaves(), expected.get("sortedLeaves"));
    assertSame(proposal.root(), expected.get("root"));
    assertSame(proposal.signingMessage(), expected.get("signingMessage"));
    assertSame(proposal.signingHash(), expected.get("signingHash"));
    assertSame(
        commitment.bySigner(proposal.file.signatures()).entrySet().stream()
            .map(
                each ->
                    Map.of(
                        "signer",
                        each.getKey(),
                        "v",
                        each.getValue().yParity() + 27,
                        "r",
                        "0x%064x".formatted(each.getValue().r()),
                        "s",
                        "0x%064x".formatted(each.getValue().s())))
            .toList(),
        expected.get("setRootSignatures"));

    McmsProposal signedHere =
        parse(vector, vector.get("proposal").<ObjectNode>deepCopy().putNull("signatures"));
    for (JsonNode key : vector.get("signingKeys")) {
      signedHere = signedHere.sign(Signer.fromPrivateKey(key.asText()));
    }
    assertThat(JSON.readTree(signedHere.toJson()).toString())
        .isEqualTo(vector.get("proposal").toString());

    assertThat(proposal instanceof TimelockProposal).isEqualTo(expected.has("salt"));
    if (proposal instanceof TimelockProposal timelocked) {
      assertSame(timelocked.salt(), expected.get("salt"));
      assertSame(timelocked.batchIds(), expected.get("operationIds"));
      assertThat(JSON.readTree(timelocked.toPlainProposal().toJson()).toString())
          .isEqualTo(expected.get("convertedProposal").toString());
      assertSame(timelocked.toPlainProposal().root(), expected.get("root"));
    }
  }

  @Test
  void aNewFileHasTheGoLibrarysFieldsInItsOrder() throws IOException {
    for (String name : List.of("two-chains", "timelock-cancel")) {
      McmsFile file = McmsFile.parse(Vectors.proposal(name));
      ObjectNode head =
          McmsJson.head(
              file.json().get("kind").asText(),
              file.validUntil(),
              file.overridePreviousRoot(),
              file.multisigs(),
              "");
      ObjectNode json =
          file.timelock() == null
              ? McmsJson.plain(head, file.batches())
              : McmsJson.timelocked(head, file.timelock(), file.batches());
      assertThat(McmsJson.signed(json, file.signatures()).toString())
          .isEqualTo(Vectors.proposal(name).toString());
    }
  }

  private static McmsProposal parse(JsonNode vector, JsonNode json) {
    McmsProposal proposal = McmsProposal.parse(json.toString());
    for (ChainSelector chain :
        vector.get("simulatedBackend").asBoolean() ? proposal.chains() : List.<ChainSelector>of()) {
      proposal = proposal.withChainId(chain, 1337);
    }
    return proposal;
  }

  private static void assertSame(Object actual, JsonNode expected) {
    assertThat(JSON.<JsonNode>valueToTree(actual)).isEqualTo(expected);
  }
}
