package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.internal.tools.Toolbox;
import dev.operationsgen.runtime.solana.AccountException;
import dev.operationsgen.runtime.solana.AccountMeta;
import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.InstructionCall;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.LookupTable;
import dev.operationsgen.runtime.solana.ProgramException;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.SolanaOptions;
import dev.operationsgen.runtime.solana.SolanaOutput;
import dev.operationsgen.runtime.solana.SolanaReceipt;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import dev.operationsgen.runtime.testing.LocalSolana;
import fixtures.v1_0_0.operations.old_style.OldStyle;
import fixtures.v1_0_0.operations.showcase.Showcase;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProgramCallsTest extends OnSolana {
  private static final Showcase.Order ORDER = new Showcase.Order(0x01020304, BigInteger.TEN);

  private InstructionCall<Void> withdraw() {
    return showcase.withdraw(ORDER, "x", ALICE, Optional.empty());
  }

  private void configure(PublicKey authority) {
    setAccount(
        showcase.findConfig(),
        Showcase.PROGRAM_ID,
        Showcase.CONFIG_ACCOUNT.encodeData(new Showcase.Config(authority, 0x0506, false)));
  }

  @Test
  void eventsAndResultsComeBackAlsoFromAJournal() {
    Function<Bundle, SolanaReceipt> script =
        bundle ->
            bundle.execute(showcase.say(BigInteger.TEN, "hi")).output().receipt().orElseThrow();
    SolanaReceipt receipt = run(script);

    assertThat(receipt.events(Showcase.SAID_EVENT))
        .containsExactly(new Showcase.Said(BigInteger.TEN, "hi"));
    assertThat(receipt.events(Showcase.SAID_EVENT, ALICE)).isEmpty();
    assertThat(run(script)).isEqualTo(receipt);
    assertThat(showcase.give(7).simulate()).isEqualTo(7);
    assertThat(showcase.give(0).send().returned(BorshCodec.longInteger("u32"))).isEqualTo(0);
  }

  @Test
  void anErrorIsNamedByItsProgram() {
    ProgramException failure = assertThrows(ProgramException.class, showcase.fail(6000)::send);

    assertThat(failure.is(Showcase.TOO_MUCH_ERROR)).isTrue();
    assertThat(failure.is(OldStyle.CLOSED_ERROR)).isFalse();
    assertThat(failure)
        .hasMessageThat()
        .isEqualTo("Showcase.fail failed: TooMuch (6000): The amount is \"too\" large");
    assertThat(assertThrows(ProgramException.class, showcase.fail(7)::simulate))
        .hasMessageThat()
        .endsWith("error 7");
  }

  @Test
  void accountsAreWorkedOutFromAddressesSeedsAndRelations() {
    assertThat(assertThrows(AccountException.class, withdraw()::prepare))
        .hasMessageThat()
        .startsWith("cannot work out the account authority of Showcase.withdraw");
    configure(PAYER.publicKey());
    PublicKey program = Showcase.PROGRAM_ID;
    PublicKey vault =
        program
            .derive(
                ByteString.utf8("vault"),
                ByteString.fromHex("0605"),
                ByteString.fromHex("04030201"),
                ByteString.utf8("x"))
            .address();

    assertThat(withdraw().prepare().accounts())
        .containsExactly(
            new AccountMeta(PAYER.publicKey(), true, false),
            AccountMeta.readOnly(program.derive(ByteString.utf8("config")).address()),
            AccountMeta.writable(vault),
            AccountMeta.writable(ALICE),
            AccountMeta.readOnly(
                PublicKey.of(ByteString.fromHex("09".repeat(32)))
                    .derive(ALICE.toBytes())
                    .address()),
            AccountMeta.readOnly(program),
            AccountMeta.readOnly(PublicKey.SYSTEM_PROGRAM),
            AccountMeta.readOnly(program.derive(ByteString.utf8("__event_authority")).address()),
            AccountMeta.readOnly(program))
        .inOrder();
    assertThat(showcase.findVaultForWithdraw(0x0506, ORDER.id(), "x")).isEqualTo(vault);
    assertThat(withdraw().send().fee()).isEqualTo(5_000);
    assertThat(OldStyle.at(chain, program).findPool(9))
        .isEqualTo(
            program
                .derive(
                    ByteString.utf8("pool"), ByteString.fromHex("0201"), ByteString.fromHex("09"))
                .address());
  }

  @Test
  void aLegacyRelationStandsOnItsHolderWhichMayBeAnotherProgramsAccount() {
    PublicKey pool = LocalSolana.keypair(2).publicKey();
    setAccount(
        pool,
        PublicKey.SYSTEM_PROGRAM,
        OldStyle.POOL_ACCOUNT.encodeData(
            new OldStyle.Pool(ALICE, new OldStyle.Fees(1, new OldStyle.FeeKind.Flat()), 0)));
    assertThat(
            OldStyle.at(chain, Showcase.PROGRAM_ID)
                .updateLPFees(Optional.empty(), pool)
                .prepare()
                .accounts())
        .containsExactly(new AccountMeta(ALICE, true, false), AccountMeta.writable(pool))
        .inOrder();
  }

  @Test
  void aWriteThatNeedsASecondSignatureIsNotPrepared() {
    configure(ALICE);
    InstructionCall<?> both =
        withdraw().withRemainingAccounts(List.of(new AccountMeta(PAYER.publicKey(), true, false)));
    assertThat(assertThrows(OperationException.class, () -> run(bundle -> bundle.execute(both))))
        .hasMessageThat()
        .contains("needs the signatures of " + ALICE + " and " + PAYER.publicKey());
    SolanaOutput output =
        run(bundle -> bundle.execute(both.signedBy(LocalSolana.keypair(1))).output());
    assertThat(output.executed()).isTrue();
  }

  @Test
  void preparedWritesAreSplitIntoMessagesThatFitATransaction() {
    local.fund(ALICE, 100 * SOL);
    PublicKey payee = LocalSolana.keypair(2).publicKey();
    List<UnsignedMessage> messages =
        run(
            bundle -> {
              for (int i = 0; i < 80; i++) {
                bundle.execute(chain.transfer(payee, SOL).withAccount("from", ALICE));
              }
              return UnsignedMessage.of(bundle.prepared());
            });
    // Of 1,232 bytes, 300 are kept free. The signature, keys and hash take 198, and a transfer 17.
    assertThat(messages.stream().map(message -> message.instructions().size()).toList())
        .containsExactly(43, 37)
        .inOrder();
    messages.forEach(local::execute);
    assertThat(chain.balanceOf(payee)).isEqualTo(80 * SOL);
  }

  @Test
  void aReadChecksTheOwnerAndTheDiscriminator() {
    ByteString vault = Showcase.VAULT_ACCOUNT.encodeData(new Showcase.Vault(ALICE));
    assertThat(showcase.readVault(ALICE).callIfPresent()).isEmpty();

    setAccount(ALICE, PublicKey.SYSTEM_PROGRAM, vault);
    assertThat(assertThrows(AccountException.class, showcase.readVault(ALICE)::call))
        .hasMessageThat()
        .contains("it belongs to 1111");

    setAccount(ALICE, Showcase.PROGRAM_ID, vault.concat(ByteString.fromHex("0000")));
    assertThat(showcase.readVault(ALICE).call().owner()).isEqualTo(ALICE);
    assertThat(assertThrows(AccountException.class, showcase.readConfig(ALICE)::call))
        .hasMessageThat()
        .endsWith("is no Config: it is a Vault");
  }

  @Test
  void aWriteThatAnotherMustSignIsPreparedAndExported() throws Exception {
    configure(ALICE);
    assertThat(assertThrows(IllegalStateException.class, withdraw()::send))
        .hasMessageThat()
        .contains("needs the signature of " + ALICE);
    List<UnsignedMessage> messages =
        run(
            bundle -> {
              assertThat(bundle.execute(withdraw()).output().executed()).isFalse();
              assertThat(
                      bundle.execute(showcase.pause(true, PAYER.publicKey())).output().executed())
                  .isFalse();
              return UnsignedMessage.of(bundle.prepared());
            });

    assertThat(messages.stream().map(UnsignedMessage::signer).toList())
        .containsExactly(ALICE, PAYER.publicKey())
        .inOrder();
    UnsignedMessage message = messages.get(0);
    assertThat(message.instructions()).containsExactly(withdraw().prepare());
    assertThat(
            Base64.getDecoder()
                .decode(Project.JSON.readTree(message.toJson()).get("base64").asText()))
        .isEqualTo(message.message().toBytes().toByteArray());
    String other = local.execute(messages.get(1));
    assertThat(
            assertThrows(OperationException.class, () -> message.requireExecutedIn(chain, other)))
        .hasMessageThat()
        .endsWith("has not run these instructions");
    assertThat(message.requireExecutedIn(chain, local.execute(message))).isGreaterThan(0);
    assertThat(withdraw().signedBy(LocalSolana.keypair(1)).send().fee()).isEqualTo(10_000);
  }

  @Test
  void aLookupTableMakesRoomAndAPriorityFeeIsPaid() {
    List<PublicKey> keys =
        IntStream.range(0, 40)
            .mapToObj(i -> PublicKey.of(ByteString.utf8("" + i).sha256()))
            .toList();
    setAccount(
        ALICE,
        PublicKey.of("AddressLookupTab1e1111111111111111111111111"),
        keys.stream()
            .map(PublicKey::toBytes)
            .reduce(
                ByteString.fromHex("01000000" + "ff".repeat(8) + "00".repeat(44)),
                ByteString::concat));
    InstructionCall<Long> call =
        showcase.give(1).withRemainingAccounts(keys.stream().map(AccountMeta::writable).toList());
    assertThat(assertThrows(IllegalArgumentException.class, call::send))
        .hasMessageThat()
        .contains("give it lookup tables");
    long before = chain.balanceOf(PAYER.publicKey());

    SolanaReceipt receipt =
        call.withOptions(
                SolanaOptions.defaults()
                    .withLookupTables(LookupTable.read(chain, ALICE))
                    .withComputeUnitLimit(100_000)
                    .withPriorityFee(2_000_000))
            .send();

    assertThat(List.of(receipt.fee(), before - chain.balanceOf(PAYER.publicKey())))
        .containsExactly(205_000L, 205_000L);
  }

  @Test
  void aProgramIsDeployedExtendedUpgradedAndHandedOver() {
    Keypair id = LocalSolana.keypair(7);
    Showcase deployed = Showcase.deploy(chain, id, EchoProgram.binary(0)).send();
    assertThat(deployed.give(3).simulate()).isEqualTo(3);
    long balance = chain.balanceOf(PAYER.publicKey());
    assertThat(Showcase.deploy(chain, id, EchoProgram.binary(0)).send().address())
        .isEqualTo(id.publicKey());
    assertThat(chain.balanceOf(PAYER.publicKey())).isEqualTo(balance);
    assertThat(
            assertThrows(
                AccountException.class, Showcase.deploy(chain, id, EchoProgram.binary(8))::send))
        .hasMessageThat()
        .endsWith("upgrade it instead");

    List<UnsignedMessage> messages =
        run(
            bundle -> {
              bundle.execute(deployed.program().upgrade(EchoProgram.binary(3_000)));
              assertRuns(id, EchoProgram.binary(3_000));
              bundle.execute(deployed.program().setUpgradeAuthority(ALICE));
              bundle.execute(deployed.program().upgrade(EchoProgram.binary(16)));
              return UnsignedMessage.of(bundle.prepared());
            });

    assertThat(deployed.program().upgradeAuthority()).hasValue(ALICE);
    assertRuns(id, EchoProgram.binary(3_000));
    local.execute(messages.get(0));
    assertRuns(id, EchoProgram.binary(16));
  }

  private void assertRuns(Keypair id, ByteString binary) {
    assertThat(Loader.require(SolanaInternals.clusterOf(chain), id.publicKey()).has(binary))
        .isTrue();
  }

  @Test
  void aWrongSignatureOfAKmsIsNotSent() {
    Keypair wrong =
        new Keypair() {
          @Override
          public PublicKey publicKey() {
            return PAYER.publicKey();
          }

          @Override
          public ByteString sign(ByteString message) {
            return LocalSolana.keypair(1).sign(message);
          }
        };

    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                SolanaChain.connect(proxy.url(), wrong).transfer(ALICE, SOL)::send))
        .hasMessageThat()
        .contains("is not its own");
  }

  @Test
  void noMessageHasTheCredentialsOfAUrl() {
    SolanaChain guarded =
        SolanaChain.connect(
            proxy.url().replace("//", "//me:hunter22@") + "/v2/abcdefgh12345678?api-key=sesame99");
    proxy.set(call -> call.error(-32602, "refused abcdefgh12345678 sesame99 hunter22"));

    assertThat(assertThrows(SolanaRpcException.class, () -> guarded.balanceOf(ALICE)))
        .hasMessageThat()
        .doesNotContainMatch("hunter22|abcdefgh|sesame");
  }

  @Test
  void theBridgeOutlivesDamagedBytesAndAValidatorCanTakeItsPlace() throws Exception {
    assertThrows(
        SolanaRpcException.class,
        () -> chain.request("sendTransaction", "AQID", Map.of("encoding", "base64")));
    assertThat(chain.request("getHealth").asText()).isEqualTo("ok");

    // The bridge takes a validator's flags, so it can stand in for one.
    Path library =
        Project.files(Toolbox.ofThisProcess().cache().resolve("litesvm-1.5.0")).stream()
            .filter(file -> file.toString().endsWith(".node"))
            .findFirst()
            .orElseThrow();
    Path bridge =
        Project.ROOT.resolve(
            "runtime/testing/src/main/resources/dev/operationsgen/runtime/testing/solana/bridge.js");
    Path validator =
        Project.write(
            folder.resolve("validator"),
            "#!/bin/sh\nexec node '%s' '%s' \"$@\" >/dev/null\n".formatted(bridge, library));
    assertThat(validator.toFile().setExecutable(true)).isTrue();
    try (LocalSolana other =
        LocalSolana.builder().validator(validator).program(ALICE, EchoProgram.binary(0)).start()) {
      assertThat(Showcase.at(other.chain(), ALICE).give(4).simulate()).isEqualTo(4);
    }
  }
}
