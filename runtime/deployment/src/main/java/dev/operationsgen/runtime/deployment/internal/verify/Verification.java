package dev.operationsgen.runtime.deployment.internal.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.Upgrade;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.ServiceEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.send.Connections;
import dev.operationsgen.runtime.internal.json.Fault;
import dev.operationsgen.runtime.internal.json.Position;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Takes an environment's contracts to its chains' verifiers. It changes no file. */
public final class Verification {
  /** What has become of one contract at one service. */
  public record Outcome(
      ChainEntry chain, Deployed contract, String service, Kind kind, String detail) {
    public String name() {
      AddressRef ref = contract.ref();
      return contract.contract()
          + (ref.type().equals(contract.contract()) ? "" : " (" + ref.type() + ")")
          + " at "
          + ref.address()
          + " on "
          + chain;
    }
  }

  /** How it has ended. */
  public enum Kind {
    VERIFIED,
    ALREADY_VERIFIED,
    /** It was deployed from elsewhere, and the output does not have it. */
    SKIPPED,
    FAILED
  }

  private final Site site;
  private final Artifacts artifacts;
  private final boolean isWhole;

  /** With {@code isWhole}, the sources that a contract does not import are submitted too. */
  public Verification(Site site, List<Path> compilerOutput, boolean isWhole) {
    this.site = site;
    this.artifacts = new Artifacts(compilerOutput);
    this.isWhole = isWhole;
  }

  public static List<AddressRef> ofAll(Site site, List<Path> compilerOutput) {
    List<Outcome> outcomes = new ArrayList<>();
    new Verification(site, compilerOutput, false)
        .run(contractsOn(site, site.file().chains(), List.of()), outcomes::add);
    String failures =
        outcomes.stream()
            .filter(each -> each.kind() == Kind.FAILED)
            .map(each -> each.name() + ": " + each.detail())
            .distinct()
            .collect(joining("\n"));
    if (!failures.isEmpty()) {
      throw new OperationException(failures);
    }
    return outcomes.stream()
        .filter(each -> each.kind() != Kind.SKIPPED)
        .map(each -> each.contract().ref())
        .distinct()
        .toList();
  }

  /** Returns the contracts of those chains that have verifiers, or just those that are named. */
  public static Map<ChainEntry, List<Deployed>> contractsOn(
      Site site, List<ChainEntry> chains, List<String> names) {
    Map<ChainEntry, List<Deployed>> all = new LinkedHashMap<>();
    chains.stream()
        .filter(chain -> !ServiceEntry.verifiersOf(chain.at()).isEmpty())
        .forEach(chain -> all.put(chain, Deployed.on(chain, site)));
    if (all.isEmpty()) {
      throw Fault.at(
          chains.isEmpty() ? Position.of(site.file().folder()) : chains.get(0).at().position(),
          "the chain has no service to publish its sources at; add one, such as 'verifiers: [sourcify]'");
    }
    List<AddressRef> stored = site.reading(List.of()).dataStore().addresses().list();
    Map<ChainEntry, List<Deployed>> meant = new LinkedHashMap<>();
    all.forEach((chain, own) -> meant.put(chain, names.isEmpty() ? own : new ArrayList<>()));
    for (String name : names) {
      boolean isKnown = false;
      for (Map.Entry<ChainEntry, List<Deployed>> each : all.entrySet()) {
        Set<Address> addresses = addressesOf(name, stored, site, each.getKey());
        List<Deployed> into = requireNonNull(meant.get(each.getKey()));
        for (Deployed contract : each.getValue()) {
          if (isMeant(contract, name) || addresses.contains(Address.of(contract.ref()))) {
            isKnown = true;
            if (!into.contains(contract)) {
              into.add(contract);
            }
          }
        }
      }
      if (!isKnown) {
        throw new IllegalArgumentException(
            "the environment has no "
                + name
                + Spelling.hint(
                    name, stored.stream().map(AddressRef::type).distinct().toList(), "contracts"));
      }
    }
    return meant;
  }

  /** A proxy has a name for each of its upgrades, and any of them means what it runs now too. */
  private static Set<Address> addressesOf(
      String name, List<AddressRef> stored, Site site, ChainEntry chain) {
    Set<Address> addresses = new HashSet<>();
    for (AddressRef ref : stored) {
      if (ref.chainSelector().equals(chain.selector())
          && (name.equals(ref.type())
              || name.equals(ref.type() + "/" + ref.qualifier())
              || name.equalsIgnoreCase(ref.address()))) {
        addresses.add(Address.of(ref));
        if (ref.labels().contains(Upgrade.LABEL)) {
          site.reader(chain).implementationOf(Address.of(ref)).ifPresent(addresses::add);
        }
      }
    }
    return addresses;
  }

  private static boolean isMeant(Deployed contract, String name) {
    return contract.isCalled(name) || contract.isCalled(name + KnownContracts.IMPLEMENTATION);
  }

  public void run(Map<ChainEntry, List<Deployed>> contracts, Consumer<Outcome> outcomes) {
    // Every key is read before anything is published.
    Map<ServiceEntry, Verifier> verifiers = new LinkedHashMap<>();
    Map<ChainEntry, List<ServiceEntry>> services = new HashMap<>();
    for (ChainEntry chain : contracts.keySet()) {
      services.put(chain, ServiceEntry.verifiersOf(chain.at()));
      requireNonNull(services.get(chain))
          .forEach(
              entry ->
                  verifiers.put(
                      entry,
                      chain
                          .at()
                          .get("verifiers")
                          .checked(() -> Verifier.of(entry, site.secrets()))));
    }
    contracts.forEach(
        (chain, own) -> {
          for (Deployed contract : own) {
            for (ServiceEntry service : requireNonNull(services.get(chain))) {
              outcomes.accept(
                  verify(chain, contract, service.kind(), requireNonNull(verifiers.get(service))));
            }
          }
        });
  }

  private Outcome verify(ChainEntry chain, Deployed contract, String service, Verifier verifier) {
    Address address = Address.of(contract.ref());
    try {
      Node node = Connections.node(site.reader(chain));
      Bytes code = node.ask(Eth.code(address, Eth.LATEST)).require();
      Optional<Artifact> artifact =
          code.size() == 0 ? Optional.empty() : artifacts.matching(contract, code);
      if (artifact.isEmpty() && !contract.isOurs()) {
        return new Outcome(
            chain,
            contract,
            service,
            Kind.SKIPPED,
            "no journal has deployed it, and the compiler's output does not have its code");
      } else if (code.size() > 0 && verifier.has(chain.chainId(), address)) {
        return new Outcome(chain, contract, service, Kind.ALREADY_VERIFIED, "");
      }
      verifier.submit(
          submission(chain, contract, code, artifact.orElseThrow(() -> noMatch(contract, code))));
      return new Outcome(chain, contract, service, Kind.VERIFIED, "");
    } catch (OperationException e) {
      return new Outcome(chain, contract, service, Kind.FAILED, String.valueOf(e.getMessage()));
    }
  }

  private OperationException noMatch(Deployed contract, Bytes code) {
    return new OperationException(
        code.size() == 0
            ? "the chain has no code there"
            : artifacts
                .named(contract.contract())
                .map(
                    other ->
                        "the "
                            + other.name()
                            + " in "
                            + other.file()
                            + " is not what was deployed, so nothing was submitted."
                            + " Even an edited comment changes the code; build the commit that was deployed.")
                .orElse(
                    "the compiler's output has no "
                        + contract.contract()
                        + " with its metadata or build-info"));
  }

  private Submission submission(
      ChainEntry chain, Deployed contract, Bytes code, Artifact artifact) {
    Optional<Bytes> initCode = contract.initCode();
    return new Submission(
        chain.chainId(),
        Address.of(contract.ref()),
        artifact.source() + ":" + artifact.name(),
        artifact.input(isWhole),
        initCode
            .map(artifact.creation()::librariesIn)
            .orElseGet(() -> artifact.runtime().librariesIn(code)),
        initCode.map(all -> all.slice(artifact.creation().size(), all.size())).orElse(Bytes.EMPTY));
  }
}
