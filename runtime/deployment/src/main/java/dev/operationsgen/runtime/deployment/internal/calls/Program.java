package dev.operationsgen.runtime.deployment.internal.calls;

import dev.operationsgen.runtime.solana.ProgramAccount;
import dev.operationsgen.runtime.solana.ProgramType;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaChain;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Stream;

/** One generated class of Solana's. */
public record Program(Class<?> generated, ProgramType type) implements Generated {
  static final String MARK = ProgramType.class.getName().replace('.', '/');

  static Optional<Program> of(Class<?> generated) {
    try {
      return generated.getField("PROGRAM").get(null) instanceof ProgramType type
          ? Optional.of(new Program(generated, type))
          : Optional.empty();
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  @Override
  public String className() {
    return generated.getName();
  }

  @Override
  public String name() {
    return type.typeAndVersion().type();
  }

  @Override
  public String version() {
    return type.typeAndVersion().version();
  }

  /**
   * Returns the method that gives the one address of a type of account, which the IDL derives under
   * that name from constants alone.
   */
  Optional<Method> finderOf(ProgramAccount<?> account) {
    return Stream.of(generated.getMethods())
        .filter(
            method ->
                method.getName().equalsIgnoreCase("find" + account.name().replace("_", ""))
                    && method.getParameterCount() == 0
                    && method.getReturnType() == PublicKey.class)
        .findFirst();
  }

  PublicKey find(ProgramAccount<?> account, SolanaChain chain, PublicKey address) {
    try {
      return (PublicKey)
          finderOf(account)
              .orElseThrow()
              .invoke(
                  generated
                      .getMethod("at", SolanaChain.class, PublicKey.class)
                      .invoke(null, chain, address));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(className() + " does not derive its " + account, e);
    }
  }
}
