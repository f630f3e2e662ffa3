package dev.operationsgen.evm.internal.model;

import dev.operationsgen.core.Diagnostics;
import dev.operationsgen.core.NamePattern;
import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.config.FunctionConfig;
import dev.operationsgen.evm.internal.config.OutputOptions;
import dev.operationsgen.evm.internal.input.Contract;
import dev.operationsgen.java.internal.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds an ABI's functions by name, signature or pattern. */
final class FunctionSelection extends Selection<Entry, FunctionConfig> {
  private final String contract;

  FunctionSelection(Contract contract, OutputOptions options, Diagnostics diagnostics) {
    super(contract.name(), callableOf(contract), options.catchAllLast(), diagnostics);
    this.contract = contract.name();
  }

  private static List<Entry> callableOf(Contract contract) {
    List<Entry> callable = new ArrayList<>();
    for (Entry entry : contract.abi().entries()) {
      if (entry.isCallable()) {
        callable.add(entry);
      }
    }
    return callable;
  }

  @Override
  protected List<Entry> matching(String written, boolean isPattern) {
    String name = !isPattern && written.contains("(") ? normalSignature(written) : written;
    List<Entry> exact = new ArrayList<>();
    List<Entry> loose = new ArrayList<>();
    for (Entry entry : functions()) {
      String own =
          name.contains("(")
              ? (entry.isEntryPoint() ? entry.name() + "()" : entry.signature())
              : entry.name();
      if (new NamePattern(name).matches(own)) {
        exact.add(entry);
      } else if (!isPattern && own.equalsIgnoreCase(name)) {
        loose.add(entry);
      }
    }
    return exact.isEmpty() ? loose : exact;
  }

  private static String normalSignature(String signature) {
    return signature
        .replaceAll("\\s+", "")
        .replaceAll("(?<=[(,])(u?int)(?=[,)\\[])", "$1256")
        .replaceAll("(?<=[(,])tuple\\(", "(");
  }

  @Override
  protected String signatureOf(Entry entry) {
    return entry.shownSignature();
  }

  @Override
  protected Optional<String> problemOf(Entry entry) {
    return entry.problem();
  }

  @Override
  protected String lacks(String name) {
    String bare = name.contains("(") ? name.substring(0, name.indexOf('(')).strip() : name;
    List<Entry> sameName = matching(bare, false);
    return "function '"
        + name
        + "' is not in the ABI of "
        + contract
        + (sameName.isEmpty()
            ? Diagnostics.suggestion(bare, functions().stream().map(Entry::name).toList())
            : "; it has " + signatures(sameName));
  }
}
