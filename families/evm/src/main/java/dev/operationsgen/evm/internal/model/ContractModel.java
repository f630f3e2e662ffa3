package dev.operationsgen.evm.internal.model;

import dev.operationsgen.core.PlannedFile;
import dev.operationsgen.evm.internal.abi.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One generated class.
 *
 * @param holders the classes into which constants move when one initialiser cannot hold them all
 */
public record ContractModel(
    String javaPackage,
    String className,
    String type,
    String version,
    List<String> notes,
    String abi,
    Optional<DeployModel> deploy,
    List<FunctionModel> functions,
    Signals events,
    Signals errors,
    List<DeclarationModel> nested,
    List<SharedModel> shared,
    Map<String, String> holders) {

  /** The events, or the errors, and the sealed interface of their records. */
  public record Signals(String supertype, List<SignalModel> all) {}

  public List<PlannedFile.Listing> listings() {
    List<PlannedFile.Listing> listings = new ArrayList<>();
    if (deploy.isPresent()) {
      listings.add(
          new PlannedFile.Listing(deploy.get().id(), "deploy", deploy.get().signature(), "public"));
    }
    for (FunctionModel function : functions) {
      String kind = function.entry().mutability() == Entry.Mutability.READ ? "read" : "write";
      listings.add(
          new PlannedFile.Listing(
              function.id(), kind, function.entry().signature(), function.access().spelling()));
    }
    return listings;
  }
}
