package dev.operationsgen.solana.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.operationsgen.java.internal.Words;
import dev.operationsgen.solana.internal.idl.Idl;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which accounts of one instruction are worked out. One whose seeds the IDL does not spell
 * out is given.
 */
final class AccountPlan {
  private static final int MOST_SEEDS = 15;
  private static final String EVENT_AUTHORITY =
      HexFormat.of().formatHex("__event_authority".getBytes(UTF_8));

  private final List<Idl.Account> accounts;
  private final List<Declaration.Field> arguments;
  private final List<ProgramModel.Tagged> types;
  private final Layouts layouts;
  private final Map<String, List<Origin>> candidates = new LinkedHashMap<>();
  private final Map<String, Origin> chosen = new HashMap<>();

  /** The types are those of the program's accounts. */
  AccountPlan(
      Idl.Instruction instruction,
      List<Declaration.Field> arguments,
      List<ProgramModel.Tagged> types,
      Optional<String> programId,
      Layouts layouts) {
    this.accounts = instruction.accounts();
    this.arguments = arguments;
    this.types = types;
    this.layouts = layouts;
    for (int i = 0; i < accounts.size(); i++) {
      candidates.put(accounts.get(i).name(), candidatesOf(i, programId));
    }
    while (chosen.size() < accounts.size()) {
      chooseMore();
    }
  }

  Origin originOf(Idl.Account account) {
    return requireNonNull(chosen.get(account.name()));
  }

  /** Returns how an account is derived, whether or not a call can do that. */
  Optional<Origin.Derived> derivation(Idl.Account account) {
    return account
        .pda()
        .filter(pda -> pda.seeds().size() <= MOST_SEEDS)
        .flatMap(
            pda -> {
              List<Origin.SeedModel> seeds =
                  pda.seeds().stream()
                      .flatMap(seed -> seed(seed, account.group()).stream())
                      .toList();
              Optional<Origin.SeedModel> program =
                  pda.program()
                      .flatMap(seed -> seed(seed, account.group()))
                      .filter(
                          seed ->
                              seed.shape().equals(Shape.Scalar.KEY)
                                  || seed.shape().equals(new Shape.Raw(32)));
              return seeds.size() == pda.seeds().size()
                      && program.isPresent() == pda.program().isPresent()
                  ? Optional.of(new Origin.Derived(seeds, program))
                  : Optional.empty();
            });
  }

  private List<Origin> candidatesOf(int index, Optional<String> programId) {
    Idl.Account account = accounts.get(index);
    if (account.isOptional()) {
      return List.of();
    } else if (account.address().isPresent()) {
      return List.of(
          account.address().equals(programId)
              ? new Origin.Own()
              : new Origin.Fixed(account.address().get()));
    } else if (isEventPair(index - 1)) {
      return List.of(new Origin.Own());
    } else if (isEventPair(index) && account.pda().isEmpty()) {
      return List.of(
          new Origin.Derived(
              List.of(Origin.SeedModel.constant(EVENT_AUTHORITY)), Optional.empty()));
    }
    // An account of another program's, such as a token account, cannot be read.
    boolean isStored =
        types.stream()
            .flatMap(type -> layouts.fieldsOf(type.shape()).stream())
            .anyMatch(
                field ->
                    field.shape().equals(Shape.Scalar.KEY)
                        && Words.loose(field.idlName()).equals(Words.loose(account.ownName())));
    Stream<Origin> related =
        account.holders().stream()
            .filter(holder -> isStored)
            .flatMap(holder -> accountNamed(holder, account.group()).stream())
            .map(Origin.Related::new);
    return Stream.concat(derivation(account).stream(), related)
        .filter(
            origin ->
                accounts.stream()
                    .noneMatch(
                        other -> other.isOptional() && origin.needs().contains(other.name())))
        .toList();
  }

  /** {@code #[event_cpi]} adds these two behind an instruction's own. */
  private boolean isEventPair(int first) {
    return first >= 0
        && first + 1 < accounts.size()
        && Words.loose(accounts.get(first).ownName()).equals("eventauthority")
        && accounts.get(first + 1).name().equals(accounts.get(first).group() + "program")
        && (first + 2 == accounts.size()
            || !accounts.get(first + 2).group().equals(accounts.get(first).group()));
  }

  /**
   * Where accounts need each other, the caller gives one: a signer, or else one that is not
   * derived.
   */
  private void chooseMore() {
    int before = chosen.size();
    candidates.forEach(
        (name, origins) -> {
          Stream<Origin> usable =
              origins.isEmpty()
                  ? Stream.of(new Origin.Given())
                  : origins.stream().filter(origin -> chosen.keySet().containsAll(origin.needs()));
          usable.findFirst().ifPresent(origin -> chosen.putIfAbsent(name, origin));
        });
    if (chosen.size() == before) {
      Idl.Account given =
          accounts.stream()
              .filter(account -> needsItself(account.name()))
              .min(
                  Comparator.comparing((Idl.Account account) -> !account.isSigner())
                      .thenComparing(account -> account.pda().isPresent()))
              .orElseThrow();
      chosen.put(given.name(), new Origin.Given());
    }
  }

  private boolean needsItself(String name) {
    Set<String> reached = new HashSet<>();
    for (Deque<String> open = new ArrayDeque<>(List.of(name)); !open.isEmpty(); ) {
      String next = open.remove();
      if (!chosen.containsKey(next)) {
        candidates.getOrDefault(next, List.of()).stream()
            .flatMap(origin -> origin.needs().stream())
            .filter(reached::add)
            .forEach(open::add);
      }
    }
    return reached.contains(name);
  }

  /** Paths are Rust's, whose names may differ from the IDL's in case and underscores. */
  private static <T> Optional<T> named(String name, List<T> all, Function<T, String> nameOf) {
    List<T> exact = all.stream().filter(each -> nameOf.apply(each).equals(name)).toList();
    List<T> found =
        exact.isEmpty()
            ? all.stream()
                .filter(each -> Words.loose(nameOf.apply(each)).equals(Words.loose(name)))
                .toList()
            : exact;
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private Optional<String> accountNamed(String name, String group) {
    return named(group + name, accounts, Idl.Account::name)
        .or(() -> named(name, accounts, Idl.Account::name))
        .map(Idl.Account::name);
  }

  private Optional<Origin.SeedModel> seed(Idl.Seed seed, String group) {
    List<String> path = List.of(seed.value().split("\\.", -1));
    return switch (seed.kind()) {
      case CONSTANT -> Optional.of(Origin.SeedModel.constant(seed.value()));
      case ARGUMENT -> field("", "", arguments, path);
      case ACCOUNT ->
          IntStream.range(0, path.size())
              .map(dropped -> path.size() - dropped)
              .boxed()
              .flatMap(
                  length ->
                      accountNamed(String.join(".", path.subList(0, length)), group)
                          .flatMap(
                              account ->
                                  ofAccount(
                                      account,
                                      seed.accountType(),
                                      path.subList(length, path.size())))
                          .stream())
              .findFirst();
      case UNKNOWN -> Optional.empty();
    };
  }

  private Optional<Origin.SeedModel> ofAccount(String account, String typeName, List<String> path) {
    return path.isEmpty()
        ? Optional.of(new Origin.SeedModel(Optional.empty(), account, "", path, Shape.Scalar.KEY))
        : named(typeName, types, type -> Shapes.lastPart(type.idlName()))
            .flatMap(type -> field(account, type.constant(), layouts.fieldsOf(type.shape()), path));
  }

  private Optional<Origin.SeedModel> field(
      String account, String accountType, List<Declaration.Field> start, List<String> path) {
    List<Declaration.Field> found = new ArrayList<>();
    for (String name : path) {
      Optional<Declaration.Field> field =
          named(
              name,
              found.isEmpty() ? start : layouts.fieldsOf(found.get(found.size() - 1).shape()),
              Declaration.Field::idlName);
      if (field.isEmpty() || (field.get().shape() instanceof Shape.Named inner && inner.isLazy())) {
        return Optional.empty();
      }
      found.add(field.get());
    }
    Shape shape = found.get(found.size() - 1).shape();
    return shape instanceof Shape.Scalar || (shape instanceof Shape.Raw raw && raw.length() <= 32)
        ? Optional.of(
            new Origin.SeedModel(
                Optional.empty(),
                account,
                accountType,
                found.stream().map(Declaration.Field::idlName).toList(),
                shape))
        : Optional.empty();
  }
}
