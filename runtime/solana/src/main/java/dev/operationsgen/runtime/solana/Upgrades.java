package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Operation;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The steps that need a program's upgrade authority. */
record Upgrades(BoundProgram program) {
  Step<SolanaOutput> upgrade(ByteString binary) {
    JsonNode input =
        StoredValues.store(Map.of("program", program.address(), "sha256", binary.sha256()));
    Operation<SolanaChain, JsonNode, SolanaOutput> whole =
        SelfContained.operation(
            program.idOf("upgrade-program"),
            "Upgrades a program",
            SolanaOutput.class,
            (bundle, chain, same) -> {
              settled(bundle.execute(extension(binary, input)).output());
              return settled(
                  bundle
                      .execute(
                          byAuthority(
                              "upgrade", input, authority -> replacement(binary, authority)))
                      .output());
            });
    return whole.bind(program.chain, input);
  }

  private PublicKey payer() {
    return program.chain.requirePayer().publicKey();
  }

  private Instruction replacement(ByteString binary, PublicKey authority) {
    return Loader.upgrade(
        program.address(),
        program.upload(binary, Settings.NONE).finish(authority),
        payer(),
        authority);
  }

  /** Anyone may extend a program, and each extension costs rent, so it is a write of its own. */
  private Step<SolanaOutput> extension(ByteString binary, JsonNode input) {
    return program.write(
        definition("extend"),
        input,
        List.of(),
        Settings.NONE,
        log -> {
          Loader.Deployed now = Loader.require(program.chain.cluster, program.address());
          requireAuthority(now.authority());
          return Loader.extend(now, program.address(), payer(), binary.size());
        });
  }

  private SolanaOutput settled(SolanaOutput output) {
    output
        .receipt()
        .ifPresent(receipt -> Loader.awaitSlotAfter(program.chain.cluster, receipt.slot()));
    return output;
  }

  Step<SolanaOutput> setAuthority(PublicKey next) {
    return byAuthority(
        "set-authority",
        StoredValues.store(Map.of("program", program.address(), "authority", next)),
        authority -> Loader.setAuthority(program.address(), authority, next));
  }

  private Definition definition(String verb) {
    return program.definition(
        program.idOf("loader-" + verb),
        verb.replace("-", " the ") + (verb.contains("-") ? " of " : " ") + program.type);
  }

  private PublicKey requireAuthority(Optional<PublicKey> authority) {
    return authority.orElseThrow(
        () -> new AccountException(program + " is final, and has no upgrade authority"));
  }

  private Step<SolanaOutput> byAuthority(
      String verb, JsonNode input, Function<PublicKey, Instruction> maker) {
    return program.write(
        definition(verb),
        input,
        List.of(),
        Settings.NONE,
        log -> {
          PublicKey authority = requireAuthority(program.upgradeAuthority());
          Instruction instruction = maker.apply(authority);
          if (authority.equals(payer())) {
            return List.of(instruction);
          }
          program.prepare(log, definition(verb), instruction, authority);
          return List.of();
        });
  }
}
