package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.InvalidFileException;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.LookupTable;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds signed transactions and derived addresses against web3.js. */
class Web3Test {
  private static JsonNode oracle;

  @BeforeAll
  static void ask() throws Exception {
    oracle =
        Project.JSON.readTree(
            Npm.run(Npm.anchorModules(), "solana/web3.js", Project.FULL ? "2000" : "150"));
  }

  private static <T> List<T> list(JsonNode json, Class<T> type) {
    return json.valueStream().map(each -> Project.JSON.convertValue(each, type)).toList();
  }

  @Test
  void signedTransactionsAreEqual() {
    assertThat(oracle.get("transactions")).isNotEmpty();
    for (JsonNode each : oracle.get("transactions")) {
      List<Keypair> keypairs =
          new ArrayList<>(
              list(each.get("seeds"), ByteString.class).stream().map(Keypair::fromSeed).toList());
      PublicKey payer = Keypair.fromSecretKey(each.get("secret").asText()).publicKey();
      Collections.reverse(keypairs);
      List<Instruction> instructions = list(each.get("instructions"), Instruction.class);
      String blockhash = each.get("blockhash").asText();
      SolanaMessage message =
          each.has("tables")
              ? SolanaMessage.v0(
                  payer, blockhash, instructions, list(each.get("tables"), LookupTable.class))
              : SolanaMessage.legacy(payer, blockhash, instructions);

      assertWithMessage("%s", each)
          .that(message.sign(keypairs))
          .isEqualTo(ByteString.fromHex(each.get("hex").asText()));
    }
  }

  @Test
  void derivedAddressesAreEqual() {
    assertThat(oracle.get("derived")).isNotEmpty();
    for (JsonNode each : oracle.get("derived")) {
      PublicKey.Derived derived =
          PublicKey.of(each.get("program").asText())
              .derive(list(each.get("seeds"), ByteString.class).toArray(ByteString[]::new));

      assertThat(derived.address().toString()).isEqualTo(each.get("address").asText());
      assertThat(derived.bump()).isEqualTo(each.get("bump").asInt());
    }
  }

  @Test
  void aDamagedKeyIsRefusedWithoutBeingQuoted(@TempDir Path folder) throws IOException {
    String secret = oracle.at("/transactions/0/secret").asText();
    Path file = Project.write(folder.resolve("id.json"), secret.replaceFirst("\\d+,\\d+", "1,1"));

    assertThat(assertThrows(InvalidFileException.class, () -> Keypair.fromFile(file)))
        .hasMessageThat()
        .isEqualTo(
            file + ":1: the key is damaged: its second half is not the public key of its first");
  }
}
