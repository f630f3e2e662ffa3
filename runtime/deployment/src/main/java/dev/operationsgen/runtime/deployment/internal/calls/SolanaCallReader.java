package dev.operationsgen.runtime.deployment.internal.calls;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.deployment.internal.folder.Secrets;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.AccountRule;
import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.ProgramAccount;
import dev.operationsgen.runtime.solana.ProgramInstruction;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one item of the {@code calls} of a step on Solana, and checks its values.
 *
 * @param late gives stand-ins for the variables of a chain
 */
public record SolanaCallReader(CallReader reader, UnaryOperator<String> late) {
  static final Map<String, List<String>> KEYS =
      Map.of(
          "deploy", List.of("deploy", "keypair", "version", "qualifier"),
          "write",
              List.of(
                  "write",
                  "args",
                  "accounts",
                  "remaining_accounts",
                  "signers",
                  "at",
                  "version",
                  "qualifier",
                  "for_multisig"),
          "read", List.of("read", "account", "at", "version", "qualifier", "equals"),
          "transfer", List.of("transfer", "value", "for_multisig"),
          "upgrade", List.of("upgrade", "authority", "at", "version", "qualifier"));

  public ContractCall call(Document.Value call) {
    return switch (reader.kindOf(call, KEYS, "Solana")) {
      case "deploy" -> deploy(call);
      case "upgrade" -> upgrade(call);
      case "transfer" -> transfer(call);
      case "write" -> write(call);
      default -> read(call);
    };
  }

  private <T> Expr checked(BorshCodec<T> codec, Expr value) {
    reader.problems().check(() -> new BorshInput(late).read(codec, value));
    return value;
  }

  private @Nullable Expr address(Document.Value value) {
    Expr given = reader.optional(value);
    return given == null ? null : checked(BorshCodec.publicKey(), given);
  }

  private Program program(String word, Document.Value name, Document.Value call) {
    List<Program> named = reader.contracts().programs(word);
    if (named.isEmpty()) {
      throw name.error(
          reader.contracts().named(word).isEmpty()
              ? "there is no generated program "
                  + word
                  + " on the class path, where the generator's config has to put it"
                  + Spelling.hint(
                      word,
                      reader.contracts().programs().stream().map(Program::name).distinct().toList(),
                      "programs")
              : word
                  + " is an EVM contract, and this step has a Solana chain; name its chains with 'chains'");
    }
    return reader.oneOf(named, word, name, call);
  }

  private static Program withBinary(Program program, Document.Value name) {
    if (program.type().binary().isEmpty()) {
      throw name.error(
          program.name()
              + " was generated without its binary; set input.program_base_path in the generator's config");
    }
    return program;
  }

  /** A path is relative to the file that has it. */
  private static Path keypair(Expr path) {
    if (!(path instanceof Expr.Scalar) || Secrets.looksLikeAKey(path.plain())) {
      throw path.at().error("must be the path of a keypair's file, never a key");
    }
    return path.at()
        .checked(
            () ->
                Path.of(path.at().position().file())
                    .resolveSibling(path.plain().replace('\\', '/')));
  }

  private ContractCall deploy(Document.Value call) {
    Document.Value name = call.get("deploy");
    Program program =
        withBinary(program(reader.variables().expand(name).plain(), name, call), name);
    Expr keypair = reader.optional(call.get("keypair"));
    if (keypair == null) {
      throw call.error(
          "needs 'keypair', the file that decides the program's address, such as target/deploy/name-keypair.json");
    }
    return new SolanaCall.Deploy(
        call, program, reader.text(call.get("qualifier")).orElse(""), keypair(keypair));
  }

  /** An upgrade's version is the new one, so it does not choose from the datastore. */
  private SolanaCall.Target target(String word, Document.Value name, Document.Value call) {
    Program program = program(word, name, call);
    Expr at = address(call.get("at"));
    String qualifier = reader.text(call.get("qualifier")).orElse(null);
    if (at != null && qualifier != null) {
      throw call.get("qualifier")
          .error("chooses from the datastore, and so cannot stand beside 'at'");
    }
    String version = call.has("version") && !call.has("upgrade") ? program.version() : null;
    return at != null
        ? new SolanaCall.Target(program, at, at)
        : new SolanaCall.Target(
            program,
            CallReader.lookUp(name, new AddressName(program.name(), version, qualifier)),
            CallReader.lookUp(name, new AddressName(program.name(), null, qualifier)));
  }

  private ContractCall upgrade(Document.Value call) {
    Document.Value name = call.get("upgrade");
    SolanaCall.Target target = target(reader.variables().expand(name).plain(), name, call);
    Expr authority = address(call.get("authority"));
    if (authority == null) {
      withBinary(target.program(), name);
    }
    return new SolanaCall.Upgrade(call, target, authority);
  }

  private ContractCall transfer(Document.Value call) {
    if (!call.has("value")) {
      throw call.error("a transfer is written as {transfer: ADDRESS, value: 1 SOL}");
    }
    SolanaCall.Transfer transfer =
        new SolanaCall.Transfer(
            call,
            requireNonNull(address(call.get("transfer"))),
            reader.variables().expand(call.get("value")),
            reader.flag(call.get("for_multisig")));
    transfer.lamports(late);
    if (transfer.isForMultisig()) {
      call.get("for_multisig").checked(() -> late.apply(Variables.MULTISIG));
    }
    return transfer;
  }

  private List<String> halves(Document.Value name, String example) {
    String text = reader.variables().expand(name).plain();
    int dot = text.lastIndexOf('.');
    if (dot < 1) {
      throw name.error("must be a program and " + example);
    }
    return List.of(text.substring(0, dot), text.substring(dot + 1));
  }

  /** Takes the IDL's name, or its spelling in Java. */
  private static <T> T member(
      List<T> all, Function<T, String> nameOf, String word, Document.Value name, String kind) {
    List<T> loose =
        all.stream()
            .filter(
                each -> nameOf.apply(each).replace("_", "").equalsIgnoreCase(word.replace("_", "")))
            .toList();
    return loose.stream()
        .filter(each -> loose.size() == 1 || nameOf.apply(each).equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                name.error(
                    "the generated class has no "
                        + kind
                        + " '"
                        + word
                        + "'"
                        + Spelling.hint(word, all.stream().map(nameOf).toList(), kind + "s")));
  }

  private ContractCall write(Document.Value call) {
    Document.Value name = call.get("write");
    List<String> halves = halves(name, "an instruction, such as Gateway.deposit");
    SolanaCall.Target target = target(halves.get(0), name, call);
    ProgramInstruction<?> instruction =
        member(
            target.program().type().instructions(),
            ProgramInstruction::name,
            halves.get(1),
            name,
            "instruction");
    Expr remaining = reader.optional(call.get("remaining_accounts"));
    return new SolanaCall.Write(
        call,
        target,
        instruction,
        checked(instruction.arguments(), reader.args(call)),
        accounts(call, instruction),
        remaining == null ? null : checked(SolanaCall.REMAINING, remaining),
        Stream.ofNullable(reader.optional(call.get("signers")))
            .flatMap(files -> files.oneOrMany().stream())
            .map(SolanaCallReader::keypair)
            .toList(),
        reader.flag(call.get("for_multisig")));
  }

  private SortedMap<String, Expr> accounts(Document.Value call, ProgramInstruction<?> instruction) {
    Expr written = reader.optional(call.get("accounts"));
    if (written != null && !(written instanceof Expr.Fields)) {
      throw written.at().error("must be a map of addresses by the IDL's names");
    }
    SortedMap<String, Expr> accounts =
        new TreeMap<>(written instanceof Expr.Fields map ? map.fields() : Map.of());
    List<String> names = instruction.accounts().stream().map(AccountRule::name).toList();
    accounts.forEach(
        (name, address) -> {
          if (!names.contains(name)) {
            throw address
                .at()
                .errorAtKey("unknown account" + Spelling.hint(name, names, "accounts"));
          }
          checked(BorshCodec.publicKey(), address);
        });
    String missing =
        instruction.accounts().stream()
            .filter(
                rule -> rule.isGiven() && !rule.isOptional() && !accounts.containsKey(rule.name()))
            .map(AccountRule::name)
            .collect(joining(", "));
    if (!missing.isEmpty()) {
      throw call.error("'accounts' lacks " + missing);
    }
    return accounts;
  }

  public Question read(Document.Value call) {
    Document.Value name = call.get("read");
    List<String> halves = halves(name, "a type of account, such as Gateway.Config");
    SolanaCall.Target target = target(halves.get(0), name, call);
    ProgramAccount<?> type =
        member(
            target.program().type().accounts(),
            ProgramAccount::name,
            halves.get(1),
            name,
            "account");
    Expr account = address(call.get("account"));
    if (account == null && target.program().finderOf(type).isEmpty()) {
      throw call.error("needs 'account', the address of the " + type);
    }
    Expr expected = reader.optional(call.get("equals"));
    if (expected instanceof Expr.Fields map && map.fields().isEmpty()) {
      throw expected.at().error("needs a field, or it would always hold");
    }
    if (expected != null) {
      new BorshInput(late).checkSome(type.codec(), expected);
    }
    return new SolanaCall.Read(call, target, type, account, expected);
  }
}
