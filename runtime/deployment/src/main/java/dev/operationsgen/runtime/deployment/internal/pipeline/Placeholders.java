package dev.operationsgen.runtime.deployment.internal.pipeline;

import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.deployment.internal.calls.AddressName;
import dev.operationsgen.runtime.deployment.internal.calls.ChainValues;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import dev.operationsgen.runtime.solana.PublicKey;
import java.util.function.UnaryOperator;

/** Checks the variables that only a running step knows, and gives an address in their place. */
record Placeholders(Setting setting, ChainEntry chain, boolean hasCodedSteps)
    implements UnaryOperator<String> {
  private static final String ANY_ADDRESS = "0x" + "1".repeat(40);

  @Override
  public String apply(String variable) {
    if (variable.equals(Variables.MULTISIG) && chain.multisig().isEmpty()) {
      throw new IllegalArgumentException(ChainValues.noMultisig(chain));
    } else if (variable.startsWith(Variables.ADDRESS)) {
      String type = AddressName.of(variable).type();
      // A changeset in Java can file a contract under any type.
      if (!hasCodedSteps
          && !type.equals(Upgrade.ADMIN)
          && setting.contracts().named(type).isEmpty()
          && setting
              .contracts()
              .named(type.replaceFirst(KnownContracts.IMPLEMENTATION + "$", ""))
              .isEmpty()
          && setting.contracts().programs(type).isEmpty()
          && !setting.isStored().test(type)) {
        throw new IllegalArgumentException(
            "neither the generated code nor the datastore has a "
                + type
                + Spelling.hint(type, setting.contracts().names(), "contracts"));
      }
    }
    return chain.isSolana() ? PublicKey.SYSTEM_PROGRAM.toString() : ANY_ADDRESS;
  }
}
