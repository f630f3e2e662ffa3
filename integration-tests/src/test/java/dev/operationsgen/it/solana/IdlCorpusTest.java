package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.core.Diagnostic;
import dev.operationsgen.core.GenerationResult;
import dev.operationsgen.core.OperationsGen;
import dev.operationsgen.it.support.Compiled;
import dev.operationsgen.it.support.Npm;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.runtime.solana.AccountMeta;
import dev.operationsgen.runtime.solana.AccountRule;
import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.BoundProgram;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.InstructionCall;
import dev.operationsgen.runtime.solana.ProgramAccount;
import dev.operationsgen.runtime.solana.ProgramEvent;
import dev.operationsgen.runtime.solana.ProgramInstruction;
import dev.operationsgen.runtime.solana.ProgramType;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import dev.operationsgen.runtime.testing.LocalSolana;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Generates from real programs' IDLs, and holds the code against Anchor's coders and client. The
 * profile "full" takes all packages.
 */
class IdlCorpusTest {
  private static final int SAMPLED_PACKAGES = 3;

  /** These use types that they do not define. */
  private static final String INCOMPLETE = ".*(BURN_MINT|CCIP_CCTP)_TOKEN_POOL.js";

  /**
   * Anchor's coder is wrong about padding, and lacks COption, generic aliases, recursion and a name
   * that stands twice.
   */
  private static final Set<String> BEYOND_ANCHOR =
      Set.of(
          "account Book",
          "instruction set_delegate",
          "instruction plant",
          "instruction paginate",
          "account LPPool");

  @TempDir Path folder;
  private final Map<String, Integer> compared = new TreeMap<>();

  private static List<Path> idls() throws Exception {
    List<Path> all =
        new ArrayList<>(Project.files(Project.ROOT.resolve("testdata/solana/features/idl")));
    // Each line has a package, and a pattern for its IDLs.
    List<String> sources = Files.readAllLines(Project.ROOT.resolve("testdata/solana/corpus.txt"));
    for (String source : Project.FULL ? sources : sources.subList(0, SAMPLED_PACKAGES)) {
      Path root = Npm.files(source.split(" ", -1)[0]);
      Project.files(root).stream()
          .filter(file -> root.relativize(file).toString().matches(source.split(" ", -1)[1]))
          .forEach(all::add);
    }
    return all;
  }

  @Test
  void everyIdlCompilesAndAgreesWithAnchor() throws Exception {
    List<Path> idls = idls();
    assertThat(idls).hasSize(Project.FULL ? 50 : 6);
    GenerationResult result =
        OperationsGen.generate(
            Project.write(
                folder.resolve(Project.CONFIG),
                IntStream.range(0, idls.size())
                    .mapToObj(
                        i ->
                            "- {contract_name: P%d, version: 1.0.0, idl_file: '%s', functions: [{name: '*'}]}\n"
                                .formatted(i, idls.get(i)))
                    .collect(joining("", "version: 1\nchain_family: solana\ncontracts:\n", ""))));
    for (Diagnostic warning : result.warnings()) {
      assertThat(warning.message()).contains("the IDL does not define the type");
      assertThat(
              idls.get(Integer.parseInt(warning.message().replaceFirst(".*?\\bP(\\d+)\\b.*", "$1")))
                  .toString())
          .matches(INCOMPLETE);
    }
    Compiled compiled = Compiled.of(result.files(), folder);
    JsonNode oracle =
        Project.JSON.readTree(
            Npm.run(
                Npm.anchorModules(),
                "solana/anchor.js",
                Stream.concat(
                        Stream.of(Project.FULL ? "3" : "5"), idls.stream().map(Path::toString))
                    .toArray(String[]::new)));

    try (LocalSolana local = LocalSolana.start()) {
      for (int i = 0; i < idls.size(); i++) {
        Class<?> generated = compiled.load("v1_0_0.operations.p%d.P%1$d".formatted(i));
        for (JsonNode each : oracle.get(i)) {
          String what = each.get("kind").asText() + " " + each.get("name").asText();
          if (!BEYOND_ANCHOR.contains(what)
              && !(each.has("refused") && idls.get(i).toString().matches(INCOMPLETE))) {
            compare(generated, each, what + " of " + idls.get(i).getFileName(), local.chain());
          }
        }
      }
    }
    System.out.println(compared);
    assertThat(compared.keySet()).containsExactly("instruction", "account", "event", "address");
  }

  private void compare(Class<?> generated, JsonNode oracle, String what, SolanaChain chain)
      throws ReflectiveOperationException {
    assertWithMessage(what).that(oracle.path("refused").asText()).isEmpty();
    String kind = oracle.get("kind").asText();
    Object member =
        Stream.of(generated.getFields())
            .map(Compiled::constant)
            .filter(
                each ->
                    each.getClass().getSimpleName().equalsIgnoreCase("Program" + kind)
                        && each.toString().equals(oracle.get("name").asText()))
            .skip(oracle.get("nth").asInt())
            .findFirst()
            .orElseThrow(() -> new AssertionError(what + " was left out"));
    if (member instanceof ProgramInstruction<?> instruction) {
      BoundProgram program =
          ((ProgramType) generated.getField("PROGRAM").get(null))
              .at(
                  chain,
                  PublicKey.of(
                      oracle
                          .path("programId")
                          .asText(LocalSolana.keypair(1).publicKey().toString())));
      compareInstruction(instruction, program, oracle, what);
    } else if (member instanceof ProgramAccount<?> account) {
      compareAccount(account, oracle, what);
    } else {
      compareEvent((ProgramEvent<?>) member, oracle, what);
    }
    compared.merge(kind, 1, Integer::sum);
  }

  private static <T> void compareAccount(ProgramAccount<T> account, JsonNode oracle, String what) {
    compareData(account.codec(), account::encodeData, account::decodeData, oracle, what);
  }

  private static <T> void compareEvent(ProgramEvent<T> event, JsonNode oracle, String what) {
    compareData(event.codec(), event::encodeData, event::decodeData, oracle, what);
  }

  private static <T> void compareData(
      BorshCodec<T> codec,
      Function<T, ByteString> encode,
      Function<ByteString, T> decode,
      JsonNode oracle,
      String what) {
    T value = CodedJson.read(codec, oracle.get("value"));
    ByteString bytes = ByteString.fromHex(oracle.get("hex").asText());
    assertWithMessage(what).that(encode.apply(value)).isEqualTo(bytes);
    assertWithMessage(what).that(decode.apply(bytes)).isEqualTo(value);
    assertWithMessage(what)
        .that(Project.JSON.convertValue(Project.JSON.valueToTree(value), value.getClass()))
        .isEqualTo(value);
  }

  private <A> void compareInstruction(
      ProgramInstruction<A> instruction, BoundProgram program, JsonNode oracle, String what) {
    compareData(
        instruction.arguments(), instruction::encodeData, instruction::decodeData, oracle, what);
    Function<String, PublicKey> theirs =
        name ->
            PublicKey.of(
                oracle
                    .path("given")
                    .path(name)
                    .asText(
                        oracle
                            .path("found")
                            .path(name)
                            .asText(PublicKey.SYSTEM_PROGRAM.toString())));
    InstructionCall<Void> call =
        program.call(
            instruction,
            CodedJson.read(instruction.arguments(), oracle.get("value")),
            instruction.accounts().stream()
                .filter(AccountRule::isGiven)
                .map(AccountRule::name)
                .map(theirs)
                .toArray());
    InstructionCall<Void> whole = call;
    for (AccountRule rule : instruction.accounts()) {
      call =
          oracle.path("given").has(rule.name())
              ? call.withAccount(rule.name(), theirs.apply(rule.name()))
              : call;
      whole = whole.withAccount(rule.name(), PublicKey.SYSTEM_PROGRAM);
    }
    for (AccountRule rule : instruction.accounts()) {
      if (!rule.isGiven() && oracle.path("found").has(rule.name())) {
        assertWithMessage("%s of %s", rule.name(), what)
            .that(call.account(rule.name()))
            .isEqualTo(theirs.apply(rule.name()));
        compared.merge("address", 1, Integer::sum);
      }
    }
    List<AccountMeta> metas = whole.prepare().accounts();
    List<List<Object>> flags =
        IntStream.range(0, metas.size())
            .mapToObj(
                i ->
                    List.<Object>of(
                        instruction.accounts().get(i).name(),
                        metas.get(i).signer(),
                        metas.get(i).writable()))
            .toList();
    assertWithMessage(what)
        .that(Project.JSON.<JsonNode>valueToTree(flags).toString())
        .isEqualTo(oracle.get("flags").toString());
  }
}
