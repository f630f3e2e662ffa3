package dev.operationsgen.evm.internal.model;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.NatSpec;
import dev.operationsgen.evm.internal.config.ContractConfig;
import dev.operationsgen.evm.internal.config.FunctionConfig;
import dev.operationsgen.evm.internal.config.OutputOptions;
import dev.operationsgen.evm.internal.input.Bytecode;
import dev.operationsgen.evm.internal.input.Contract;
import dev.operationsgen.java.internal.ConfigKeys;
import dev.operationsgen.java.internal.JavaNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Joins a contract's inputs and its config into the model of its class. */
public final class ModelBuilder {
  private final Contract contract;
  private final ContractConfig config;
  private final OutputOptions options;
  private final Diagnostics diagnostics;
  private final Names names;
  private final Records records;
  private final ClassFileBudget budget = new ClassFileBudget();
  private final String idPrefix;

  public ModelBuilder(
      Contract contract, ContractConfig config, OutputOptions options, Diagnostics diagnostics) {
    this.options = options;
    this.contract = contract;
    this.config = config;
    this.diagnostics = diagnostics;
    this.names =
        new Names(
            contract.abi(),
            JavaNames.className(contract.name()),
            new SharedTypes(options.sharedPackage()));
    this.records = new Records(names);
    this.idPrefix = ConfigKeys.idPrefix(config.packageNameFor(contract.name()));
  }

  public ContractModel build(String javaPackage, String className) {
    for (Entry entry : contract.abi().conflicting()) {
      diagnostics.warning(
          entry.location(),
          contract.name()
              + " has "
              + entry.signature()
              + " twice, in different forms; this one is left out");
    }
    List<FunctionModel> functions = functions();
    Optional<DeployModel> deploy =
        contract.bytecode().isPresent() ? deploy(contract.bytecode().get()) : Optional.empty();
    ContractModel.Signals events =
        new ContractModel.Signals(names.eventInterface, signals(Entry.Kind.EVENT));
    ContractModel.Signals errors =
        new ContractModel.Signals(names.errorInterface, signals(Entry.Kind.ERROR));
    if (names.values.isPackageHidden()) {
      diagnostics.error(
          config.location(),
          contract.name()
              + " has to spell out the package "
              + options.sharedPackage().orElseThrow()
              + ", whose first part is also the name of a type or a field there; choose another java_package");
    }
    List<DeclarationModel> all = records.all();
    if (!budget.fits(all.size() + names.values.shared().size())) {
      diagnostics.error(
          config.location(),
          contract.name()
              + " has more members than one Java class can hold; select fewer functions, or split"
              + " them over two entries");
    }
    return new ContractModel(
        javaPackage,
        className,
        contract.name(),
        config.version(),
        contract.docs().ofContract().paragraphs(),
        contract.abi().text(),
        deploy,
        functions,
        events,
        errors,
        all,
        names.values.shared(),
        budget.holders(names.types));
  }

  private List<FunctionModel> functions() {
    List<Map.Entry<Entry, FunctionConfig>> selected =
        new FunctionSelection(contract, options, diagnostics)
            .supported(config.functions(), config.isPattern());
    for (Map.Entry<Entry, FunctionConfig> each : selected) {
      Optional<String> alias = each.getValue().alias();
      if (alias.isPresent() && !names.alias(each.getKey(), alias.get())) {
        diagnostics.error(
            each.getValue().location(),
            "alias '" + alias.get() + "' is the name of another method of " + contract.name());
      }
    }
    AccessRules rules = new AccessRules(contract, records, diagnostics);
    boolean isUnmarkedLibrary =
        !contract.abi().isLibrary()
            && contract.bytecode().isPresent()
            && contract.bytecode().get().isLibrary();
    List<FunctionModel> functions = new ArrayList<>();
    for (Map.Entry<Entry, FunctionConfig> each : selected) {
      Entry entry = each.getKey();
      if (isUnmarkedLibrary && entry.signature().lastIndexOf('(') > entry.name().length()) {
        diagnostics.warning(
            each.getValue().location(),
            contract.name()
                + " is a library, whose selectors name structs where its ABI has tuples; calling "
                + entry.name()
                + " directly will revert");
      }
      Names.Of own = names.of(entry);
      NatSpec.Doc doc = contract.docs().of(entry);
      Parameters inputs =
          records.inputs(
              entry.inputs(),
              entry.signature(),
              own.inputs(),
              Set.of(own.constant(), "contract"),
              doc);
      FunctionModel function =
          new FunctionModel(
              entry,
              own.method(),
              own.constant(),
              idPrefix + own.id(),
              inputs,
              records.outputs(entry),
              rules.of(entry, each.getValue()),
              doc);
      budget.add(function);
      functions.add(function);
    }
    return functions;
  }

  private Optional<DeployModel> deploy(Bytecode bytecode) {
    Entry constructor = contract.abi().constructor();
    if (constructor.problem().isPresent()) {
      diagnostics.error(
          config.location(),
          "the constructor of "
              + contract.name()
              + " cannot be generated: "
              + constructor.problem().get()
              + "; set 'omit_deploy: true'");
      return Optional.empty();
    }
    Map<String, String> types = new LinkedHashMap<>();
    for (String type : new TreeSet<>(config.deployTypes())) {
      types.put(names.constant(type), type);
    }
    NatSpec.Doc doc = contract.docs().of(constructor);
    Parameters inputs =
        records.inputs(
            constructor.inputs(),
            constructor.signature(),
            names.constructorArgs,
            Set.of("chain", "CONTRACT", "DEPLOY"),
            doc);
    return Optional.of(
        new DeployModel(
            idPrefix + "deploy",
            constructor.signature(),
            bytecode,
            inputs,
            constructor.mutability() == Entry.Mutability.PAYABLE,
            types,
            doc));
  }

  private List<SignalModel> signals(Entry.Kind kind) {
    List<SignalModel> signals = new ArrayList<>();
    for (Entry entry : contract.abi().entries()) {
      if (entry.kind() == kind && entry.problem().isPresent()) {
        diagnostics.warning(
            entry.location(),
            contract.name()
                + "."
                + entry.shownSignature()
                + " is left out: "
                + entry.problem().get());
      } else if (entry.kind() == kind) {
        SignalModel signal =
            new SignalModel(
                entry,
                names.of(entry).constant(),
                records.signal(entry, contract.docs().of(entry)));
        budget.add(signal);
        signals.add(signal);
      }
    }
    return signals;
  }
}
