package dev.operationsgen.runtime.deployment;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.deployment.internal.Outputs;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.SelfContained;
import dev.operationsgen.runtime.internal.journal.StepState;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.ProgramDeployment;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.runtime.solana.internal.SolanaInternals;
import dev.operationsgen.runtime.solana.internal.loader.Loader;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * One call of {@code deployIfAbsent} for a program. Its keypair decides its address, so no journal
 * of another changeset has to be asked.
 */
record WantedProgram(ProgramDeployment<?> deployment) {
  /** Returns a hash of its address and its binary. */
  String code() {
    return ByteString.utf8(StoredValues.canonical(Action.of(deployment).input())).sha256().toHex();
  }

  AddressRef findOrDeploy(List<AddressRef> stored, Bundle bundle) {
    AddressRef wanted = deployment.ref();
    SelfContained<String, String, AddressRef> handler =
        (inner, none, input) ->
            stored.isEmpty() || hasSigned(inner)
                ? inner.execute(deployment).output()
                : existing(new AddressQuery(stored).one());
    return bundle
        .execute(
            SelfContained.operation(
                    Outputs.DEPLOY_IF_ABSENT,
                    "Deploys a program that the datastore lacks",
                    AddressRef.class,
                    handler)
                .bind("", code()),
            ExecuteOptions.defaults()
                .withIdempotencyKey(
                    wanted.chainSelector()
                        + " "
                        + wanted.typeAndVersion()
                        + " "
                        + wanted.qualifier()))
        .output();
  }

  /**
   * A transaction of an earlier run is followed to its end, whatever the datastore has got since.
   */
  private static boolean hasSigned(Bundle inner) {
    return Run.of(inner)
        .read(
            journal ->
                journal.writesIn(Scope.of(inner).key()).stream()
                    .anyMatch(StepState::mayHaveHappened));
  }

  private AddressRef existing(AddressRef ref) {
    SolanaChain chain = (SolanaChain) Action.of(deployment).chains().get(0);
    Loader.requireExecutable(
        SolanaInternals.clusterOf(chain), PublicKey.of(ref), "the datastore has " + ref);
    if (!ref.address().equals(deployment.ref().address())) {
      Warnings.warn(
          LoggerFactory.getLogger(Environment.class),
          "deployIfAbsent gives "
              + ref
              + ", which the datastore has, and not "
              + deployment.ref().address()
              + ", the keypair's address. For a new program, use withQualifier(...).");
    }
    return ref;
  }
}
