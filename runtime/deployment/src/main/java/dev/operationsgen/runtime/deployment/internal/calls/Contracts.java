package dev.operationsgen.runtime.deployment.internal.calls;

import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.internal.abi.LoadedContracts;
import dev.operationsgen.runtime.proposals.internal.KnownContracts;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The generated classes on a class path. Only those that are asked for are loaded. */
public final class Contracts implements LoadedContracts.Loader {
  private static final Pattern GENERATED = Pattern.compile("(.*\\.)?operations\\.[^.]+\\.[^.]+");
  private static final String MARK = ContractType.class.getName().replace('.', '/');

  private final ClassPath classPath;
  private final Map<String, Optional<Contract>> loaded = new HashMap<>();
  private final Map<String, List<Contract>> byName = new HashMap<>();
  private @Nullable List<String> candidates;
  private @Nullable List<Program> programs;

  public Contracts(ClassPath classPath) {
    this.classPath = classPath;
    LoadedContracts.add(this);
  }

  @Override
  public void loadAll() {
    try {
      all();
    } catch (RuntimeException | LinkageError e) {
      // A revert is being explained, and a class that cannot be loaded must not hide it.
    }
  }

  public KnownContracts known(DataStore store) {
    return new KnownContracts(List.of(types()), store.addresses().list());
  }

  public synchronized List<Contract> all() {
    return candidates().stream().flatMap(name -> load(name).stream()).toList();
  }

  public ContractType[] types() {
    return all().stream().map(Contract::type).toArray(ContractType[]::new);
  }

  /** Finds them by their contract's name, a type that they deploy, or their class's name. */
  public synchronized List<Contract> named(String word) {
    return byName.computeIfAbsent(
        word,
        unused ->
            candidates().contains(word)
                ? load(word).stream().toList()
                : candidates().stream()
                    .filter(name -> classPath.mentions(name, word))
                    .flatMap(name -> load(name).stream())
                    .filter(contract -> contract.isCalled(word))
                    .toList());
  }

  public synchronized List<Program> programs() {
    if (programs == null) {
      programs =
          candidates().stream()
              .filter(name -> classPath.mentions(name, Program.MARK))
              .flatMap(name -> classPath.load(name).flatMap(Program::of).stream())
              .toList();
    }
    return programs;
  }

  /** Finds them by their program's name, or their class's. */
  public List<Program> programs(String word) {
    return programs().stream()
        .filter(program -> program.name().equals(word) || program.className().equals(word))
        .toList();
  }

  public SortedSet<String> names() {
    SortedSet<String> names = new TreeSet<>();
    for (Contract contract : all()) {
      names.add(contract.name());
      contract.types().forEach(type -> names.add(type.type()));
    }
    return names;
  }

  private List<String> candidates() {
    if (candidates == null) {
      candidates =
          classPath.names().stream()
              .filter(name -> name.contains("operations."))
              .filter(name -> GENERATED.matcher(name).matches() && !isNested(name))
              .toList();
    }
    return candidates;
  }

  /** A contract's own name may have a dollar sign too. */
  private boolean isNested(String name) {
    return IntStream.range(0, name.length())
        .anyMatch(
            at -> name.charAt(at) == '$' && classPath.names().contains(name.substring(0, at)));
  }

  private Optional<Contract> load(String name) {
    return loaded.computeIfAbsent(
        name,
        unused ->
            Optional.of(name)
                .filter(it -> classPath.mentions(it, MARK))
                .flatMap(classPath::load)
                .filter(Contracts::isGenerated)
                .map(Contract::new));
  }

  private static boolean isGenerated(Class<?> type) {
    return Stream.of(type.getFields())
        .map(Field::getName)
        .toList()
        .containsAll(List.of("CONTRACT", "OPERATIONS", "ABI"));
  }
}
