package dev.operationsgen.solana.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where the address of an instruction's account comes from. */
public sealed interface Origin {
  /** Returns the accounts that have to be known first. */
  default List<String> needs() {
    return List.of();
  }

  /** From the caller. */
  record Given() implements Origin {}

  /** It is the called program. */
  record Own() implements Origin {}

  record Fixed(String address) implements Origin {}

  /** From a field of another account. */
  record Related(String holder) implements Origin {
    @Override
    public List<String> needs() {
      return List.of(holder);
    }
  }

  /** From seeds. Without a program, it is the called one's. */
  record Derived(List<SeedModel> seeds, Optional<SeedModel> program) implements Origin {
    public List<SeedModel> all() {
      return Stream.concat(seeds.stream(), program.stream()).toList();
    }

    @Override
    public List<String> needs() {
      return all().stream().map(SeedModel::account).filter(name -> !name.isEmpty()).toList();
    }
  }

  /**
   * One seed: a constant, a path into the arguments, an account's address, or a path into an
   * account's data.
   *
   * @param hex present for a constant
   * @param account may be empty
   * @param accountType the constant by which that account is read; or empty
   */
  record SeedModel(
      Optional<String> hex, String account, String accountType, List<String> path, Shape shape) {
    static SeedModel constant(String hex) {
      return new SeedModel(Optional.of(hex), "", "", List.of(), new Shape.Raw(hex.length() / 2));
    }

    /** Returns the name of a parameter that would stand for it. */
    String name() {
      return path.isEmpty() ? account : path.get(path.size() - 1);
    }
  }
}
