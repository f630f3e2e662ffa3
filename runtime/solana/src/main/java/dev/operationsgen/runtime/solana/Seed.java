package dev.operationsgen.runtime.solana;

import java.util.List;
import java.util.function.Function;

/** For generated code: one seed of a derived address. */
public final class Seed {
  final Function<Resolver<?>, ByteString> value;

  private Seed(Function<Resolver<?>, ByteString> value) {
    this.value = value;
  }

  /** Returns a seed that is always these bytes. */
  public static Seed constant(String hex) {
    ByteString bytes = ByteString.fromHex(hex);
    return new Seed(call -> bytes);
  }

  /** Returns the seed that an argument gives, or a field of one. */
  public static Seed argument(String... path) {
    return new Seed(call -> call.argument(List.of(path)));
  }

  /** Returns the seed that is another account's address. */
  public static Seed account(String name) {
    return new Seed(call -> call.address(name).toBytes());
  }

  /** Returns the seed that a field of another account gives, which has to be read. */
  public static <T> Seed field(String account, ProgramAccount<T> type, String... path) {
    return new Seed(
        call ->
            type.seed(type.decodeData(call.program.dataOf(call.address(account))), List.of(path)));
  }
}
