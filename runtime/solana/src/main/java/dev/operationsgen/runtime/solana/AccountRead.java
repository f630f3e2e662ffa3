package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Definition;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A read of one account, which checks its owner and its discriminator. In a bundle it is recorded.
 *
 * @param <T> its data
 */
public final class AccountRead<T> extends Step<T> {
  private final BoundProgram program;
  private final ProgramAccount<T> type;
  private final PublicKey address;

  AccountRead(BoundProgram program, ProgramAccount<T> type, PublicKey address) {
    this.program = program;
    this.type = type;
    this.address = requireNonNull(address, "address");
  }

  /**
   * Returns the account's data now.
   *
   * @throws AccountException if there is none, or it is another program's or of another type
   */
  public T call() {
    ByteString data =
        AccountException.dataOf(program.chain, address, program.address(), type.name());
    if (!data.startsWith(type.discriminator())) {
      throw new AccountException(
          address
              + " is no "
              + type.name()
              + ": "
              + program.type.accounts().stream()
                  .filter(other -> data.startsWith(other.discriminator()))
                  .findFirst()
                  .map(other -> "it is a " + other.name())
                  .orElse("it has another discriminator"));
    }
    return type.decodeData(data);
  }

  /**
   * Like {@link #call()}, but gives nothing where no account has been made. Anyone can send
   * lamports to such an address.
   */
  public Optional<T> callIfPresent() {
    return program
        .chain
        .cluster
        .account(address)
        .filter(account -> account.data().size() > 0)
        .map(account -> call());
  }

  @Override
  public Definition definition() {
    return program.definition(type.readId, "Reads a " + type.name());
  }

  @Override
  protected Action<T> action() {
    return new Recorded();
  }

  private final class Recorded extends SolanaAction implements Action.Read<T> {
    Recorded() {
      super(
          program.chain,
          definition().id(),
          StoredValues.store(Map.of("program", program.address(), "address", address)));
    }

    @Override
    public T read() {
      return call();
    }

    @Override
    public JsonNode storeOutput(@Nullable T output) {
      return CodedJson.write(type.codec(), output);
    }

    @Override
    public T restoreOutput(JsonNode stored) {
      try {
        return CodedJson.read(type.codec(), stored);
      } catch (BadValue e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
  }
}
