package dev.operationsgen.simulation.world;

import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractFunction;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.ReadCall;
import dev.operationsgen.runtime.evm.WriteCall;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The one contract of a model chain, bound as generated code would bind it. */
public record Coin(EvmChain chain, int number) {
  public static final TypeAndVersion TYPE = new TypeAndVersion("Coin", "1.0.0");

  private static final Map<Long, Address> ADDRESSES = new ConcurrentHashMap<>();

  private record Args(Address to, BigInteger amount) {}

  private static final AbiCodec<BigInteger> UINT = AbiCodec.bigInteger("uint256");
  private static final AbiTuple<BigInteger> NUMBER = AbiTuple.single("number", UINT);
  private static final AbiTuple<Args> ARGS =
      AbiTuple.of(Args.class)
          .field("to", AbiCodec.address(), Args::to)
          .field("amount", UINT, Args::amount)
          .build(values -> new Args(values.get(0), values.get(1)));
  private static final ContractFunction<Args, Void> PAY = write("pay", Access.anyone());
  private static final ContractFunction<Args, Void> CREDIT = write("credit", Access.anyone());
  private static final ContractFunction<Args, Void> GRANT = write("grant", Access.nobody());
  private static final ContractFunction<BigInteger, BigInteger> PRICE =
      ContractFunction.read(TYPE, "coin:price", "price(uint256)", NUMBER, NUMBER);
  private static final ContractType CONTRACT =
      ContractType.of(TYPE, List.of(PAY, CREDIT, GRANT, PRICE));
  private static final ContractConstructor<BigInteger> CONSTRUCTOR =
      ContractConstructor.of(TYPE, "coin:deploy", "0x6000", NUMBER);

  private static ContractFunction<Args, Void> write(String name, Access access) {
    return ContractFunction.write(
        TYPE, "coin:" + name, name + "(address,uint256)", ARGS, AbiTuple.none(), access);
  }

  public static Address address(long number) {
    return ADDRESSES.computeIfAbsent(
        number, unused -> Address.of(String.format("0x%040d", number)));
  }

  public static DeployCall<Address> deploy(EvmChain chain, long supply) {
    return CONTRACT.deploy(chain, CONSTRUCTOR, BigInteger.valueOf(supply), BoundContract::address);
  }

  public WriteCall<Void> pay(long payee, long amount) {
    return call(PAY, payee, amount);
  }

  /** Another way to pay. */
  public WriteCall<Void> credit(long payee, long amount) {
    return call(CREDIT, payee, amount);
  }

  /** A payment that only the multisig may make. */
  public WriteCall<Void> grant(long payee, long amount) {
    return call(GRANT, payee, amount);
  }

  /** Gives a higher number each time that the chain is asked. */
  public ReadCall<BigInteger> price(long of) {
    return CONTRACT.at(chain, address(number)).read(PRICE, BigInteger.valueOf(of));
  }

  private WriteCall<Void> call(ContractFunction<Args, Void> function, long payee, long amount) {
    return CONTRACT
        .at(chain, address(number))
        .write(function, new Args(address(payee), BigInteger.valueOf(amount)));
  }
}
