package dev.operationsgen.it.console;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.esaulpaugh.headlong.abi.Function;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Transaction;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Batches that the owner of a real Safe executes, as Safe's app does. */
class SafePipelineTest extends OnChain {
  private static final Function EXECUTE =
      new Function(
          "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)");
  private static final String LIMITS =
      "calls: [{write: Vault.setLimit, args: ['${deployer}', 5]}, {write: Vault.setLimit, args: ['${multisig}', 6]}]";

  private Address safe;
  private Address multiSend;

  @BeforeEach
  void deploySafe() throws Exception {
    Address singleton = deploy("Safe.sol/Safe.json", Bytes.EMPTY);
    safe = deploy("proxies/SafeProxy.sol/SafeProxy.json", AbiCodec.address().encode(singleton));
    multiSend = deploy("libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json", Bytes.EMPTY);
    Function setup =
        new Function("setup(address[],uint256,address,bytes,address,address,uint256,address)");
    var none = wrapped(Address.ZERO);
    send(
        safe,
        setup
            .encodeCallWithArgs(
                new com.esaulpaugh.headlong.abi.Address[] {wrapped(ALICE)},
                BigInteger.ONE,
                none,
                new byte[0],
                none,
                none,
                BigInteger.ZERO,
                none)
            .array());
    environment("local", ALPHA + ", multisig: {safe: " + safe + "}");
    steps(VAULT.replace("${deployer}", "${multisig}") + "- {id: a, " + LIMITS + "}\n");
    apply().succeeded();
  }

  private static com.esaulpaugh.headlong.abi.Address wrapped(Address address) {
    return com.esaulpaugh.headlong.abi.Address.wrap(address.toString());
  }

  private Address deploy(String artifact, Bytes arguments) throws Exception {
    Path file = Npm.files(Npm.SAFE).resolve("build/artifacts/contracts/" + artifact);
    Bytes code =
        Bytes.fromHex(Project.JSON.readTree(file.toFile()).get("bytecode").asText())
            .concat(arguments);
    return Address.of(
        chain
            .request("eth_getTransactionReceipt", send(null, code.toByteArray()))
            .get("contractAddress")
            .asText());
  }

  private String send(Address to, byte[] data) throws Exception {
    Map<String, Object> transaction =
        new HashMap<>(Map.of("from", ALICE, "data", Bytes.of(data), "gas", "0x800000"));
    transaction.put("to", to);
    String hash = chain.request("eth_sendTransaction", transaction).asText();
    OnAnvil.eventually(() -> chain.request("eth_getTransactionReceipt", hash).isObject());
    assertThat(chain.request("eth_getTransactionReceipt", hash).get("status").asText())
        .isEqualTo("0x1");
    return hash;
  }

  private String fileOf(String step) {
    return "environments/local/proposals/" + step + "_safe_batch_0.json";
  }

  private List<Transaction> callsOf(String step) {
    return SafeBatch.load(folder.resolve(fileOf(step))).batches().get(0).calls().stream()
        .map(ProposedCall::transaction)
        .toList();
  }

  /** The sender is the only owner, so its approval needs no signature. */
  private Bytes execution(List<Transaction> calls, Address through, long safeTxGas) {
    Bytes packed = Bytes.EMPTY;
    AbiCodec<BigInteger> word = AbiCodec.bigInteger("uint256");
    for (Transaction call : calls) {
      packed =
          Stream.of(
                  Bytes.of(new byte[1]),
                  call.to().toBytes(),
                  word.encode(call.value()),
                  word.encode(BigInteger.valueOf(call.data().size())),
                  call.data())
              .reduce(packed, Bytes::concat);
    }
    boolean isOne = calls.size() == 1;
    return Bytes.of(
        EXECUTE
            .encodeCallWithArgs(
                wrapped(isOne ? calls.get(0).to() : through),
                BigInteger.ZERO,
                isOne
                    ? calls.get(0).data().toByteArray()
                    : new Function("multiSend(bytes)")
                        .encodeCallWithArgs((Object) packed.toByteArray())
                        .array(),
                isOne ? 0 : 1,
                BigInteger.valueOf(safeTxGas),
                BigInteger.ZERO,
                BigInteger.ZERO,
                wrapped(Address.ZERO),
                wrapped(Address.ZERO),
                AbiCodec.address()
                    .encode(ALICE)
                    .concat(Bytes.of(new byte[32]))
                    .concat(Bytes.of(new byte[] {1}))
                    .toByteArray())
            .array());
  }

  private String execute(List<Transaction> calls) throws Exception {
    return send(safe, execution(calls, multiSend, 0).toByteArray());
  }

  @Test
  void aBatchIsFoundInTheSafesTransactionsAndOneExecutionServesOneStep() throws Exception {
    assertThat(operations("status").out()).contains("in the Transaction Builder of Safe " + safe);
    assertThat(operations("proposal", "execute", fileOf("a")).exited(1).err())
        .contains("has no signature yet");
    edit("- {id: a,", "- {id: b, " + LIMITS + "}\n- {id: a, depends_on: vault,");
    apply().succeeded();

    String hash = execute(callsOf("a"));
    assertThat(states()).containsExactly("vault done", "a done", "b waiting");
    assertThat(operations("proposal", "status", fileOf("a")).succeeded().out())
        .contains("executed in " + hash);
    execute(callsOf("b"));
    assertThat(states()).containsExactly("vault done", "a done", "b done");

    // An apply notes the hashes, after which no log is searched.
    apply().succeeded();
    proxy.on("eth_getLogs", call -> call.error(-32601, "method not found"));
    assertThat(states()).containsExactly("vault done", "a done", "b done");
  }

  @Test
  void anExecutionFromBeforeABatchWasWrittenDoesNotCount() throws Exception {
    execute(callsOf("a"));
    String early = execute(callsOf("a"));
    edit("- {id: a,", "- {id: b, " + LIMITS + "}\n- {id: a, depends_on: vault,");
    apply().succeeded();
    assertThat(states()).contains("b waiting");
    operations("proposal", "status", fileOf("b"), "--tx", early).exited(1);
  }

  @Test
  void callsThatAreMadeOneByOneAddUpAndThePlanRehearsesTheRest() throws Exception {
    execute(callsOf("a").subList(1, 2));
    assertThat(operations("status").out())
        .containsMatch("(?s)the Safe has made 1 of its 2 calls.*with these numbers: 1\\.");
    edit(
        "- {id: a,",
        "- {id: b, depends_on: a, calls: [{read: Vault.limitOf, args: ['${deployer}'], equals: 5}]}\n- {id: a, depends_on: vault,");
    operations("plan", "--exit-code").exited(3);
    execute(callsOf("a").subList(0, 1));
    assertThat(states()).contains("a done");
  }

  @Test
  void whatOnlyLooksLikeAnExecutionIsNotOne() throws Exception {
    Bytes real = execution(callsOf("a"), multiSend, 0);
    // Calldata that holds the batch behind another, a delegate call of no code, and an inner
    // failure.
    String trailing =
        send(
            safe,
            execution(List.of(vault().add().prepare()), multiSend, 0).concat(real).toByteArray());
    String empty = send(safe, execution(callsOf("a"), BOB, 0).toByteArray());
    List<Transaction> failing = new ArrayList<>(callsOf("a"));
    failing.add(vault().withdraw(BigInteger.TEN).prepare());
    String failed = send(safe, execution(failing, multiSend, 500_000).toByteArray());

    assertThat(states()).contains("a waiting");
    for (String hash : List.of(trailing, empty, failed)) {
      assertThat(operations("proposal", "status", fileOf("a"), "--tx", hash).exited(1).err())
          .contains("does not show");
    }
  }

  @Test
  void whereLogsCannotBeSearchedAHashIsCheckedAndNoted() throws Exception {
    edit("- {id: a,", "- {id: b, " + LIMITS + "}\n- {id: a, depends_on: vault,");
    apply().succeeded();
    String hash = execute(callsOf("a"));
    operations("proposal", "status", fileOf("a"), "--tx", hash).succeeded();
    operations("proposal", "status", fileOf("b"), "--tx", hash).exited(1);
    operations("proposal", "status", fileOf("b"), "--tx", execute(callsOf("b"))).succeeded();
    proxy.on("eth_getLogs", call -> call.error(-32601, "method not found"));
    assertThat(states()).containsExactly("vault done", "a done", "b done");
  }

  @Test
  void anExecutionIsThatOfTheBatchThatItIsAndNotOfAnOlderOneInsideIt() throws Exception {
    edit(
        "- {id: a,",
        "- {id: b, "
            + LIMITS.replace("}]", "}, {write: Vault.sweep}]")
            + "}\n- {id: a, depends_on: vault,");
    apply().succeeded();
    execute(callsOf("b"));
    assertThat(states()).containsExactly("vault done", "a waiting", "b done");
  }

  @Test
  void theBatchOfAStepThatWasTakenOutIsNeitherAdvisedNorTakenForItsSuccessor() throws Exception {
    edit("id: a,", "id: b,");
    String out = apply().succeeded().out();
    assertThat(out).contains("b does what a has done");
    assertThat(out).doesNotContain("Import " + fileOf("a"));
    assertThat(out).contains("delete " + fileOf("a"));
    execute(callsOf("b"));
    assertThat(operations("status").out()).contains("If they were this one's, say so");
    String hash = json("status").at("/proposals/0/transactions/0").asText();
    assertThat(operations("proposal", "status", fileOf("b"), "--tx", hash).out())
        .contains("on alpha: executed");

    Files.delete(folder.resolve(fileOf("a")));
    assertThat(operations("status").out()).doesNotContain("Warnings");
    assertThat(states()).containsExactly("vault done", "b done");
  }

  @Test
  void takingOutAPaidStepDoesNotFinishAnEqualOne() throws Exception {
    Project.write(
        folder.resolve("pipeline.yaml"),
        Files.readString(folder.resolve("pipeline.yaml"))
            + "- {id: m, depends_on: vault, for: [jan, feb], calls: [{write: Vault.setLimit, args: ['${deployer}', 9]}]}\n");
    apply().succeeded();
    execute(callsOf("m--jan"));
    assertThat(states()).containsAtLeast("m--jan done", "m--feb waiting");

    edit("[jan, feb]", "[feb]");
    apply().succeeded();
    assertThat(states()).contains("m--feb waiting");
    assertThat(operations("proposal", "sign", fileOf("m--feb")).exit()).isEqualTo(1);
    edit("[feb]", "[jan, feb]");
    assertThat(states()).containsAtLeast("m--jan done", "m--feb waiting");
  }

  @Test
  void whatThePlanShowedForLaterIsNotSentUnaskedIfTheSafeActsMeanwhile() throws Exception {
    edit(
        "- {id: a,",
        "- {id: b, depends_on: a, changeset: "
            + Changesets.SCRIPTED
            + "}\n- {id: a, depends_on: vault,");
    Changesets.script(
        (bundle, vault) -> {
          assertDoesNotThrow(() -> execute(callsOf("a")));
          bundle.execute(vault.add());
        });
    operations("apply").succeeded();
    assertThat(states()).containsExactly("vault done", "a done", "b pending");
  }
}
