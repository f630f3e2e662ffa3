package dev.operationsgen.runtime.proposals;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.evm.Signer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class McmsFileTest {
  private static final Signer THIRD = Signer.fromPrivateKey("%064x".formatted(7));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /operations/0/transactions/1/to | "0xbeef" | is not an address
      /operations/0/transactions/1/to | "" | is not an address
      /operations/0/transactions/1/to | "0x0000000000000000000000000000000000000000" | zero address
      /operations/0/transactions/1/data | null | is missing
      /operations/0/transactions/1/data | "AQ" | padded base64
      /operations/0/transactions/1/data | "0x8456cb59" | not hex
      /operations/0/transactions/1/additionalFields | null | is missing
      /operations/0/transactions/1/additionalFields/value | "1" | whole number
      /operations/0/transactions/1/additionalFields/value | 1.5 | whole number
      /operations/0/transactions/1/additionalFields/value | -1 | outside uint256
      /operations/0/transactions | [] | at least one
      /operations/0/chainSelector | 5 | missing from chainMetadata
      /chainMetadata/7759470850252068959/mcmAddress | null | is missing
      /chainMetadata/7759470850252068959/startingOpCount | -1 | outside uint32
      /timelockAddresses | {} | missing from timelockAddresses
      /delay | 3600 | must be text
      /delay | "1d" | must be a delay
      /delay | "-1h" | must be a delay
      /validUntil | 0 | not 0
      /validUntil | 4294967296 | outside uint32
      /version | "v2" | must be v1
      /action | "run" | schedule or cancel or bypass
      /salt | "0x01" | 64 hex digits
      /signatures/0/V | 2 | not a secp256k1 signature
      """)
  void aWrongValueIsRefusedWithItsFileAndLine(String pointer, String value, String cause)
      throws IOException {
    ObjectNode json = Vectors.proposal("timelock-schedule");
    JsonPointer at = JsonPointer.compile(pointer);
    ((ObjectNode) json.at(at.head()))
        .set(at.last().getMatchingProperty(), new ObjectMapper().readTree(value));
    Path file = Files.writeString(folder.resolve("p.json"), json.toPrettyString());

    assertThat(assertThrows(InvalidFileException.class, () -> McmsProposal.load(file)))
        .hasMessageThat()
        .containsMatch("p.json:\\d+: .*" + cause);
  }

  @ParameterizedTest
  @CsvSource({
    "1h, 3600000, 1h0m0s",
    "90m, 5400000, 1h30m0s",
    "1.5h, 5400000, 1h30m0s",
    "0, 0, 0s",
    "+5m, 300000, 5m0s",
    "1s500ms, 1500, 1.5s",
    "2000us, 2, 2ms",
    "72h0m0s, 259200000, 72h0m0s"
  })
  void delaysAreGoDurations(String text, long millis, String written) {
    assertThat(GoDuration.parse(text)).isEqualTo(Duration.ofMillis(millis));
    assertThat(GoDuration.format(Duration.ofMillis(millis))).isEqualTo(written);
  }

  @Test
  void signingKeepsFieldsThatWeDoNotUseAndIsIdempotent() throws IOException {
    ObjectNode json = Vectors.proposal("one-op");
    json.putObject("metadata").put("ticket", BigInteger.TEN.pow(40));
    McmsProposal signed = McmsProposal.parse(json.toString()).sign(THIRD).sign(THIRD);

    assertThat(signed.toJson()).contains("\"ticket\": 1" + "0".repeat(40));
    assertThat(signed.file.signatures()).hasSize(3);
  }

  @Test
  void savingNeverLosesASignature() throws IOException {
    Path file = folder.resolve("p.json");
    McmsProposal.parse(Vectors.proposal("one-op").toString()).save(file);
    McmsProposal.parse(Vectors.proposal("one-op").putNull("signatures").toString())
        .sign(THIRD)
        .save(file);
    McmsProposal other = McmsProposal.parse(Vectors.proposal("odd-leaves").toString());

    assertThat(assertThrows(InvalidFileException.class, () -> other.save(file)))
        .hasMessageThat()
        .contains("move it away first");
    Path moved = Files.move(file, folder.resolve("moved.json"));
    other.save(file);

    assertThat(McmsProposal.load(file).root()).isEqualTo(other.root());
    assertThat(McmsProposal.load(moved).signers()).hasSize(3);
  }

  @Test
  void signersWhoSaveAtOnceAllEndUpInTheFileAndADamagedOneIsKept() throws IOException {
    Path file = folder.resolve("p.json");
    McmsProposal unsigned =
        McmsProposal.parse(Vectors.proposal("one-op").putNull("signatures").toString());
    IntStream.rangeClosed(1, 8)
        .mapToObj(key -> unsigned.sign(Signer.fromPrivateKey("%064x".formatted(key))))
        .toList()
        .stream()
        .map(
            signed ->
                CompletableFuture.runAsync(
                    () -> signed.save(file), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(McmsProposal.load(file).signers()).hasSize(8);

    Files.writeString(file, "<<<<<<< HEAD\n" + Files.readString(file));
    assertThat(assertThrows(InvalidFileException.class, () -> unsigned.save(file)))
        .hasMessageThat()
        .contains("not overwritten");
  }

  @Test
  void aWalletsSignatureOfSomethingElseIsRefused() throws IOException {
    McmsProposal proposal = McmsProposal.parse(Vectors.proposal("one-op").toString());
    assertThrows(
        IllegalArgumentException.class,
        () -> proposal.withSignature(THIRD.address(), THIRD.sign(proposal.root())));
    assertThat(
            proposal.withSignature(THIRD.address(), THIRD.sign(proposal.signingHash())).signers())
        .contains(THIRD.address());
  }

  @Test
  void anExpiredProposalLoadsButIsNotSigned() throws IOException {
    TimelockProposal expired =
        TimelockProposal.parse(
            Vectors.proposal("timelock-schedule").put("validUntil", 1000).toString());
    assertThat(assertThrows(IllegalStateException.class, () -> expired.sign(THIRD)))
        .hasMessageThat()
        .contains("expired");
  }

  @Test
  void anUnknownChainIsNotHashedUnderAGuessedId() throws IOException {
    McmsProposal unknown =
        McmsProposal.parse(
            Vectors.proposal("one-op").toString().replace("7759470850252068959", "42"));
    assertThat(assertThrows(IllegalStateException.class, unknown::root))
        .hasMessageThat()
        .contains("withChainId");
    assertThat(unknown.withChainId(ChainSelector.of("42"), 31337).root())
        .isEqualTo(McmsProposal.parse(Vectors.proposal("one-op").toString()).root());
  }
}
