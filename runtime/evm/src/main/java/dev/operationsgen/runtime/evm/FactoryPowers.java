package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.abi.Parameters;
import dev.operationsgen.runtime.internal.Warnings;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Finds what a constructor has given to its caller. Nobody can act as a CREATE2 factory. */
final class FactoryPowers {
  private static final AbiCodec<Address> ADDRESS = AbiCodec.address();
  private static final Bytes ZERO = Bytes.of(new byte[Encoder.WORD]);
  private static final Address STRANGER = Address.of("0x" + "5".repeat(40));
  private static final Pattern POWER = Pattern.compile("(?i)owner|admin|govern|authority|guardian");
  private static final List<String> USUAL_GETTERS =
      List.of(
          "owner",
          "getOwner",
          "pendingOwner",
          "admin",
          "getAdmin",
          "defaultAdmin",
          "governance",
          "governor",
          "gov",
          "authority",
          "guardian",
          "manager",
          "controller",
          "operator",
          "minter");
  private static final List<String> OF_AN_ACCOUNT =
      List.of(
          "hasRole(bytes32,address)", "isOwner(address)", "wards(address)", "balanceOf(address)");

  private final ContractType contract;
  private final Address factory;
  private final List<String> getters;

  FactoryPowers(ContractType contract, Address factory) {
    this.contract = contract;
    this.factory = factory;
    this.getters =
        Stream.concat(
                USUAL_GETTERS.stream(),
                contract.operations().stream().flatMap(FactoryPowers::asGetter))
            .distinct()
            .toList();
  }

  private static Stream<String> asGetter(ContractOperation operation) {
    return operation instanceof ContractFunction<?, ?> function
            && Parameters.of(function).outputs() != null
            && function.inputs.type().equals("()")
            && function.outputs.type().equals("(address)")
        ? Stream.of(function.name())
        : Stream.empty();
  }

  /** Returns the calldata of each question. What holds for a stranger too shows nothing. */
  List<Bytes> questions() {
    return Stream.concat(
            getters.stream().map(name -> ContractFunction.selectorOf(name + "()")),
            OF_AN_ACCOUNT.stream()
                .flatMap(each -> Stream.of(about(factory, each), about(STRANGER, each))))
        .toList();
  }

  private static Bytes about(Address account, String signature) {
    return ContractFunction.selectorOf(signature)
        .concat(signature.contains("bytes32") ? ZERO : Bytes.EMPTY)
        .concat(ADDRESS.encode(account));
  }

  /** Takes a word for each question, which is zero where the contract gave none. */
  void requireNone(List<Bytes> answers) {
    for (int i = 0; i < getters.size(); i++) {
      String getter = getters.get(i);
      if (!answers.get(i).equals(ADDRESS.encode(factory))) {
        continue;
      } else if (USUAL_GETTERS.contains(getter) || POWER.matcher(getter).find()) {
        throw refusal("its " + getter + "() would be");
      }
      Warnings.warn(
          LoggerFactory.getLogger(DeployCall.class),
          contract + " has the CREATE2 factory for its " + getter + "(), and not the deployer");
    }
    for (int i = 0; i < OF_AN_ACCOUNT.size(); i++) {
      int at = getters.size() + 2 * i;
      if (!answers.get(at).equals(ZERO) && answers.get(at + 1).equals(ZERO)) {
        throw refusal("its " + OF_AN_ACCOUNT.get(i) + " would favour");
      }
    }
  }

  private UnrecoverableException refusal(String finding) {
    return new UnrecoverableException(
        contract
            + " was not deployed with a salt: "
            + finding
            + " the CREATE2 factory "
            + factory
            + ", which is the constructor's msg.sender and for which nobody can act. Pass the owner"
            + " as an argument, or deploy without a salt.");
  }
}
