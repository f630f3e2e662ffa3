package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import java.math.BigInteger;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Decides whether, in a bundle, the deployer sends a write or prepares it for a multisig. Generated
 * code picks one for each {@code access} value. A check that fails throws, and never counts as a
 * no.
 */
public final class Access {
  private static final AbiCodec<Address> ADDRESS = AbiCodec.address();
  private static final AbiCodec<Bytes> WORD = AbiCodec.bytes("bytes32");

  private interface Rule {
    BooleanSupplier ask(Asker asker);
  }

  /** Unlike {@link #nobody()}, it also refuses a direct {@code send()}. */
  static final Access ONLY_MULTISIG = nobody();

  private final Rule rule;

  private Access(Rule rule) {
    this.rule = rule;
  }

  /** {@code public}: always sent. */
  public static Access anyone() {
    return new Access(asker -> () -> true);
  }

  /** {@code private}: always prepared. */
  public static Access nobody() {
    return new Access(asker -> () -> false);
  }

  /** {@code owner}: sent if {@code owner()} is the deployer. */
  public static Access owner() {
    return new Access(
        asker ->
            asker.whether(
                "owner()", Bytes.EMPTY, data -> ADDRESS.decode(data).equals(asker.deployer())));
  }

  /** {@code role}: sent if the deployer has the role with this name, or these 32 bytes in hex. */
  public static Access role(String name) {
    Bytes role =
        name.equals("DEFAULT_ADMIN_ROLE")
            ? Bytes.of(new byte[Encoder.WORD])
            : name.matches("0[xX]\\p{XDigit}{64}")
                ? Bytes.fromHex(name)
                : Bytes.utf8(name).keccak256();
    return new Access(asker -> asker.hasRole(role));
  }

  /**
   * {@code role}: sent if the deployer has the role that the contract's getter of this name gives.
   */
  public static Access roleFromGetter(String name) {
    return new Access(
        asker -> {
          Supplier<Bytes> role = asker.ask(name + "()", Bytes.EMPTY, WORD::decode);
          return () -> asker.hasRole(role.get()).getAsBoolean();
        });
  }

  /**
   * {@code auto}: sent if it succeeds as the deployer, and prepared if it only succeeds as {@link
   * EvmChain#multisig()}.
   */
  public static Access auto() {
    return new Access(asker -> new Trial(asker.write(), asker.questions(), asker.block()).ask());
  }

  /** {@code authorized}: sent if {@code getAllAuthorizedCallers()} has the deployer. */
  public static Access authorizedCallers() {
    return new Access(
        asker ->
            asker.whether(
                "getAllAuthorizedCallers()",
                Bytes.EMPTY,
                data -> ADDRESS.array().decode(data).contains(asker.deployer())));
  }

  /**
   * {@code workflows_owner}: sent if each workflow that the write names is new or the deployer's.
   *
   * @param workflow the outputs of {@code getWorkflowById}
   */
  public static <W> Access workflowsOwner(AbiTuple<W> workflow) {
    return workflows(data -> Workflow.in(workflow, workflow.decodeFields(data, 0, "the workflow")));
  }

  /**
   * Like {@link #workflowsOwner(AbiTuple)}, for a struct laid out as in Chainlink's
   * WorkflowRegistry.
   */
  public static Access workflowsOwner() {
    return workflows(Workflow::inRegistryLayout);
  }

  private static Access workflows(Function<Bytes, Workflow> decoder) {
    return new Access(
        asker -> {
          List<BooleanSupplier> each =
              Workflow.idsIn(asker.write().arguments()).stream()
                  .map(
                      id ->
                          asker.whether(
                              "getWorkflowById(bytes32)",
                              WORD.encode(id),
                              data -> decoder.apply(data).isOpenTo(asker.deployer())))
                  .toList();
          return () -> each.stream().allMatch(BooleanSupplier::getAsBoolean);
        });
  }

  /** Adds the rule's calls to a batch, and returns whether their results allow the deployer. */
  BooleanSupplier ask(Invocation write, Questions questions, String block) {
    return rule.ask(new Asker(write, questions, block));
  }

  private record Asker(Invocation write, Questions questions, String block) {
    Address deployer() {
      return write.chain().requireSender().address();
    }

    BooleanSupplier hasRole(Bytes role) {
      return whether(
          "hasRole(bytes32,address)",
          role.concat(ADDRESS.encode(deployer())),
          AbiCodec.bool()::decode);
    }

    BooleanSupplier whether(String signature, Bytes arguments, Function<Bytes, Boolean> test) {
      return ask(signature, arguments, test)::get;
    }

    <T> Supplier<T> ask(String signature, Bytes arguments, Function<Bytes, T> reader) {
      Bytes calldata = ContractFunction.selectorOf(signature).concat(arguments);
      Message message =
          new Message(deployer(), write.transaction().to(), calldata, BigInteger.ZERO);
      Answer<Bytes> answer = questions.add(Eth.call(message, block));
      Reverts reverts =
          new Reverts(write.contract().type, signature.substring(0, signature.indexOf('(')));
      return () -> {
        try {
          return reader.apply(reverts.decoding(answer::get));
        } catch (OperationException | IllegalArgumentException e) {
          throw new OperationException(
              write.reverts().callName()
                  + " was neither sent nor prepared, as its access check "
                  + signature
                  + " failed: "
                  + e.getMessage(),
              e);
        }
      };
    }
  }
}
