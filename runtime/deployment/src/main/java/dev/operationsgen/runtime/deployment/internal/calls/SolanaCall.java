package dev.operationsgen.runtime.deployment.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.deployment.internal.input.Expr;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.internal.json.Document;
import dev.operationsgen.runtime.solana.AccountMeta;
import dev.operationsgen.runtime.solana.AccountRule;
import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.BorshStruct;
import dev.operationsgen.runtime.solana.BoundProgram;
import dev.operationsgen.runtime.solana.InstructionCall;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.ProgramAccount;
import dev.operationsgen.runtime.solana.ProgramInstruction;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.SolanaOutput;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One item of the {@code calls} of a step on Solana. Its values were checked when it was read. */
public sealed interface SolanaCall extends ContractCall {
  BorshCodec<BigInteger> LAMPORTS = BorshCodec.bigInteger("u64");
  BorshCodec<List<AccountMeta>> REMAINING =
      BorshStruct.of(AccountMeta.class)
          .field("address", BorshCodec.publicKey(), AccountMeta::address)
          .field("signer", BorshCodec.bool(), AccountMeta::signer)
          .field("writable", BorshCodec.bool(), AccountMeta::writable)
          .build(values -> new AccountMeta(values.get(0), values.get(1), values.get(2)))
          .vec();

  /** One that is a single instruction. */
  sealed interface Instructing extends SolanaCall {
    InstructionCall<?> bind(SolanaChain chain, ChainValues variables);
  }

  /**
   * A program that exists.
   *
   * @param stored its address as a journal keeps it, where the version stands apart
   */
  record Target(Program program, Expr address, Expr stored) {
    BoundProgram bind(SolanaChain chain, ChainValues variables) {
      return program.type().at(chain, new BorshInput(variables).address(address));
    }

    ObjectNode toJson(String kind, String member) {
      return JsonNodeFactory.instance
          .objectNode()
          .put(kind, program.name() + member)
          .put("version", program.version())
          .set("at", stored.normalized());
    }
  }

  /** Deploys a program unless the datastore has it, in which case its keypair is not read. */
  record Deploy(Document.Value at, Program program, String qualifier, Path keypair)
      implements SolanaCall {
    @Override
    public JsonNode toJson(Values values) {
      return JsonNodeFactory.instance
          .objectNode()
          .put("deploy", program.name())
          .put("version", program.version())
          .put("qualifier", qualifier);
    }

    public AddressRef make(Environment environment, SolanaChain chain) {
      List<AddressRef> stored =
          environment
              .dataStore()
              .addresses()
              .on(chain.selector())
              .type(program.type().typeAndVersion())
              .qualifier(qualifier)
              .list();
      if (stored.isEmpty() || Files.exists(keypair)) {
        Keypair key = Keypair.fromFile(keypair);
        return environment.deployIfAbsent(
            at.get("keypair")
                .checked(() -> program.type().deploy(chain, key, bound -> bound))
                .withQualifier(qualifier));
      }
      Loader.requireExecutable(
          SolanaInternals.clusterOf(chain),
          PublicKey.of(stored.get(0)),
          "the datastore has " + stored.get(0));
      return stored.get(0);
    }
  }

  /** Upgrades a program to the binary of its class, or with an authority, hands it to that one. */
  record Upgrade(Document.Value at, Target target, @Nullable Expr authority) implements SolanaCall {
    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = target.toJson("upgrade", "");
      return authority == null ? json : json.set("authority", authority.normalized());
    }

    public Step<SolanaOutput> bind(SolanaChain chain, ChainValues variables) {
      BoundProgram bound = target.bind(chain, variables);
      return authority == null
          ? bound.upgrade()
          : bound.setUpgradeAuthority(new BorshInput(variables).address(authority));
    }

    /** Returns the program under its new version, if the datastore has it under another only. */
    public Optional<AddressRef> renamed(SolanaChain chain, ChainValues variables) {
      TypeAndVersion type = target.program().type().typeAndVersion();
      AddressQuery onChain = variables.store().addresses().on(chain.selector());
      return onChain
          .type(type.type())
          .address(target.bind(chain, variables).address().toString())
          .list()
          .stream()
          .findFirst()
          .filter(
              old ->
                  authority == null
                      && onChain.type(type).qualifier(old.qualifier()).list().isEmpty())
          .map(
              old ->
                  AddressRef.of(chain.selector(), old.address(), type)
                      .withQualifier(old.qualifier()));
    }
  }

  /** Pays lamports, for the multisig from its vault. */
  record Transfer(Document.Value at, Expr to, Expr value, boolean isForMultisig)
      implements Instructing {
    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json =
          JsonNodeFactory.instance
              .objectNode()
              .put("fromVault", isForMultisig)
              .put("value", lamports(name -> name));
      return json.set("transfer", to.normalized());
    }

    long lamports(UnaryOperator<String> variables) {
      BigInteger amount = new BorshInput(variables).read(LAMPORTS, value);
      if (amount.bitLength() >= Long.SIZE) {
        throw value.at().error("is more than all the lamports that there are");
      }
      return amount.longValue();
    }

    @Override
    public InstructionCall<?> bind(SolanaChain chain, ChainValues variables) {
      InstructionCall<?> call =
          chain.transfer(new BorshInput(variables).address(to), lamports(variables));
      return isForMultisig
          ? call.withAccount("from", PublicKey.of(variables.apply(Variables.MULTISIG)))
              .forMultisig()
          : call;
    }
  }

  /**
   * Sends an instruction, or prepares it.
   *
   * @param accounts by name: the given ones, and any that replace one which would be worked out
   * @param signers the files of keypairs beside the deployer's
   */
  record Write(
      Document.Value at,
      Target target,
      ProgramInstruction<?> instruction,
      Expr args,
      SortedMap<String, Expr> accounts,
      @Nullable Expr remaining,
      List<Path> signers,
      boolean isForMultisig)
      implements Instructing {
    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = target.toJson("write", "." + instruction.name());
      json.set("args", args.normalized());
      ObjectNode named = json.putObject("accounts");
      accounts.forEach((name, address) -> named.set(name, address.normalized()));
      return remaining == null ? json : json.set("remaining", remaining.normalized());
    }

    @Override
    public InstructionCall<?> bind(SolanaChain chain, ChainValues variables) {
      BorshInput input = new BorshInput(variables);
      InstructionCall<?> call = start(target.bind(chain, variables), instruction, input);
      for (Map.Entry<String, Expr> account : accounts.entrySet()) {
        call = call.withAccount(account.getKey(), input.address(account.getValue()));
      }
      call = call.signedBy(signers.stream().map(Keypair::fromFile).toArray(Keypair[]::new));
      call =
          remaining == null ? call : call.withRemainingAccounts(input.read(REMAINING, remaining));
      return isForMultisig ? call.forMultisig() : call;
    }

    private <A> InstructionCall<?> start(
        BoundProgram program, ProgramInstruction<A> typed, BorshInput input) {
      return program.call(
          typed,
          input.read(typed.arguments(), args),
          typed.accounts().stream()
              .filter(AccountRule::isGiven)
              .map(rule -> Optional.ofNullable(accounts.get(rule.name())).map(input::address))
              .toArray());
    }
  }

  /**
   * Reads an account, and compares the fields that are expected. Without an address, the account is
   * the only one of its type.
   */
  record Read(
      Document.Value at,
      Target target,
      ProgramAccount<?> type,
      @Nullable Expr account,
      @Nullable Expr expected)
      implements SolanaCall, Question {
    @Override
    public JsonNode toJson(Values values) {
      ObjectNode json = target.toJson("read", "." + type.name());
      Optional.ofNullable(account).ifPresent(address -> json.set("account", address.normalized()));
      return expected == null ? json : json.set("equals", expected.normalized());
    }

    @Override
    public Question bare() {
      return new SolanaCall.Read(at, target, type, account, null);
    }

    @Override
    public Reading ask(Chain chain, ChainValues variables) {
      return ask(type, (SolanaChain) chain, variables);
    }

    private <T> Reading ask(ProgramAccount<T> typed, SolanaChain chain, ChainValues variables) {
      BorshInput input = new BorshInput(variables);
      BoundProgram program = target.bind(chain, variables);
      PublicKey address =
          account == null
              ? target.program().find(typed, chain, program.address())
              : input.address(account);
      T value = program.read(typed, address).call();
      return new Reading(
          target.program().name() + "." + typed.name() + " at " + address,
          expectedPart(CodedJson.write(typed.codec(), value)),
          expected == null
              ? NullNode.getInstance()
              : expectedPart(
                  CodedJson.write(typed.codec(), input.over(value, typed.codec(), expected))));
    }

    private JsonNode expectedPart(JsonNode whole) {
      return type.codec() instanceof BorshStruct && expected instanceof Expr.Fields map
          ? ((ObjectNode) whole).retain(map.fields().keySet())
          : whole;
    }
  }
}
